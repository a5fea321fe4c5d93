using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MeraGen.Samples;

namespace MeraGen.Datagrams;

/// <summary>What a caller has received, in any of its forms, read as floats.</summary>
internal readonly ref struct SoftBits
{
    private readonly ReadOnlySpan<byte> bytes;
    private readonly SampleFormat format;

    private SoftBits(ReadOnlySpan<byte> bytes, SampleFormat format)
    {
        this.bytes = bytes;
        this.format = format;
    }

    /// <summary>The whole bytes of a burst that these bits could be.</summary>
    public int Bytes => (int)(format.SamplesIn(bytes.Length) / 8);

    /// <summary>No burst or body is longer, and a span of more bytes might not exist.</summary>
    private static int MostBits => 8 * BodyCodec.MostBodyBytes;

    public static SoftBits Of(ReadOnlySpan<float> llrs) =>
        new(
            MemoryMarshal.AsBytes(llrs.Slice(0, Math.Min(llrs.Length, MostBits))),
            SampleFormat.Of(SignalFormat.Float32)
        );

    public static SoftBits Of(ReadOnlySpan<sbyte> llrs) =>
        new(MemoryMarshal.AsBytes(llrs), SampleFormat.Of(SignalFormat.Int8));

    public static SoftBits OfHardBits(ReadOnlySpan<byte> bits, bool isMsbFirst) =>
        new(bits, SampleFormat.Of(SignalFormat.Bits) with { IsMsbFirst = isMsbFirst });

    /// <summary>Fills the LLRs, a multiple of eight and at most a few hundred, from a byte of the burst on.</summary>
    [MethodImpl(Jit.Hot)]
    public void CopyTo(int firstByte, Span<float> llrs)
    {
        int size = 8 * format.UnitBytes / format.SamplesPerUnit;
        ReadOnlySpan<byte> part = bytes.Slice(firstByte * size, llrs.Length / 8 * size);
        if (format.UnitBytes > 1)
        {
            SampleReader.ReadFloats(format, part, llrs);
            return;
        }

        Span<sbyte> narrow = stackalloc sbyte[llrs.Length];
        SampleReader.ReadBytes(format, part, narrow);
        Symbols.Widen(narrow, llrs);
    }
}
