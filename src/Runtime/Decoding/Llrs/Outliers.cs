using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MeraGen.Decoding.Llrs;

/// <summary>
/// Limits a frame's magnitudes to half as much again as the one that a tenth of them exceed. In Gaussian noise that
/// touches only the surest few. A mean would follow the outliers up, and a fade down. Zeros, NaN and infinities are
/// left alone, and do not count.
/// </summary>
internal static class Outliers
{
    private const int Infinity = 0xFF << 23;

    /// <summary>Magnitudes order like their bits, of which the exponent and three more are enough.</summary>
    private const int Resolution = 1 << 20;

    /// <summary>Of more values than twice this, about so many are judged.</summary>
    private const int Judged = 256;

    /// <summary>Returns the limit, or 0 if no value counts.</summary>
    [MethodImpl(Jit.Hot)]
    public static float Limit(Span<float> llrs)
    {
        // An odd step meets every bit of a modulation's symbols.
        Span<int> values = MemoryMarshal.Cast<float, int>(llrs),
            magnitudes = stackalloc int[2 * Judged];
        int count = Collect(values, values.Length / Judged | 1, magnitudes);
        count = count < Judged / 8 ? Collect(values, 1, magnitudes) : count;
        if (count == 0)
        {
            return 0;
        }

        int tenth = 0;
        for (int step = 1 << 30; step >= Resolution; step /= 2)
        {
            bool isExceeded = CountFrom(magnitudes.Slice(0, count), tenth + step) > count / 10;
            tenth += step * (isExceeded ? 1 : 0);
        }

        // Half a unit more in the exponent is a factor of 1.33 to 1.5, and the bits that were left out add up to 1.125.
        int limit = Math.Min(tenth + 5 * Resolution, Infinity - 1);
        Clip(values, limit);
        return Unsafe.As<int, float>(ref limit);
    }

    /// <summary>The finite factor that takes a limit to <paramref name="full"/>.</summary>
    public static float ScaleTo(float full, float limit) => limit == 0 ? 1 : Math.Min(full / limit, float.MaxValue);

    /// <summary>Takes the magnitudes that count, for as long as there is room, and returns their number.</summary>
    [MethodImpl(Jit.Hot)]
    private static int Collect(ReadOnlySpan<int> values, int step, Span<int> magnitudes)
    {
        int count = 0;
        for (int i = 0; i < values.Length && count < magnitudes.Length; i += step)
        {
            magnitudes[count] = values[i] & int.MaxValue;
            count += (uint)(magnitudes[count] - 1) < Infinity - 1 ? 1 : 0;
        }

        return count;
    }

    [MethodImpl(Jit.Inline)]
    private static int CountFrom(ReadOnlySpan<int> magnitudes, int least)
    {
        ReadOnlySpan<Vector<int>> vectors = Vector.IsHardwareAccelerated
            ? MemoryMarshal.Cast<int, Vector<int>>(magnitudes)
            : default;
        Vector<int> counts = default,
            below = new(least - 1);
        foreach (Vector<int> vector in vectors)
        {
            counts -= Vector.GreaterThan(vector, below);
        }

        int count = Vector.Dot(counts, Vector<int>.One);
        foreach (int magnitude in magnitudes.Slice(vectors.Length * Vector<int>.Count))
        {
            count += (least - 1 - magnitude) >>> 31;
        }

        return count;
    }

    [MethodImpl(Jit.Hot)]
    private static void Clip(Span<int> values, int limit)
    {
        Span<Vector<int>> vectors = Vector.IsHardwareAccelerated
            ? MemoryMarshal.Cast<int, Vector<int>>(values)
            : default;
        foreach (ref Vector<int> vector in vectors)
        {
            Vector<int> magnitude = vector & new Vector<int>(int.MaxValue);
            vector -=
                Vector.Max(magnitude - new Vector<int>(limit), default)
                & Vector.LessThan(magnitude, new Vector<int>(Infinity));
        }

        foreach (ref int value in values.Slice(vectors.Length * Vector<int>.Count))
        {
            int magnitude = value & int.MaxValue;
            value -= magnitude > limit && magnitude < Infinity ? magnitude - limit : 0;
        }
    }
}
