using System.Runtime.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Llrs;

/// <summary>What one pass over a frame of bytes learns of its magnitudes.</summary>
internal unsafe struct ByteSurvey
{
    public uint Sum;
    public uint Largest;

    /// <summary>The sum when each magnitude is clipped at a level.</summary>
    public uint ClippedSum;

    [MethodImpl(Jit.Inline)]
    public static ByteSurvey Of(sbyte* llrs, int n, int level)
    {
        ByteSurvey survey;
        Surveying job = new(llrs, n, level, &survey);
        if (n >= Simd.VectorBytes)
        {
            Widths<byte, byte>.RunWidest(job);
        }
        else
        {
            job.Run<ScalarLanes<byte, byte>, long>();
        }

        return survey;
    }

    /// <summary>Whether the magnitudes are too alike to be soft decisions.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly bool IsNearlyHard(int n) => Largest * n < 2 * Sum;

    /// <summary>
    /// The mean distance of the magnitudes from their mean, in 256ths of that mean. It falls as the channel gets better,
    /// whatever the scale. Hard or clipped LLRs would have a small one on any channel, so they get the largest.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public readonly int Spread(sbyte* llrs, int n)
    {
        if (Sum == 0 || IsNearlyHard(n))
        {
            return int.MaxValue;
        }

        int mean = (int)((Sum + n / 2) / n);
        long distances = Sum + (long)mean * n - 2L * ByteScaling.ClippedSum(llrs, n, mean);
        return (int)((uint)(256 * distances) / Sum);
    }

    private readonly struct Surveying(sbyte* llrs, nint count, int level, ByteSurvey* survey) : IVectorJob
    {
        [MethodImpl(Jit.Loop)]
        public void Run<TL, TV>()
            where TL : struct, IArithmetic<TV>
            where TV : struct
        {
            TL lanes = default;
            nint stride = (nint)lanes.Stride;
            sbyte* next = llrs;
            sbyte* end = llrs + count;
            TV limit = lanes.Splat(level);
            TV sums = default;
            TV clipped = default;
            TV peaks = default;
            for (; next + 2 * stride <= end; next += 2 * stride)
            {
                Prefetch.PageAfter(in *next);
                Prefetch.PageAfter(in next[stride & WorkspaceLayout.WidestVector]);
                TV first = lanes.Magnitude(lanes.Load((long)next));
                TV second = lanes.Magnitude(lanes.Load((long)(next + stride)));
                sums = lanes.AddBytes(lanes.AddBytes(sums, first), second);
                peaks = lanes.Max(peaks, lanes.Max(first, second));

                // No level is above 127, so two clipped magnitudes fit a byte.
                TV pair = lanes.BothOutputs(lanes.Either(first, limit), lanes.Either(second, limit));
                clipped = lanes.AddBytes(clipped, pair);
            }

            for (; next < end; next += stride)
            {
                nint fresh = (nint)Math.Min(stride, end - next);
                TV last = lanes.Magnitude(lanes.Load((long)(next + fresh - stride)));
                last = lanes.And(last, lanes.Load(TailMask.Of(fresh, stride)));
                sums = lanes.AddBytes(sums, last);
                peaks = lanes.Max(peaks, last);
                clipped = lanes.AddBytes(clipped, lanes.Either(last, limit));
            }

            survey->Sum = lanes.Total(sums);
            survey->ClippedSum = lanes.Total(clipped);
            survey->Largest = Loops<byte>.LargestLane<TL, TV>(peaks);
        }
    }
}
