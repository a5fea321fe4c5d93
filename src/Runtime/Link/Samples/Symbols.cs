using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MeraGen.Lanes;

namespace MeraGen.Samples;

/// <summary>Bits as +1 for 0 and −1 for 1.</summary>
internal static class Symbols
{
    private static readonly float[] OfEachByte =
    [
        .. Enumerable.Range(0, 256 * 8).Select(i => 1f - 2 * (i / 8 >> i % 8 & 1)),
    ];

    /// <summary>Eight symbols for each byte.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Of(ReadOnlySpan<byte> bits, Span<float> symbols)
    {
        ReadOnlySpan<B32> table = MemoryMarshal.Cast<float, B32>(OfEachByte.AsSpan());
        Span<B32> target = MemoryMarshal.Cast<float, B32>(symbols);
        for (int i = 0; i < bits.Length; i++)
        {
            target[i] = table[bits[i]];
        }
    }

    /// <summary>The bits of a byte in the opposite order.</summary>
    [MethodImpl(Jit.Inline)]
    public static byte Reversed(byte bits) => (byte)((bits * 0x80200802UL & 0x0884422110UL) * 0x0101010101UL >> 32);

    [MethodImpl(Jit.Hot)]
    public static void Negate(Span<float> samples)
    {
        Span<Vector<float>> vectors = MemoryMarshal.Cast<float, Vector<float>>(samples);
        foreach (ref Vector<float> vector in vectors)
        {
            vector = -vector;
        }

        foreach (ref float sample in samples.Slice(vectors.Length * Vector<float>.Count))
        {
            sample = -sample;
        }
    }
}
