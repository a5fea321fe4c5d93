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
internal readonly unsafe struct AllPhases<TProgram, TButterfly>(long channel, FlipOdds<TProgram>* sum) : IVectorJob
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
    public static double Odds(long channel, int cost, float steps)
    {
        ulong* room = stackalloc ulong[FlipOdds<TProgram>.RoomWords];
        FlipOdds<TProgram> sum = new(room, cost, steps);
        AllPhases<TProgram, TButterfly> job = new(channel, &sum);
        if (Count >= 16)
        {
            // A part must fill two vectors.
            Widths<ushort, ushort>.LoopOnLevel(job, Count / 2);
        }
        else
        {
            job.Run<ScalarLanes<ushort, ushort>, long>();
        }

        return sum.Odds;
    }

    [MethodImpl(Jit.Loop)]
    public void Run<TL, TV>()
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        int first = sum->FirstWire();
        for (int part = first / Count; part < FirstSize; part++)
        {
            int skipped = Math.Max(0, first - part * Count);
            default(TButterfly).Start<TProgram, TL, TV>(channel, Tables, part);
            CombineAcrossVectors<TL, TV>(skipped);
            CombineWithinVectors<TL, TV, B32>(skipped);
            CombineWithinVectors<TL, TV, B16>(skipped);
            CombineWithinVectors<TL, TV, B8>(skipped);
            CombineWithinVectors<TL, TV, B4>(skipped);
            CombineWithinVectors<TL, TV, B2>(skipped);
            Collect<TL, TV>(part, skipped);
        }
    }

    /// <summary>The address of the table whose first lane is number <paramref name="index"/> of a part.</summary>
    [MethodImpl(Jit.Inline)]
    private long TableOf(int index) => Tables + index * sizeof(ushort) * default(TButterfly).Entries;

    [MethodImpl(Jit.Loop)]
    private void CombineAcrossVectors<TL, TV>(int skipped)
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        long tableBytes = default(TL).Stride * default(TButterfly).Entries;
        long end = TableOf(Count);
        for (int apart = Count / 2; apart * sizeof(ushort) >= default(TL).Stride; apart /= 2)
        {
            long distance = TableOf(apart) - Tables;
            for (long start = TableOf(skipped & -2 * apart); start < end; start += 2 * distance)
            {
                for (long even = start; even < start + distance; even += tableBytes)
                {
                    default(TButterfly).Combine<TL, TV>(even, even + distance);
                }
            }
        }
    }

    /// <summary>
    /// For children that lie <typeparamref name="TApart"/> bytes apart. Each pair of vectors first trades lanes, so
    /// that one has the even children and the other the odd ones. After the last level, the first has the pair's even
    /// table numbers in order, and the second the odd ones.
    /// </summary>
    [MethodImpl(Jit.Loop)]
    private void CombineWithinVectors<TL, TV, TApart>(int skipped)
        where TL : struct, IArithmetic<TV>
        where TV : struct
        where TApart : unmanaged
    {
        TL lanes = default;
        if (sizeof(TApart) >= lanes.Stride)
        {
            return;
        }

        long tableBytes = lanes.Stride * default(TButterfly).Entries;
        long end = TableOf(Count);
        TV apart = lanes.Splat(sizeof(TApart) / sizeof(ushort));
        TV isOdd = lanes.Same(lanes.And(lanes.LaneNumbers(), apart), apart);
        for (long even = TableOf(skipped & -(int)lanes.Stride); even < end; even += 2 * tableBytes)
        {
            for (int entry = 0; entry < default(TButterfly).Entries; entry += 2)
            {
                Trade<TL, TV>(even + entry * lanes.Stride, isOdd, sizeof(TApart));
                Trade<TL, TV>(even + (entry + 1) * lanes.Stride, isOdd, sizeof(TApart));
            }

            default(TButterfly).Combine<TL, TV>(even, even + tableBytes);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Trade<TL, TV>(long entry, TV isOdd, int apart)
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        TL lanes = default;
        long other = entry + lanes.Stride * default(TButterfly).Entries;
        TV first = lanes.Load(entry);
        TV second = lanes.Load(other);
        TV traded = lanes.Exchange(lanes.Pick(isOdd, first, second), apart);
        lanes.Store(entry, lanes.Pick(isOdd, traded, first));
        lanes.Store(other, lanes.Pick(isOdd, second, traded));
    }

    /// <summary>Adds up the paths that have a 1 at a phase, and are cheap enough to count.</summary>
    [MethodImpl(Jit.Loop)]
    private void Collect<TL, TV>(int part, int skipped)
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        TL lanes = default;
        TButterfly butterfly = default;
        int perVector = (int)lanes.Stride / sizeof(ushort);
        for (int index = skipped & -2 * perVector; index < Count; index += perVector)
        {
            long ones = TableOf(index) + lanes.Stride;
            TV costs = lanes.Load(ones);
            for (int entry = 2; entry < butterfly.Entries; entry += 2)
            {
                costs = lanes.Either(costs, lanes.Load(ones + entry * lanes.Stride));
            }

            lanes.Store(ones, costs);
            int firstWire = part * Count + (index & -2 * perVector) + (index / perVector & 1) - butterfly.Lag;
            ulong cheap = lanes.SignBits(lanes.Beats(costs, lanes.Splat(sum->LimitUpTo(firstWire + 2 * perVector))));
            sum->AddEverySecond(firstWire, cheap, (ushort*)ones);
        }

        // The lag leaves the last wire no table, but it is the second input of the one before.
        if (butterfly.Lag > 0 && part == FirstSize - 1)
        {
            ushort* zeroThenOne = (ushort*)(TableOf(Count - perVector) + 2 * lanes.Stride);
            sum->AddEverySecond(default(TProgram).Size - 1, 1, zeroThenOne + perVector - 1);
        }
    }
}
