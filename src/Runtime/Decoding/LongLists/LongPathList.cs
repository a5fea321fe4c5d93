using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Scl;
using MeraGen.Lanes;

namespace MeraGen.Decoding.LongLists;

/// <summary>
/// The paths of a list of more than 32, for the same generated steps as a short one. Its slots span many vectors, so
/// a path cannot take just any lane cheaply. Each fork keeps the survivors in order instead, and a vector of them then
/// comes from only a few neighbouring ones.
/// </summary>
/// <typeparam name="T">A table entry.</typeparam>
/// <typeparam name="TSlot">A slot of table entries.</typeparam>
/// <typeparam name="TCost">A path metric: 16 bits for tables of bytes, and otherwise an entry.</typeparam>
/// <typeparam name="TCosts">A slot of path metrics.</typeparam>
internal readonly unsafe struct LongPathList<T, TSlot, TCost, TCosts> : IPathList
    where T : unmanaged
    where TSlot : unmanaged
    where TCost : unmanaged
    where TCosts : unmanaged
{
    public bool IsPruned
    {
        [MethodImpl(Jit.Inline)]
        get => typeof(T) == typeof(byte);
    }

    private static int Paths
    {
        [MethodImpl(Jit.Inline)]
        get => sizeof(TSlot) / sizeof(T);
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public void Fork(long workspace, int costsOfZero, int costsOfOne, int bits)
    {
        LongListState* state = LongListState.Of(workspace);
        state->History.NoteFork();
        if (state->Dropped != null)
        {
            state->Dropped->Forks.Next();
        }

        LongFork<T, TCost> fork = new(
            (TCost*)WholeCosts(state, At(workspace, costsOfZero), state->Zeros),
            (TCost*)WholeCosts(state, At(workspace, costsOfOne), state->Ones),
            (T*)At(workspace, bits),
            Paths
        );
        if (state->Distinct < Paths)
        {
            fork.Fill(state);
            return;
        }

        ushort* move = fork.Run(state);
        if (IsPruned && move != null)
        {
            LongMover<ushort, TCosts>.Run(state, move, state->Sums, state->Levels, 1);
        }

        if (state->Dropped != null)
        {
            state->Dropped->Note<TCost, TCosts>((TCost*)state->Costs, (TCost*)state->DroppedCosts);
        }
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public void Settle(long workspace, int costs)
    {
        LongListState* state = LongListState.Of(workspace);
        *(TCosts*)state->Costs = *(TCosts*)WholeCosts(state, At(workspace, costs), state->Zeros);
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public void Follow(long workspace, int buffer, int count, int entries, int forksAgo)
    {
        LongListState* state = LongListState.Of(workspace);
        ushort* move = state->History.Since(forksAgo, Paths);
        if (move != null)
        {
            LongMover<T, TSlot>.Run(state, move, At(workspace, buffer), count, entries);
        }
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public void Rebase(long workspace, int table, int count, int entries)
    {
        LongListState* state = LongListState.Of(workspace);
        if (IsPruned)
        {
            int levels = ByteRebaser<TSlot, TCosts>.Run(At(workspace, table), count, entries, state->Sums);
            state->Levels = Math.Max(state->Levels, levels);
        }
        else if (typeof(T) == typeof(ushort))
        {
            Rebaser<TSlot>.Run(At(workspace, table), count, entries, Paths, state->Dropped);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static long At(long workspace, int slot) => workspace + (long)slot * sizeof(TSlot);

    /// <summary>Bytes get back what the levels have taken off them, in <paramref name="room"/>.</summary>
    [MethodImpl(Jit.Inline)]
    private static long WholeCosts(LongListState* state, long costs, long room)
    {
        if (typeof(T) != typeof(byte))
        {
            return costs;
        }

        Widths<ushort, TCosts>.RunWidest(new AddingSums(costs, state->Sums, state->Levels, room));
        return room;
    }

    private readonly struct AddingSums(long bytes, long sums, int levels, long results) : IVectorJob
    {
        [MethodImpl(Jit.Loop)]
        void IVectorJob.Run<TL, TV>()
        {
            TL lanes = default;
            for (long i = 0; i < sizeof(TCosts); i += lanes.Stride)
            {
                TV sum = lanes.LoadBytes(bytes + i / 2);
                for (int level = 0; level < levels; level++)
                {
                    sum = lanes.Both(sum, lanes.Load(sums + level * sizeof(TCosts) + i));
                }

                lanes.Store(results + i, sum);
            }
        }
    }
}
