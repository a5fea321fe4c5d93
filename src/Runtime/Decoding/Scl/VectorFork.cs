#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Scl;

/// <summary>
/// <see cref="ScalarFork{T, TSlot}"/> for all frames of a slot at once, on 16-bit costs or floats, with the same
/// results.
/// </summary>
internal static unsafe class VectorFork<T, TSlot, TL, TV>
    where T : unmanaged
    where TSlot : unmanaged
    where TL : struct, IPathLanes<TV>
    where TV : struct
{
    private static int LaneCount
    {
        [MethodImpl(Jit.Inline)]
        get => sizeof(TSlot) / sizeof(T);
    }

    /// <summary>Above every cost and tag.</summary>
    private static TV None
    {
        [MethodImpl(Jit.Inline)]
        get => default(TL).Splat(int.MaxValue);
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public static void Run(long workspace, long zeros, long ones, long bits)
    {
        TL lanes = default;
        ListState* state = ListState.Of(workspace);
        AcrossPaths<T, TL, TV> frame = new(state->Paths);

        // The costs of a 1 have no other reader, so they make way for the extensions that are passed over.
        long kept = ListState.Costs(workspace);
        long others = ones;
        TV worstKept = default;
        TV bestOther = None;
        for (long i = 0; i < sizeof(TSlot); i += lanes.Stride)
        {
            TV zero = lanes.Load(zeros + i);
            TV one = lanes.Load(ones + i);
            TV cheaper = lanes.Either(zero, one);
            TV dearer = lanes.Max(zero, one);
            lanes.Store(bits + i, lanes.Beats(one, zero));
            lanes.Store(kept + i, cheaper);
            lanes.Store(others + i, dearer);
            worstKept = lanes.Max(worstKept, cheaper);
            bestOther = lanes.Either(bestOther, dearer);
        }

        worstKept = frame.Greatest(worstKept);
        if (lanes.Any(lanes.Beats(bestOther, worstKept)))
        {
            Replace(frame, kept, others, bits, bestOther, worstKept);
            Record(bits, state->History.AddMove<byte>(LaneCount));
        }
    }

    /// <summary>
    /// Swaps each frame's worst path for its best other extension, while that is a gain.
    /// Each bit becomes a tag on the way: twice the lane that the path came from, plus the bit.
    /// </summary>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private static void Replace(AcrossPaths<T, TL, TV> frame, long kept, long others, long tags, TV best, TV worst)
    {
        TL lanes = default;
        TV lowest = lanes.Splat(1);
        TV none = None;
        for (long i = 0; i < sizeof(TSlot); i += lanes.Stride)
        {
            TV numbers = lanes.Parity(lanes.LaneNumbers(), lanes.Splat(i / sizeof(T)));
            lanes.Store(tags + i, lanes.SelectBits(lowest, lanes.Load(tags + i), lanes.ShiftLeft(numbers, 1)));
        }

        while (true)
        {
            best = frame.Least(best);
            TV gains = lanes.Beats(best, worst);
            TV from = none;
            TV to = none;
            if (!lanes.Any(gains))
            {
                return;
            }

            for (long i = 0; i < sizeof(TSlot); i += lanes.Stride)
            {
                TV tag = lanes.Pick(gains, lanes.Load(tags + i), none);
                from = lanes.Either(from, lanes.Pick(lanes.Same(lanes.Load(others + i), best), tag, none));
                to = lanes.Either(to, lanes.Pick(lanes.Same(lanes.Load(kept + i), worst), tag, none));
            }

            (from, to) = (frame.Least(from), frame.Least(to));
            TV nextBest = none;
            TV nextWorst = default;
            for (long i = 0; i < sizeof(TSlot); i += lanes.Stride)
            {
                TV tag = lanes.Load(tags + i);
                TV isTaken = lanes.Same(tag, to);
                TV cost = lanes.Pick(isTaken, best, lanes.Load(kept + i));
                TV other = lanes.Pick(lanes.Same(tag, from), worst, lanes.Load(others + i));
                lanes.Store(kept + i, cost);
                lanes.Store(others + i, other);
                lanes.Store(tags + i, lanes.Pick(isTaken, lanes.Parity(from, lowest), tag));
                (nextBest, nextWorst) = (lanes.Either(nextBest, other), lanes.Max(nextWorst, cost));
            }

            (best, worst) = (nextBest, frame.Greatest(nextWorst));
        }
    }

    /// <summary>Splits the tags into the move and the bits.</summary>
    [MethodImpl(Jit.Inline)]
    private static void Record(long tags, byte* move)
    {
        TL lanes = default;
        for (int lane = 0; lane < LaneCount; lane += 16)
        {
            PartialVector.Store(move + lane, LaneCount, Narrow(tags + lane * sizeof(T)) >>> 1);
        }

        TV lowest = lanes.Splat(1);
        for (long i = 0; i < sizeof(TSlot); i += lanes.Stride)
        {
            lanes.Store(tags + i, lanes.Same(lanes.And(lanes.Load(tags + i), lowest), lowest));
        }
    }

    /// <summary>The low bytes of up to 16 lanes.</summary>
    [MethodImpl(Jit.Inline)]
    private static Vector128<byte> Narrow(long tags) =>
        sizeof(T) == sizeof(ushort)
            ? Vector128.Narrow(Part(tags, 0).AsUInt16(), Part(tags, 16).AsUInt16())
            : Vector128.Narrow(
                Vector128.Narrow(Part(tags, 0), Part(tags, 16)),
                Vector128.Narrow(Part(tags, 32), Part(tags, 48))
            );

    [MethodImpl(Jit.Inline)]
    private static Vector128<uint> Part(long tags, int offset) =>
        offset < sizeof(TSlot) ? PartialVector.Load((byte*)tags + offset, sizeof(TSlot)).AsUInt32() : default;
}
#endif
