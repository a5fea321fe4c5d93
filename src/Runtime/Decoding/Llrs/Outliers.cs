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

    /// <summary>Adding this to a float's bits doubles it.</summary>
    private const int Octave = 8 * Resolution;

    /// <summary>Returns the limit, or 0 if no value counts.</summary>
    /// <param name="llrs">The frame, which is changed in place.</param>
    /// <param name="sparesLongTail">
    /// Whether a frame of mostly weak values gets a limit four times as high. Under fading, a code of low rate lives on
    /// the few strong ones.
    /// </param>
    [MethodImpl(Jit.Hot)]
    public static float Limit(Span<float> llrs, bool sparesLongTail = false)
    {
        Span<int> values = MemoryMarshal.Cast<float, int>(llrs);
        Span<int> room = stackalloc int[2 * Judged];
        ReadOnlySpan<int> magnitudes = room.Slice(0, Sample(values, room));
        if (magnitudes.IsEmpty)
        {
            return 0;
        }

        // The limit is 1.33 to 1.5 times the percentile: half an octave, and one step for the bits that it left out.
        int percentile = NinetiethPercentile(magnitudes);
        long wanted = (long)percentile + Octave / 2 + Resolution;
        if (sparesLongTail && HasLongTail(magnitudes, percentile))
        {
            wanted += 2 * Octave;
        }

        int limit = (int)Math.Min(wanted, Infinity - 1);
        Clip(values, limit);
        return Unsafe.As<int, float>(ref limit);
    }

    /// <summary>The finite factor that takes a limit to <paramref name="full"/>.</summary>
    public static float ScaleTo(float full, float limit) => limit == 0 ? 1 : Math.Min(full / limit, float.MaxValue);

    /// <summary>Picks the magnitudes to judge by, and returns their number.</summary>
    [MethodImpl(Jit.Inline)]
    private static int Sample(ReadOnlySpan<int> values, Span<int> magnitudes)
    {
        // An odd step meets every bit of a modulation's symbols.
        int count = Collect(values, values.Length / Judged | 1, magnitudes);
        return count < Judged / 8 ? Collect(values, 1, magnitudes) : count;
    }

    /// <summary>Finds it bit by bit, from the top of the exponent down.</summary>
    [MethodImpl(Jit.Inline)]
    private static int NinetiethPercentile(ReadOnlySpan<int> magnitudes)
    {
        int percentile = 0;
        for (int step = 1 << 30; step >= Resolution; step /= 2)
        {
            bool isExceeded = CountFrom(magnitudes, percentile + step) > magnitudes.Length / 10;
            percentile += step * (isExceeded ? 1 : 0);
        }

        return percentile;
    }

    /// <summary>In Gaussian noise, two values in three reach a quarter of the percentile.</summary>
    private static bool HasLongTail(ReadOnlySpan<int> magnitudes, int percentile) =>
        8 * CountFrom(magnitudes, percentile - 2 * Octave) < 5 * magnitudes.Length;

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
        Vector<int> counts = default;
        Vector<int> below = new(least - 1);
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
