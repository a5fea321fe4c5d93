using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Scl;

/// <summary>
/// The paths of a pruned list, whose tables are bytes. Those cannot hold a path's whole cost, so at every third level
/// each table gives up its least entry, and the level keeps their sum for each path. A fork adds the sums back, in 16
/// bits: <typeparamref name="TCosts"/> is twice <typeparamref name="TSlot"/>.
/// </summary>
internal readonly unsafe struct BytePathList<TSlot, TCosts> : IPathList
    where TSlot : unmanaged
    where TCosts : unmanaged
{
    /// <summary>The levels of 4, 32, 256 and 2048 sub-circuits.</summary>
    private const int MostLevels = 4;

    public bool IsPruned => true;

    /// <summary>
    /// The sums, and then the least entries of one level. Any list's workspace has room, since it is made for wider
    /// values than bytes.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static int ScratchBytes(int size) => MostLevels * sizeof(TCosts) + size / 4 * sizeof(TSlot);

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public void Fork(long workspace, int costsOfZero, int costsOfOne, int bits)
    {
        ListState* state = ListState.Of(workspace);
        bool notesDropped = state->StartFork();
        long zeros = At(workspace, costsOfZero);
        long ones = At(workspace, costsOfOne);
        if (state->Paths == 1)
        {
            Widths<ushort, TCosts>.LoopOnLevel(new Deciding(workspace, zeros, ones, At(workspace, bits)), 1);
        }
        else
        {
            byte* move = state->History.AddMove(sizeof(TSlot));
            Widths<ushort, TCosts>.LoopOnLevel(
                new SortingFork<TCosts>(workspace, zeros, ones, At(workspace, bits), move),
                1
            );
            Widths<ushort, TCosts>.RunOnLevel(
                new LaneMover<ushort, TCosts>(state->Sums, state->Levels, 1, move, state->Paths),
                1
            );
            state->Distinct = Math.Min((byte)(2 * state->Distinct), state->Paths);
        }

        if (notesDropped)
        {
            state->Dropped->Note<ushort, TCosts>((ushort*)ListState.DroppedCosts<TCosts>(workspace));
        }
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public void Settle(long workspace, int costs)
    {
        ListState* state = ListState.Of(workspace);
        for (int lane = 0; lane < sizeof(TSlot); lane++)
        {
            long sum = SortingFork<TCosts>.SumOfLevels<ScalarLanes<ushort, TCosts>, long>(state, lane * sizeof(ushort));
            ((ushort*)ListState.Costs(workspace))[lane] = (ushort)
                Math.Min(sum + ((byte*)At(workspace, costs))[lane], ushort.MaxValue);
        }
    }

    [MethodImpl(Jit.Inline)]
    public void Follow(long workspace, int buffer, int count, int entries, int forksAgo) =>
        default(PathList<byte, TSlot>).Follow(workspace, buffer, count, entries, forksAgo);

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public void Rebase(long workspace, int table, int count, int entries)
    {
        ListState* state = ListState.Of(workspace);
        int level = count switch
        {
            <= 4 => 0,
            <= 32 => 1,
            <= 256 => 2,
            _ => 3,
        };
        state->Levels = Math.Max(state->Levels, (byte)(level + 1));
        long least = state->Sums + MostLevels * sizeof(TCosts);
        Widths<byte, TSlot>.LoopOnLevel(new TakingLeast(At(workspace, table), count, entries, least), count);
        Widths<ushort, TCosts>.LoopOnLevel(new Summing(least, count, state->Sums + level * sizeof(TCosts)), 1);
    }

    [MethodImpl(Jit.Inline)]
    private static long At(long workspace, int slot) => workspace + (long)slot * sizeof(TSlot);

    /// <summary>The fork of a frame's only path, which never moves.</summary>
    private readonly struct Deciding(long workspace, long zeros, long ones, long bits) : IVectorJob
    {
        [MethodImpl(Jit.Inline)]
        void IVectorJob.Run<TL, TV>()
        {
            TL lanes = default;
            for (long i = 0; i < sizeof(TCosts); i += lanes.Stride)
            {
                TV sum = SortingFork<TCosts>.SumOfLevels<TL, TV>(ListState.Of(workspace), i);
                TV zero = lanes.LoadBytes(zeros + i / 2);
                TV one = lanes.LoadBytes(ones + i / 2);
                lanes.StoreBytes(bits + i / 2, lanes.Beats(one, zero));
                lanes.Store(ListState.Costs(workspace) + i, lanes.Both(sum, lanes.Either(zero, one)));
                lanes.Store(ListState.DroppedCosts<TCosts>(workspace) + i, lanes.Both(sum, lanes.Max(zero, one)));
            }
        }
    }

    private readonly struct TakingLeast(long tables, int count, int entries, long results) : IVectorJob
    {
        [MethodImpl(Jit.Inline)]
        void IVectorJob.Run<TL, TV>()
        {
            TL lanes = default;
            long step = lanes.Stride;
            long table = tables;
            long end = results + (long)count * sizeof(TSlot);
            for (long result = results; result < end; result += step, table += entries * step)
            {
                if (entries == 8)
                {
                    lanes.Store(result, OfEight<TL, TV>(table));
                    continue;
                }

                TV least = lanes.Load(table);
                for (int entry = 1; entry < entries; entry++)
                {
                    least = lanes.Either(least, lanes.Load(table + entry * step));
                }

                for (int entry = 0; entry < entries; entry++)
                {
                    lanes.Store(table + entry * step, lanes.Normalize(lanes.Load(table + entry * step), least));
                }

                lanes.Store(result, least);
            }
        }

        /// <summary>Nearly every MERA table has eight entries, which stay in registers.</summary>
        [MethodImpl(Jit.Inline)]
        private static TV OfEight<TL, TV>(long table)
            where TL : struct, IArithmetic<TV>
            where TV : struct
        {
            TL o = default;
            long step = o.Stride;
            TV a = o.Load(table);
            TV b = o.Load(table + step);
            TV c = o.Load(table + 2 * step);
            TV d = o.Load(table + 3 * step);
            TV e = o.Load(table + 4 * step);
            TV f = o.Load(table + 5 * step);
            TV g = o.Load(table + 6 * step);
            TV h = o.Load(table + 7 * step);
            TV least = o.Either(o.Either(o.Either(a, b), o.Either(c, d)), o.Either(o.Either(e, f), o.Either(g, h)));
            o.Store(table, o.Normalize(a, least));
            o.Store(table + step, o.Normalize(b, least));
            o.Store(table + 2 * step, o.Normalize(c, least));
            o.Store(table + 3 * step, o.Normalize(d, least));
            o.Store(table + 4 * step, o.Normalize(e, least));
            o.Store(table + 5 * step, o.Normalize(f, least));
            o.Store(table + 6 * step, o.Normalize(g, least));
            o.Store(table + 7 * step, o.Normalize(h, least));
            return least;
        }
    }

    private readonly struct Summing(long values, int count, long sums) : IVectorJob
    {
        [MethodImpl(Jit.Inline)]
        void IVectorJob.Run<TL, TV>()
        {
            TL lanes = default;
            for (long i = 0; i < sizeof(TCosts); i += lanes.Stride)
            {
                TV sum = default;
                long first = values + i / 2;
                long end = first + (long)count * sizeof(TSlot);
                for (long address = first; address < end; address += 2 * sizeof(TSlot))
                {
                    TV pair = lanes.BothOutputs(lanes.LoadBytes(address), lanes.LoadBytes(address + sizeof(TSlot)));
                    sum = lanes.Both(sum, pair);
                }

                lanes.Store(sums + i, sum);
            }
        }
    }
}
