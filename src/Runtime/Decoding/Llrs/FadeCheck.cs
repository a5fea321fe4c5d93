using System.Runtime.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Llrs;

/// <summary>
/// Finds a <em>fade</em>: a run of LLRs, or every second, fourth or eighth one, that is weaker than chance would make
/// it. Codewords can differ within those alone, and the later checks then cannot tell them apart.
/// docs/decoding.md defines it.
/// </summary>
internal static unsafe class FadeCheck
{
    private const int ShortestRun = 4;

    /// <summary>The sum of so many bytes fits 16 bits.</summary>
    private const int LongestRun = 256;

    /// <summary>Floats are rounded to bytes of about this mean magnitude, which so many of them estimate.</summary>
    private const float MeanOfBytes = 24;
    private const int Sampled = 32;

    /// <summary>The scratch memory has 4 bytes for each LLR, and two vectors more.</summary>
    [MethodImpl(Jit.Hot)]
    public static bool Finds<TLlr>(TLlr* llrs, int n, long scratch)
        where TLlr : unmanaged
    {
        if (n < 2 * ShortestRun)
        {
            return false;
        }

        sbyte* bytes = (sbyte*)llrs;
        if (typeof(TLlr) != typeof(sbyte))
        {
            bytes = (sbyte*)(scratch + 3 * n + 2 * WorkspaceLayout.WidestVector);
            Round(new(llrs, n), new(bytes, n));
        }

        double total = Loops<byte>.Sum(new ByteMagnitudes(bytes), n);
        double roughness = Loops<byte>.Sum(new MagnitudeGaps(bytes, bytes + 1), n - 1) / total;
        ushort* sums = (ushort*)scratch;
        Loops<ushort>.Write(new Widened(bytes), n, sums);
        new Span<ushort>(sums + n, n / 4 + WorkspaceLayout.WidestVector / sizeof(ushort)).Fill(ushort.MaxValue);

        bool isFound = HasWeakComb(sums, n, roughness);
        if (!isFound)
        {
            Widths<ushort, ushort>.RunWidest(new Searching(sums, n, total / n, roughness, &isFound));
        }

        return isFound;
    }

    /// <summary>Compares the sums of every eighth magnitude, then of every fourth and every second.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool HasWeakComb(ushort* magnitudes, int n, double roughness)
    {
        const int Teeth = 8;
        const int PerWord = sizeof(ulong) / sizeof(ushort);
        int rows = Math.Min(n / Teeth, LongestRun);
        (ulong low, ulong high) = (0, 0);
        for (int row = 0; row < rows; row++)
        {
            low += ((ulong*)magnitudes)[2 * row];
            high += ((ulong*)magnitudes)[2 * row + 1];
        }

        int* sums = stackalloc int[Teeth];
        int total = 0;
        for (int i = 0; i < PerWord; i++)
        {
            (sums[i], sums[PerWord + i]) = ((ushort)(low >> 16 * i), (ushort)(high >> 16 * i));
            total += sums[i] + sums[PerWord + i];
        }

        bool isFound = false;
        for (int doublings = 3; doublings > 0; doublings--)
        {
            int teeth = 1 << doublings;
            int limit = (int)(WeakestShare(rows * Teeth / teeth, doublings, roughness) * total) >> doublings;
            for (int i = 0; i < teeth / 2; i++)
            {
                isFound |= sums[i] < limit | sums[i + teeth / 2] < limit;
                sums[i] += sums[i + teeth / 2];
            }
        }

        return isFound;
    }

    /// <summary>
    /// The share of the frame's mean that a run's mean keeps in all but about one frame in a thousand, on a channel
    /// without memory. The cube root of such a mean is nearly normal, and the most unlikely of many runs lies further
    /// out.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private static double WeakestShare(int run, int doublingsToFrame, double roughness)
    {
        double root = 1 - 0.16 * (7 + doublingsToFrame) * roughness / Math.Sqrt(run);
        return run >= ShortestRun && root > 0 ? Math.Min(root * root * root, 0.8) : 0;
    }

    [MethodImpl(Jit.Hot)]
    private static void Round(ReadOnlySpan<float> llrs, Span<sbyte> bytes)
    {
        double sum = 0;
        int count = 0;
        for (int i = 0; i < llrs.Length; i += llrs.Length / Sampled | 1)
        {
            float magnitude = Math.Abs(llrs[i]);
            sum += float.IsNaN(magnitude) ? 0 : magnitude;
            count++;
        }

        float scale = Outliers.ScaleTo(MeanOfBytes, (float)Math.Min(sum / count, float.MaxValue));
        SignedRounding.Round(llrs, scale, sbyte.MaxValue, bytes);
    }

    /// <summary>Doubles the run that each sum covers, and compares the least with what chance allows.</summary>
    private readonly struct Searching(ushort* sums, int n, double mean, double roughness, bool* isFound) : IVectorJob
    {
        [MethodImpl(Jit.Loop)]
        void IVectorJob.Run<TL, TV>()
        {
            TL lanes = default;
            TV faded = default;
            long end = (long)(sums + n);
            int doublingsLeft = Circuit.Layers(n);
            for (int run = 2; run <= Math.Min(LongestRun, n / 2); run *= 2)
            {
                double share = WeakestShare(run, doublingsLeft - 1, roughness);
                TV limit = lanes.Splat((int)(share * mean * run + 0.5));
                for (long first = (long)sums; first < end; first += lanes.Stride)
                {
                    TV sum = lanes.Both(lanes.Load(first), lanes.Load(first + run / 2 * sizeof(ushort)));
                    lanes.Store(first, sum);
                    faded = lanes.Max(faded, lanes.And(lanes.Beats(sum, limit), lanes.Splat(ushort.MaxValue)));
                }

                doublingsLeft--;
            }

            *isFound = lanes.SignBits(faded) != 0;
        }
    }

    private readonly struct Widened(sbyte* values) : IValues
    {
        [MethodImpl(Jit.Inline)]
        TV IValues.At<TL, TV>(nint index)
        {
            TL lanes = default;
            TV value = lanes.LoadSigned((long)(values + index));
            return lanes.BothOutputs(lanes.CostOfZero(value), lanes.CostOfOne(value));
        }
    }
}
