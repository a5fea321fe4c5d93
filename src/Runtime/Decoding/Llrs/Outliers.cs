using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Llrs;

/// <summary>
/// Limits a frame's magnitudes to half as much again as the one that a tenth of them exceed. In Gaussian noise that
/// touches only the surest few. A mean would follow the outliers up, and a fade down. Zeros, NaN and infinities are
/// left alone, and do not count.
/// </summary>
/// <param name="sparesLongTail">
/// Whether a frame of mostly weak values gets a limit four times as high. Under fading, a code of low rate lives on the
/// few strong ones.
/// </param>
internal struct Outliers(bool sparesLongTail)
{
    /// <summary>The byte that a limit becomes when floats are rounded. Certain bits still stand above it.</summary>
    private const float FullScale = 112;

    private const int Infinity = 0xFF << 23;

    /// <summary>Magnitudes order like their bits, of which the exponent and three more make a step.</summary>
    private const int StepBits = 20;

    private const int StepsPerOctave = 8;
    private const int StepOfOne = 127 * StepsPerOctave;

    /// <summary>Of more floats than twice this, about so many are judged.</summary>
    private const int Judged = 256;

    /// <summary>Where the next search starts, in steps from 1. That changes its speed, and never its result.</summary>
    private int latestPercentile;

    /// <summary>The magnitudes that count.</summary>
    private interface IMagnitudes
    {
        /// <summary>How many reach the float of the given bits, which is above zero.</summary>
        int CountFrom(int bits);
    }

    /// <summary>The finite factor that takes a limit to <paramref name="full"/>.</summary>
    public static float ScaleTo(float full, float limit) => limit == 0 ? 1 : Math.Min(full / limit, float.MaxValue);

    /// <summary>Limits a frame in place.</summary>
    public void Limit(Span<float> llrs) => Clip(MemoryMarshal.Cast<float, int>(llrs), LimitOf(llrs));

    /// <summary>Copies a frame, and limits it on the way. The copy has no −128.</summary>
    [MethodImpl(Jit.Hot)]
    public unsafe void Limit(ReadOnlySpan<sbyte> llrs, Span<sbyte> limited)
    {
        int limit;
        fixed (sbyte* values = llrs)
        {
            MagnitudesOfBytes magnitudes = new(values, llrs.Length);
            limit = LimitOf(magnitudes, magnitudes.CountFrom(StepOfOne << StepBits));
        }

        sbyte most = (sbyte)Math.Min(RoundedUp(limit), sbyte.MaxValue);
        ReadOnlySpan<Vector<sbyte>> source = Vectors.Of(llrs);
        Span<Vector<sbyte>> target = Vectors.Of(limited).Slice(0, source.Length);
        for (int i = 0; i < source.Length; i++)
        {
            Prefetch.PageAfter(in source[i]);
            target[i] = Vector.Max(Vector.Min(source[i], new(most)), new((sbyte)-most));
        }

        for (int i = source.Length * Vector<sbyte>.Count; i < llrs.Length; i++)
        {
            limited[i] = Math.Max(Math.Min(llrs[i], most), (sbyte)-most);
        }
    }

    /// <summary>Rounds a frame to bytes, with its limit at <see cref="FullScale"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Limit(ReadOnlySpan<float> llrs, Span<sbyte> limited)
    {
        int bits = LimitOf(llrs);
        SignedRounding.Round(llrs, ScaleTo(FullScale, Unsafe.As<int, float>(ref bits)), FullScale, limited);
    }

    /// <summary>The least integer, from 1 to 129, that reaches the float of the given bits.</summary>
    [MethodImpl(Jit.Inline)]
    private static int RoundedUp(int bits)
    {
        float value = Math.Min(Unsafe.As<int, float>(ref bits), 129);
        int whole = (int)value;
        return Math.Max(1, whole < value ? whole + 1 : whole);
    }

    /// <summary>Takes the magnitudes that count, for as long as there is room, and returns their number.</summary>
    [MethodImpl(Jit.Hot)]
    private static int Collect(ReadOnlySpan<int> values, int step, Span<int> magnitudes)
    {
        int count = 0;
        for (int i = 0; i < values.Length && count < magnitudes.Length; i += step)
        {
            int magnitude = values[i] & int.MaxValue;
            magnitudes[count] = magnitude;
            count += (uint)(magnitude - 1) < Infinity - 1 ? 1 : 0;
        }

        return count;
    }

    [MethodImpl(Jit.Hot)]
    private static void Clip(Span<int> values, int limit)
    {
        Span<Vector<int>> vectors = Vectors.Of(values);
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

    [MethodImpl(Jit.Hot)]
    private unsafe int LimitOf(ReadOnlySpan<float> llrs)
    {
        ReadOnlySpan<int> values = MemoryMarshal.Cast<float, int>(llrs);
        int* judged = stackalloc int[2 * Judged];
        Span<int> room = new(judged, 2 * Judged);

        // An odd step meets every bit of a modulation's symbols.
        int count = Collect(values, values.Length / Judged | 1, room);
        count = count < Judged / 8 ? Collect(values, 1, room) : count;
        return LimitOf(new MagnitudesOfFloats(judged, count), count);
    }

    /// <summary>Returns the limit's bits, or 0 if no value counts.</summary>
    [MethodImpl(Jit.Hot)]
    private int LimitOf<TMagnitudes>(TMagnitudes magnitudes, int count)
        where TMagnitudes : struct, IMagnitudes
    {
        if (count == 0)
        {
            return 0;
        }

        // The limit is at most 13/8 of the percentile: half an octave, and one step for the bits that it left out.
        int percentile = NinetiethPercentile(magnitudes, count);
        int limit = percentile + StepsPerOctave / 2 + 1;

        // In Gaussian noise, two values in three reach a quarter of the percentile.
        int quarter = Math.Max(1, percentile - 2 * StepsPerOctave);
        if (sparesLongTail && 8L * magnitudes.CountFrom(quarter << StepBits) < 5L * count)
        {
            limit += 2 * StepsPerOctave;
        }

        return (int)Math.Min((long)limit << StepBits, Infinity - 1);
    }

    /// <summary>
    /// The highest step that more than a tenth reach. The search walks away from the latest one in growing strides, and
    /// halves what is left once it has passed the answer.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private int NinetiethPercentile<TMagnitudes>(TMagnitudes magnitudes, int count)
        where TMagnitudes : struct, IMagnitudes
    {
        int reached = 0;
        int missed = Infinity >> StepBits;
        int probe = StepOfOne + latestPercentile;
        for (int stride = 1; missed - reached > 1; stride *= 2)
        {
            probe = probe > reached && probe < missed ? probe : (reached + missed) / 2;
            if (magnitudes.CountFrom(probe << StepBits) > count / 10)
            {
                reached = probe;
                probe += stride;
            }
            else
            {
                missed = probe;
                probe -= stride;
            }
        }

        latestPercentile = reached - StepOfOne;
        return reached;
    }

    private readonly unsafe struct MagnitudesOfFloats(int* values, int length) : IMagnitudes
    {
        [MethodImpl(Jit.Inline)]
        public int CountFrom(int bits)
        {
            ReadOnlySpan<int> magnitudes = new(values, length);
            ReadOnlySpan<Vector<int>> vectors = Vectors.Of(magnitudes);
            Vector<int> counts = default;
            Vector<int> below = new(bits - 1);
            foreach (Vector<int> vector in vectors)
            {
                counts -= Vector.GreaterThan(vector, below);
            }

            int count = Vector.Dot(counts, Vector<int>.One);
            foreach (int magnitude in magnitudes.Slice(vectors.Length * Vector<int>.Count))
            {
                count += (bits - 1 - magnitude) >>> 31;
            }

            return count;
        }
    }

    private readonly unsafe struct MagnitudesOfBytes(sbyte* values, int length) : IMagnitudes
    {
        [MethodImpl(Jit.Inline)]
        public int CountFrom(int bits) => (int)Loops<byte>.Sum(new Reaching(values, RoundedUp(bits) - 1), length);
    }

    /// <summary>1 for each magnitude above a level.</summary>
    private readonly unsafe struct Reaching(sbyte* values, int level) : IValues
    {
        [MethodImpl(Jit.Inline)]
        TV IValues.At<TL, TV>(nint index)
        {
            TL lanes = default;
            TV floor = lanes.Splat(level);
            TV excess = lanes.Normalize(lanes.Max(lanes.Magnitude(lanes.Load((long)(values + index))), floor), floor);
            return lanes.Either(excess, lanes.Splat(1));
        }
    }
}
