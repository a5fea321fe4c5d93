using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Llrs;

/// <summary>
/// Rounds floats to bytes of the same sign, so that a weak sample is still counted when it is wrong. Only zero and NaN
/// become 0, and only infinity ±127.
/// </summary>
internal static class SignedRounding
{
    private const int Infinity = 0xFF << 23;

    /// <summary>
    /// Finite values are multiplied by <paramref name="scale"/>, and kept within ±<paramref name="most"/>.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Round(ReadOnlySpan<float> llrs, float scale, float most, Span<sbyte> bytes)
    {
        ReadOnlySpan<int> values = MemoryMarshal.Cast<float, int>(llrs);
        ReadOnlySpan<Vector<int>> source = MemoryMarshal.Cast<int, Vector<int>>(values);
        Span<Vector<sbyte>> target = MemoryMarshal.Cast<sbyte, Vector<sbyte>>(bytes.Slice(0, llrs.Length));
        Vector<float> factor = new(scale);
        Vector<int> top = Vector.AsVectorInt32(new Vector<float>(most));
        Vector<int> largest = default;
        for (int i = 0; i < target.Length; i++)
        {
            ReadOnlySpan<Vector<int>> four = source.Slice(4 * i, 4);
            Prefetch.PageAfter(in four[0]);
            Prefetch.PageAfter(in four[2]);
            target[i] = Vector.Narrow(
                Vector.Narrow(Round(four[0], factor, top, ref largest), Round(four[1], factor, top, ref largest)),
                Vector.Narrow(Round(four[2], factor, top, ref largest), Round(four[3], factor, top, ref largest))
            );
        }

        for (int i = target.Length * Vector<sbyte>.Count; i < llrs.Length; i++)
        {
            bytes[i] = (sbyte)Round(new(values[i]), factor, top, ref largest)[0];
        }

        if (Vector.GreaterThanOrEqualAny(largest, new(Infinity)))
        {
            MendNonFinite(llrs, bytes);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<int> Round(Vector<int> bits, Vector<float> factor, Vector<int> top, ref Vector<int> largest)
    {
        // Adding 1.5 × 2^23 leaves the nearest integer in the low bits, on every processor.
        Vector<float> rounder = new(12582912f);
        Vector<int> magnitude = bits & new Vector<int>(int.MaxValue);
        largest = Vector.Max(largest, magnitude);
        Vector<int> scaled = Vector.Min(Vector.AsVectorInt32(Vector.AsVectorSingle(magnitude) * factor), top);
        Vector<int> steps =
            Vector.AsVectorInt32(Vector.AsVectorSingle(scaled) + rounder) - Vector.AsVectorInt32(rounder);
        steps = Vector.Max(steps, Vector.Min(magnitude, Vector<int>.One));
        return Vector.ConditionalSelect(Vector.LessThan(bits, default), -steps, steps);
    }

    private static void MendNonFinite(ReadOnlySpan<float> llrs, Span<sbyte> bytes)
    {
        for (int i = 0; i < llrs.Length; i++)
        {
            bytes[i] = llrs[i] switch
            {
                float.NaN => 0,
                float.PositiveInfinity => sbyte.MaxValue,
                float.NegativeInfinity => -sbyte.MaxValue,
                _ => bytes[i],
            };
        }
    }
}
