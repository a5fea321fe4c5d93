using System.Runtime.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Llrs;

/// <summary>
/// Finds a <em>fade</em>: a run of LLRs, or every second, fourth or eighth one, that is weaker than chance would make
/// it. Codewords can differ within those alone, and the later checks then cannot tell them apart. docs/decoding.md
/// defines it.
/// </summary>
internal static unsafe class FadeCheck
{
    private const int ShortestRun = 4;

    /// <summary>The sum of so many bytes fits 16 bits.</summary>
    private const int LongestRun = 256;

    /// <summary>Floats are rounded to bytes of about this mean magnitude, which so many of them estimate.</summary>
    private const float MeanOfBytes = 24;
    private const int Sampled = 32;

    private const float RootOfHalf = 0.70710678f;

    [MethodImpl(Jit.Inline)]
    public static int ScratchBytes(int n) => 4 * n + 2 * WorkspaceLayout.WidestVector;

    [MethodImpl(Jit.Inline)]
    public static bool Finds<TInput>(void* llrs, int n, long scratch)
        where TInput : struct, IInput
    {
        sbyte* bytes = default(TInput).IsBytes ? (sbyte*)llrs : (sbyte*)(scratch + ScratchBytes(n) - n);
        if (!default(TInput).IsBytes)
        {
            Round(new(llrs, n), new(bytes, n));
        }

        bool isFound = false;
        Searching job = new(bytes, (ushort*)scratch, n, &isFound);
        if (n > Simd.VectorBytes && Simd.VectorBytes > 0)
        {
            Widths<ushort, ushort>.RunWidest(job);
        }
        else if (n >= 2 * ShortestRun)
        {
            job.Run<ScalarLanes<ushort, ushort>, long>();
        }

        return isFound;
    }

    /// <summary>
    /// The share of the frame's mean that a part's mean keeps in all but about one frame in a thousand, on a channel
    /// without memory. The cube root of such a mean is nearly normal, and the weakest of many parts lies further out.
    /// </summary>
    /// <param name="doublings">How often the part's length doubles to the frame's.</param>
    /// <param name="spread">The roughness over the root of that length.</param>
    [MethodImpl(Jit.Inline)]
    private static float WeakestShare(int doublings, float spread)
    {
        float root = 1 - 0.16f * (7 + doublings) * spread;
        float share = root * root * root;
        return share < 0.8f ? share : 0.8f;
    }

    [MethodImpl(Jit.Hot)]
    private static void Round(ReadOnlySpan<float> llrs, Span<sbyte> bytes)
    {
        int step = llrs.Length / Sampled | 1;
        float sum = 0;
        for (int i = 0; i < llrs.Length; i += step)
        {
            sum += float.IsNaN(llrs[i]) ? 0 : Math.Abs(llrs[i]) / (2 * Sampled);
        }

        float mean = Math.Min(sum * (2f * Sampled * step / llrs.Length), float.MaxValue);
        SignedRounding.Round(llrs, Outliers.ScaleTo(MeanOfBytes, mean), sbyte.MaxValue, bytes);
    }

    /// <summary>Compares the sums of every eighth magnitude, then of every fourth and every second.</summary>
    [MethodImpl(Jit.Inline)]
    private static bool HasWeakComb(ushort* magnitudes, int n, float roughness)
    {
        // Each word holds four sums.
        const ulong Each = 0x0001000100010001;
        const ulong Tops = Each << 15;
        int rows = Math.Min(n / 8, LongestRun / 8);
        (ulong low, ulong high) = (0, 0);
        for (int row = 0; row < rows; row++)
        {
            low += ((ulong*)magnitudes)[2 * row];
            high += ((ulong*)magnitudes)[2 * row + 1];
        }

        ulong fourths = low + high;
        ulong halves = fourths + (fourths >> 32 | fourths << 32);
        int total = (ushort)halves + (ushort)(halves >> 16);
        float spread = roughness / (float)Math.Sqrt(rows);
        ulong weak = rows >= ShortestRun ? Below(low, 3, spread) | Below(high, 3, spread) : 0;
        weak |= 2 * rows >= ShortestRun ? Below(fourths, 2, spread * RootOfHalf) : 0;
        return (weak | Below(halves, 1, spread / 2)) != 0;

        [MethodImpl(Jit.Inline)]
        ulong Below(ulong sums, int doublings, float ofPart) =>
            ~((sums | Tops) - Each * (ulong)Math.Max(0, (int)(WeakestShare(doublings, ofPart) * total) >> doublings))
            & Tops;
    }

    /// <summary>Doubles the run that each sum covers, and compares them all with what chance allows.</summary>
    private readonly struct Searching(sbyte* bytes, ushort* sums, int n, bool* isFound) : IVectorJob
    {
        [MethodImpl(Jit.Loop)]
        public void Run<TL, TV>()
            where TL : struct, IArithmetic<TV>
            where TV : struct
        {
            TL lanes = default;
            (long start, long end) = ((long)sums, (long)(sums + n));
            for (int i = 0; i < n; i += (int)lanes.Stride / sizeof(ushort))
            {
                // The last vector overlaps the one before.
                int first = Math.Min(i, n - (int)lanes.Stride / sizeof(ushort));
                TV value = lanes.LoadSigned((long)(bytes + first));
                lanes.Store(
                    start + first * sizeof(ushort),
                    lanes.BothOutputs(lanes.CostOfZero(value), lanes.CostOfOne(value))
                );
            }

            // A run that reaches past the end saturates.
            for (long past = end; past < end + Math.Min(LongestRun, n / 2) + lanes.Stride; past += lanes.Stride)
            {
                lanes.Store(past, lanes.Splat(ushort.MaxValue));
            }

            float total = Loops<byte>.Sum(new ByteMagnitudes(bytes), n);
            float roughness = Loops<byte>.Sum(new MagnitudeGaps(bytes, bytes + 1), n - 1) / (total + float.Epsilon);
            bool hasWeakComb = HasWeakComb(sums, n, roughness);
            (float spread, float ofRun) = (roughness, total / n);
            TV weak = default;
            for (
                int run = 2, doublings = Circuit.Layers(n) - 1;
                run <= Math.Min(LongestRun, n / 2);
                run *= 2, doublings--
            )
            {
                (spread, ofRun) = (spread * RootOfHalf, 2 * ofRun);
                TV limit = lanes.Splat(
                    run < ShortestRun ? 0 : Math.Max(0, (int)(WeakestShare(doublings, spread) * ofRun + 0.5f))
                );
                TV least = limit;
                for (long first = start; first < end; first += lanes.Stride)
                {
                    TV sum = lanes.Both(lanes.Load(first), lanes.Load(first + run / 2 * sizeof(ushort)));
                    lanes.Store(first, sum);
                    least = lanes.Either(least, sum);
                }

                weak = lanes.Max(weak, lanes.Normalize(limit, least));
            }

            *isFound = hasWeakComb || lanes.SignBits(lanes.Beats(default, weak)) != 0;
        }
    }
}
