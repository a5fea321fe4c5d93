using System.Runtime.InteropServices;
using System.Text;

namespace MeraGen.Tests;

/// <summary>Samples as other programs save them.</summary>
internal static class SampleFiles
{
    public static byte[] Raw<T>(IEnumerable<T> values)
        where T : struct => MemoryMarshal.AsBytes(values.ToArray().AsSpan()).ToArray();

    /// <summary>In the type that NumPy's name stands for, at a level that leaves room for noise.</summary>
    public static byte[] As(this IEnumerable<float> samples, string type) =>
        type switch
        {
            "u1" => Raw(samples.Select(sample => (byte)Math.Round(128 + 30 * sample))),
            "i1" => Raw(samples.Select(sample => (sbyte)Math.Round(30 * sample))),
            "i2" => Raw(samples.Select(sample => (short)(7000 * sample))),
            "i3" => [.. samples.As("i4").Where((_, i) => i % 4 > 0)],
            "i4" => Raw(samples.Select(sample => (int)(4e8 * sample))),
            "24 low" => Raw(samples.Select(sample => (int)(1.5e6 * sample))),
            "24 low, unsigned top" => Raw(samples.Select(sample => (int)(1.5e6 * sample) & 0xFFFFFF)),
            "u4" => Raw(samples.Select(sample => (uint)(int)(4e8 * sample) ^ 1u << 31)),
            "u8" => Raw(samples.Select(sample => (ulong)(long)(1e18 * sample) ^ 1UL << 63)),
            "f2" => Raw(samples.Select(sample => (Half)sample)),
            "x87" => Raw(samples.Select(sample => SignAndExponent(sample) << 64 | 1UL << 63 | Fraction(sample) << 40)),
            "quad" => Raw(samples.Select(sample => SignAndExponent(sample) << 112 | Fraction(sample) << 89)),
            "f4" => Raw(samples),
            "f8" => Raw(samples.Select(sample => sample * 1.000000123456789)),
            _ => [.. samples.As(type[1..]).Chunk(type[2] - '0').SelectMany(value => value.Reverse())],
        };

    public static IEnumerable<float> Pairs(float[] real, float[] imaginary) =>
        real.Zip(imaginary).SelectMany(pair => new[] { pair.First, pair.Second });

    /// <summary>With a chunk of odd length before the samples, and one after them.</summary>
    public static byte[] Wav(
        byte[] samples,
        int encoding,
        int bits,
        int channels = 1,
        uint? claimedLength = null,
        int? room = null
    )
    {
        byte[] format = Raw<short>([
            (short)encoding,
            (short)channels,
            0,
            1,
            0,
            1,
            (short)(channels * (room ?? bits / 8)),
            (short)bits,
        ]);
        byte[] trailer = claimedLength is null ? Chunk("LIST", new byte[3000]) : [];
        byte[] data = Chunk("data", samples, claimedLength);
        return Chunk("RIFF", [.. "WAVE"u8, .. Chunk("note", [1, 2, 3]), .. Chunk("fmt ", format), .. data, .. trailer]);

        static byte[] Chunk(string id, byte[] content, uint? length = null) =>
            [
                .. Encoding.ASCII.GetBytes(id),
                .. BitConverter.GetBytes(length ?? (uint)content.Length),
                .. content,
                .. new byte[content.Length % 2],
            ];
    }

    /// <summary>The lengths lie in a chunk of their own, and all ones stand in their places.</summary>
    public static byte[] Rf64(byte[] samples)
    {
        byte[] wav = Wav(samples, 1, 16);
        byte[] lengths = Raw<long>([wav.Length + 28, samples.Length, samples.Length / 2]);
        byte[] rest = wav[12..];
        rest.AsSpan(rest.AsSpan().IndexOf("data"u8) + 4, 4).Fill(0xFF);
        return [.. "RF64"u8, .. Raw([-1]), .. "WAVEds64"u8, .. Raw([28]), .. lengths, .. Raw([0]), .. rest];
    }

    public static byte[] Npy(byte[] samples, string type, string shape, string fortranOrder = "False")
    {
        string text =
            $"{{'descr': {type}, 'fortran_order': {fortranOrder}, 'shape': ({shape}), }}".PadRight(117) + "\n";
        return [0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. Encoding.ASCII.GetBytes(text), .. samples];
    }

    private static UInt128 SignAndExponent(float value) =>
        (uint)((value < 0 ? 1 << 15 : 0) | 16383 + MathF.ILogB(value));

    private static UInt128 Fraction(float value) => BitConverter.SingleToUInt32Bits(value) & 0x7FFFFF;
}
