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
            "f4" => Raw(samples),
            "f8" => Raw(samples.Select(sample => sample * 1.000000123456789)),
            _ => [.. samples.As(type[1..]).Chunk(type[2] - '0').SelectMany(value => value.Reverse())],
        };

    public static IEnumerable<float> Pairs(float[] real, float[] imaginary) =>
        real.Zip(imaginary).SelectMany(pair => new[] { pair.First, pair.Second });

    /// <summary>With a chunk of odd length before the samples, and one after them.</summary>
    public static byte[] Wav(byte[] samples, int encoding, int bits, int channels = 1, uint? claimedLength = null)
    {
        byte[] format = Raw<short>([
            (short)encoding,
            (short)channels,
            0,
            1,
            0,
            1,
            (short)(channels * bits / 8),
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

    public static byte[] Npy(byte[] samples, string type, string shape, string fortranOrder = "False")
    {
        string text =
            $"{{'descr': {type}, 'fortran_order': {fortranOrder}, 'shape': ({shape}), }}".PadRight(117) + "\n";
        return [0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. Encoding.ASCII.GetBytes(text), .. samples];
    }
}
