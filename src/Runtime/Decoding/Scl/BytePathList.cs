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
    public bool IsPruned => true;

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
            state->Dropped->Note<ushort, TCosts>(
                (ushort*)ListState.Costs(workspace),
                (ushort*)ListState.DroppedCosts<TCosts>(workspace)
            );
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
        int levels = ByteRebaser<TSlot, TCosts>.Run(At(workspace, table), count, entries, state->Sums);
        state->Levels = Math.Max(state->Levels, (byte)levels);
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
}
