using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MeraGen.Samples;

/// <summary>Bits as +1 for 0 and −1 for 1, and the plain loops over such samples.</summary>
internal static class Symbols
{
    private static readonly sbyte[] OfEachByte =
    [
        .. Enumerable.Range(0, 256 * 8).Select(i => (sbyte)(1 - 2 * (i / 8 >> i % 8 & 1))),
    ];

    /// <summary>Eight symbols for each byte.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Of(ReadOnlySpan<byte> bits, bool isMsbFirst, Span<sbyte> symbols)
    {
        ReadOnlySpan<ulong> table = MemoryMarshal.Cast<sbyte, ulong>(OfEachByte.AsSpan(0, 256 * 8));
        Span<ulong> target = MemoryMarshal.Cast<sbyte, ulong>(symbols).Slice(0, bits.Length);
        for (int i = 0; i < bits.Length; i++)
        {
            target[i] = table[isMsbFirst ? Reversed(bits[i]) : bits[i]];
        }
    }

    /// <summary>The bits of a byte in the opposite order.</summary>
    [MethodImpl(Jit.Inline)]
    public static byte Reversed(byte bits) => (byte)((bits * 0x80200802UL & 0x0884422110UL) * 0x0101010101UL >> 32);

    [MethodImpl(Jit.Hot)]
    public static void Negate(Span<float> samples)
    {
        Span<Vector<float>> vectors = Vectors.Of(samples);
        foreach (ref Vector<float> vector in vectors)
        {
            vector = -vector;
        }

        foreach (ref float sample in samples.Slice(vectors.Length * Vector<float>.Count))
        {
            sample = -sample;
        }
    }

    /// <summary>−128 becomes 127.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Negate(Span<sbyte> samples)
    {
        Span<Vector<sbyte>> vectors = Vectors.Of(samples);
        foreach (ref Vector<sbyte> vector in vectors)
        {
            vector = -Vector.Max(vector, new(-sbyte.MaxValue));
        }

        foreach (ref sbyte sample in samples.Slice(vectors.Length * Vector<sbyte>.Count))
        {
            sample = (sbyte)Math.Min(-sample, sbyte.MaxValue);
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void Widen(ReadOnlySpan<sbyte> bytes, Span<float> samples)
    {
        ReadOnlySpan<Vector<sbyte>> source = Vectors.Of(bytes);
        Span<Vector<float>> target = Vectors.Of(samples);
        for (int i = 0; i < source.Length; i++)
        {
            Vector.Widen(source[i], out Vector<short> low, out Vector<short> high);
            Vector.Widen(low, out Vector<int> first, out Vector<int> second);
            Vector.Widen(high, out Vector<int> third, out Vector<int> fourth);
            target[4 * i] = Vector.ConvertToSingle(first);
            target[4 * i + 1] = Vector.ConvertToSingle(second);
            target[4 * i + 2] = Vector.ConvertToSingle(third);
            target[4 * i + 3] = Vector.ConvertToSingle(fourth);
        }

        for (int i = source.Length * Vector<sbyte>.Count; i < bytes.Length; i++)
        {
            samples[i] = bytes[i];
        }
    }
}
