using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Confidence;

/// <summary>
/// Finds the root's table at every phase along the path of zeros, in place and level by level, as an FFT would. It
/// takes one phase of the first sub-circuits at a time, which gives a <em>part</em> of the root's, to need less memory.
/// </summary>
/// <param name="channel">A 16-bit LLR for each wire. The tables follow it.</param>
/// <param name="sum">What the root's tables are added to.</param>
internal readonly unsafe struct AllPhases<TProgram, TButterfly>(long channel, FlipOdds<TProgram>* sum) : IPathJob
    where TProgram : struct, ICodeProgram
    where TButterfly : struct, IButterfly
{
    private static int FirstSize
    {
        [MethodImpl(Jit.Inline)]
        get => Math.Min(default(TButterfly).FirstSize, default(TProgram).Size);
    }

    /// <summary>The tables of a part.</summary>
    private static int Count
    {
        [MethodImpl(Jit.Inline)]
        get => default(TProgram).Size / FirstSize;
    }

    private long Tables
    {
        [MethodImpl(Jit.Inline)]
        get => channel + default(TProgram).Size * sizeof(short);
    }

    /// <summary>The odds against the path of zeros, which has a cost, at so many steps for a bit.</summary>
    [MethodImpl(Jit.Hot)]
    public static double Odds(long channel, int cost, float steps, LocalOdds* local)
    {
        ulong* room = stackalloc ulong[FlipOdds<TProgram>.RoomWords];
        FlipOdds<TProgram> sum = new(room, cost, steps, local);
        AllPhases<TProgram, TButterfly> job = new(channel, &sum);
        if (Count >= 16)
        {
            // A part must fill two vectors.
            Widths<ushort, ushort>.RunOnLevel(job, Count / 2);
        }
        else
        {
            job.RunScalar();
        }

        return sum.Odds;
    }

    [MethodImpl(Jit.Loop)]
    public void RunScalar()
    {
        int first = sum->FirstWire();
        for (int part = first / Count; part < FirstSize; part++)
        {
            int skipped = Math.Max(0, first - part * Count);
            default(TButterfly).Start<TProgram, ScalarLanes<ushort, ushort>, long>(channel, Tables, part);
            CombineDistant<ScalarLanes<ushort, ushort>, long>(skipped);
            Finish<ScalarLanes<ushort, ushort>, long>(part, skipped);
        }
    }

#if NET
    [MethodImpl(Jit.Loop)]
    void IPathJob.Run<TL, TV>()
    {
        int first = sum->FirstWire();
        for (int part = first / Count; part < FirstSize; part++)
        {
            int skipped = Math.Max(0, first - part * Count);
            default(TButterfly).Start<TProgram, TL, TV>(channel, Tables, part);
            CombineDistant<TL, TV>(skipped);
            if (default(TL).Stride > 32)
            {
                CombineNeighbours<TL, TV, TradingStore<TL, TV, B32>>(skipped);
            }

            if (default(TL).Stride > 16)
            {
                CombineNeighbours<TL, TV, TradingStore<TL, TV, B16>>(skipped);
            }

            // One store serves the three levels within 16 bytes, since each zip lines up the next.
            for (int apart = 8; apart >= sizeof(ushort); apart /= 2)
            {
                CombineNeighbours<TL, TV, ZippingStore<TL, TV>>(skipped);
            }

            Finish<TL, TV>(part, skipped);
        }
    }
#endif

    /// <summary>The address of the table whose first lane is number <paramref name="index"/> of a part.</summary>
    [MethodImpl(Jit.Inline)]
    private long TableOf(int index) => Tables + index * sizeof(ushort) * default(TButterfly).Entries;

    /// <summary>The levels whose children lie more than one vector apart.</summary>
    [MethodImpl(Jit.Loop)]
    private void CombineDistant<TL, TV>(int skipped)
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        long tableBytes = default(TL).Stride * default(TButterfly).Entries;
        long end = TableOf(Count);
        for (int apart = Count / 2; apart * sizeof(ushort) > default(TL).Stride; apart /= 2)
        {
            long distance = TableOf(apart) - Tables;
            for (long start = TableOf(skipped & -2 * apart); start < end; start += 2 * distance)
            {
                for (long even = start; even < start + distance; even += tableBytes)
                {
                    default(TButterfly).Combine<TL, TV, PlainStore<TL, TV>>(even, even + distance);
                }
            }
        }
    }

    /// <summary>A level whose children lie in neighbouring vectors.</summary>
    [MethodImpl(Jit.Loop)]
    private void CombineNeighbours<TL, TV, TStore>(int skipped)
        where TL : struct, IArithmetic<TV>
        where TV : struct
        where TStore : struct, IPhaseStore<TV>
    {
        long tableBytes = default(TL).Stride * default(TButterfly).Entries;
        long end = TableOf(Count);
        for (long even = TableOf(skipped & -(int)default(TL).Stride); even + tableBytes < end; even += 2 * tableBytes)
        {
            default(TButterfly).Combine<TL, TV, TStore>(even, even + tableBytes);
        }
    }

    /// <summary>
    /// Makes the root's tables, and adds up the paths that have a 1 at a phase and are cheap enough to count. In each
    /// pair of vectors, the first has the even table numbers in order, and the second the odd ones.
    /// </summary>
    [MethodImpl(Jit.Loop)]
    private void Finish<TL, TV>(int part, int skipped)
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        CombineNeighbours<TL, TV, PlainStore<TL, TV>>(skipped);
        TL lanes = default;
        int perVector = (int)lanes.Stride / sizeof(ushort);
        int lag = default(TButterfly).Lag;
        for (int index = skipped & -2 * perVector; index < Count; index += 2 * perVector)
        {
            int firstWire = part * Count + index - lag;
            TV limit = lanes.Splat(sum->LimitUpTo(firstWire + 2 * perVector));
            long evens = TableOf(index) + lanes.Stride;
            long odds = TableOf(index + perVector) + lanes.Stride;
            ulong cheap = CheapFlips<TL, TV>(evens, limit);
            if (Count > 1)
            {
                cheap |= CheapFlips<TL, TV>(odds, limit) << 1;
            }

            sum->Add(firstWire, cheap, (ushort*)evens, (ushort*)odds);
        }

        // The lag leaves the last wire no table, but it is the second input of the one before.
        if (lag > 0 && part == FirstSize - 1)
        {
            ushort* zeroThenOne = (ushort*)(TableOf(Count - perVector) + 2 * lanes.Stride) + perVector - 1;
            ushort zeros = *(ushort*)((long)zeroThenOne - 2 * lanes.Stride);
            *zeroThenOne -= sum->IsLocal ? Math.Min(zeros, *zeroThenOne) : default;
            sum->Add(default(TProgram).Size - 1, 1, zeroThenOne, zeroThenOne);
        }
    }

    /// <summary>
    /// Replaces the first entry that starts with a 1 by the least of all such, or for local odds by its margin. Bit 2i
    /// of the result says whether that is below the limit in lane i.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private ulong CheapFlips<TL, TV>(long ones, TV limit)
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        TL lanes = default;
        TV costs = LeastOfEveryOther<TL, TV>(ones);
        if (sum->IsLocal)
        {
            costs = lanes.Normalize(costs, lanes.Either(costs, LeastOfEveryOther<TL, TV>(ones - lanes.Stride)));
        }

        lanes.Store(ones, costs);
        return BitCount.Spread(lanes.SignBits(lanes.Beats(costs, limit)));
    }

    [MethodImpl(Jit.Inline)]
    private static TV LeastOfEveryOther<TL, TV>(long first)
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        TL lanes = default;
        TV least = lanes.Load(first);
        for (int entry = 2; entry < default(TButterfly).Entries; entry += 2)
        {
            least = lanes.Either(least, lanes.Load(first + entry * lanes.Stride));
        }

        return least;
    }
}
