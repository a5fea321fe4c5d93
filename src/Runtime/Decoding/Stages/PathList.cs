using System.Diagnostics;
using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.LongLists;
using MeraGen.Decoding.Scl;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Stages;

/// <summary>
/// The steps of a list that generated code calls. A path stays in its lane until a better one takes it over. Nothing is
/// copied then: the move is noted, and a buffer catches up with all moves when it is next read.
/// </summary>
/// <typeparam name="TForking">Where it forks.</typeparam>
/// <typeparam name="T">A table entry.</typeparam>
/// <typeparam name="TSlot">A slot of table entries.</typeparam>
/// <typeparam name="TCost">A path metric: 16 bits if the list is pruned, and otherwise an entry.</typeparam>
/// <typeparam name="TCosts">A slot of path metrics.</typeparam>
internal readonly unsafe struct PathList<TForking, T, TSlot, TCost, TCosts> : IPathList
    where TForking : struct, IForking
    where T : unmanaged
    where TSlot : unmanaged
    where TCost : unmanaged
    where TCosts : unmanaged
{
    public bool IsPruned
    {
        [MethodImpl(Jit.Inline)]
        get => default(TForking).IsPruned;
    }

    private static int LaneCount
    {
        [MethodImpl(Jit.Inline)]
        get => sizeof(TSlot) / sizeof(T);
    }

    private static bool IsLong
    {
        [MethodImpl(Jit.Inline)]
        get => LaneCount > ListStages.LongestShort;
    }

    /// <summary>
    /// Starts each frame with a single path, and returns the end of the memory that the list takes behind the slots.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static long Start(long workspace, int slots, int size, int paths, DroppedPaths* dropped)
    {
        long end = At(workspace, slots);
        long rows = end + (default(TForking).IsPruned ? ByteRebaser<TSlot, TCosts>.ScratchBytes(size) : 0);
        long history = rows + (IsLong ? LaneCount * WorkspaceLayout.LongListBytes : 0);
        if (IsLong)
        {
            *LongRows.Of(workspace) = new(rows, LaneCount);
        }

        *ListState.Of(workspace) = new()
        {
            History = new(history, size),
            Sums = end,
            Paths = (ushort)paths,
            Distinct = 1,
            Dropped = dropped,
        };
        return history + size * (2 * sizeof(ushort) + LaneCount * (IsLong ? sizeof(ushort) : sizeof(byte)));
    }

    /// <summary>The cost of each path.</summary>
    [MethodImpl(Jit.Inline)]
    public static TCost* CostsOf(long workspace) =>
        (TCost*)(IsLong ? LongRows.Of(workspace)->Costs : ListState.Costs(workspace));

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public void Fork(long workspace, int costsOfZero, int costsOfOne, int bits)
    {
        ListState* state = ListState.Of(workspace);
        bool notesDropped = state->StartFork();
        (long zeros, long ones) = (At(workspace, costsOfZero), At(workspace, costsOfOne));
        long dropped =
            IsLong ? ForkLong(workspace, zeros, ones, (T*)At(workspace, bits))
            : IsPruned ? ForkPruned(workspace, zeros, ones, At(workspace, bits))
            : ForkFull(workspace, zeros, ones, (T*)At(workspace, bits));
        state->Distinct = Math.Min((ushort)(2 * state->Distinct), state->Paths);
        if (notesDropped)
        {
            state->Dropped->Note<TCost, TCosts>(CostsOf(workspace), (TCost*)dropped);
        }
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public void Settle(long workspace, int costs) =>
        *(TCosts*)CostsOf(workspace) = *(TCosts*)WholeCosts(workspace, At(workspace, costs), (long)CostsOf(workspace));

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public void Follow(long workspace, int buffer, int count, int entries, int forksAgo)
    {
        ListState* state = ListState.Of(workspace);
        Debug.Assert(At(workspace, buffer + count * entries) <= state->Sums, "A buffer lies past the slots.");
        if (IsLong)
        {
            ushort* longMove = state->History.Since<ushort>(forksAgo, LaneCount);
            if (longMove != null)
            {
                LongMover<T, TSlot>.Run(workspace, longMove, At(workspace, buffer), count, entries);
            }

            return;
        }

        byte* move = state->History.Since<byte>(forksAgo, LaneCount);
        if (move != null)
        {
            Widths<T, TSlot>.RunOnLevel(
                new LaneMover<T, TSlot>(At(workspace, buffer), count, entries, move, state->Paths),
                count
            );
        }
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public void Rebase(long workspace, int table, int count, int entries)
    {
        ListState* state = ListState.Of(workspace);
        if (IsPruned)
        {
            int levels = ByteRebaser<TSlot, TCosts>.Run(At(workspace, table), count, entries, state->Sums);
            state->Levels = Math.Max(state->Levels, (byte)levels);
        }
        else if (sizeof(T) == sizeof(ushort))
        {
            Rebaser<TSlot>.Run(At(workspace, table), count, entries, state->Paths, state->Dropped);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static long At(long workspace, int slot) => workspace + (long)slot * sizeof(TSlot);

    /// <summary>Each of the three forks returns the costs that it has dropped.</summary>
    [MethodImpl(Jit.Inline)]
    private static long ForkFull(long workspace, long zeros, long ones, T* bits)
    {
        if (!TryFill(workspace, (TCost*)zeros, (TCost*)ones, bits))
        {
            Widths<T, TSlot>.RunOnLevel(new FullFork(workspace, (T*)zeros, (T*)ones, bits), 1);
        }

        return ones;
    }

    [MethodImpl(Jit.Inline)]
    private static long ForkPruned(long workspace, long zeros, long ones, long bits)
    {
        ListState* state = ListState.Of(workspace);
        if (state->Paths == 1)
        {
            Widths<ushort, TCosts>.LoopOnLevel(new OnlyPathFork<TCosts>(workspace, zeros, ones, bits), 1);
        }
        else
        {
            byte* move = state->History.AddMove<byte>(LaneCount);
            Widths<ushort, TCosts>.LoopOnLevel(new SortingFork<TCosts>(workspace, zeros, ones, bits, move), 1);
            Widths<ushort, TCosts>.RunOnLevel(
                new LaneMover<ushort, TCosts>(state->Sums, state->Levels, 1, move, state->Paths),
                1
            );
        }

        return ListState.DroppedCosts<TCosts>(workspace);
    }

    [MethodImpl(Jit.Inline)]
    private static long ForkLong(long workspace, long zeros, long ones, T* bits)
    {
        ListState* state = ListState.Of(workspace);
        LongRows* rows = LongRows.Of(workspace);
        TCost* ofZero = (TCost*)WholeCosts(workspace, zeros, rows->Zeros);
        TCost* ofOne = (TCost*)WholeCosts(workspace, ones, rows->Ones);
        ushort* move = TryFill(workspace, ofZero, ofOne, bits)
            ? null
            : new LongFork<T, TCost>(ofZero, ofOne, bits, LaneCount).Run(state, rows);
        if (default(TForking).IsPruned && move != null)
        {
            LongMover<ushort, TCosts>.Run(workspace, move, state->Sums, state->Levels, 1);
        }

        return rows->DroppedCosts;
    }

    /// <summary>While a frame's lanes hold copies, half of each path's take a 0 and half a 1.</summary>
    [MethodImpl(Jit.Inline)]
    private static bool TryFill(long workspace, TCost* zeros, TCost* ones, T* bits)
    {
        int distinct = ListState.Of(workspace)->Distinct;
        bool hasCopies = distinct < ListState.Of(workspace)->Paths;
        for (int lane = 0; hasCopies && lane < LaneCount; lane++)
        {
            long bit = (lane & distinct) != 0 ? -1 : 0;
            CostsOf(workspace)[lane] = bit != 0 ? ones[lane] : zeros[lane];
            bits[lane] = *(T*)&bit;
        }

        return hasCopies;
    }

    /// <summary>A pruned list's bytes get back what the levels have taken off them, in <paramref name="room"/>.</summary>
    [MethodImpl(Jit.Inline)]
    private static long WholeCosts(long workspace, long costs, long room)
    {
        if (!default(TForking).IsPruned)
        {
            return costs;
        }

        Widths<ushort, TCosts>.LoopOnLevel(new AddingSums(ListState.Of(workspace), costs, room), 1);
        return room;
    }

    private readonly struct AddingSums(ListState* state, long bytes, long results) : IVectorJob
    {
        [MethodImpl(Jit.Loop)]
        void IVectorJob.Run<TL, TV>()
        {
            TL lanes = default;
            for (long i = 0; i < sizeof(TCosts); i += lanes.Stride)
            {
                TV sum = SortingFork<TCosts>.SumOfLevels<TL, TV>(state, i);
                lanes.Store(results + i, lanes.Both(sum, lanes.LoadBytes(bytes + i / 2)));
            }
        }
    }

    private readonly struct FullFork(long workspace, T* zeros, T* ones, T* bits) : IPathJob
    {
        [MethodImpl(Jit.Inline)]
        public void RunScalar() => ScalarFork<T, TSlot>.Run(workspace, zeros, ones, bits);

#if NET
        [MethodImpl(Jit.Inline)]
        void IPathJob.Run<TL, TV>()
        {
            // The exact metric spends its time on logarithms, and its costs can be negative.
            if (Costs<T>.AreExact)
            {
                RunScalar();
            }
            else
            {
                VectorFork<T, TSlot, TL, TV>.Run(workspace, (long)zeros, (long)ones, (long)bits);
            }
        }
#endif
    }
}
