using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Scl;

/// <summary>
/// The paths of a list decoder, with whole costs of <typeparamref name="T"/>. A path stays in its lane until a better
/// one takes it over. Nothing is copied then: the move is noted, and a buffer catches up with all moves when it is next
/// read.
/// </summary>
internal readonly unsafe struct PathList<T, TSlot> : IPathList
    where T : unmanaged
    where TSlot : unmanaged
{
    public bool IsPruned => false;

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public void Fork(long workspace, int costsOfZero, int costsOfOne, int bits)
    {
        ListState* state = ListState.Of(workspace);
        bool notesDropped = state->StartFork();
        if (state->Distinct < state->Paths)
        {
            ScalarFork<T, TSlot>.Fill(
                workspace,
                At(workspace, costsOfZero),
                At(workspace, costsOfOne),
                At(workspace, bits)
            );
        }
        else
        {
            Widths<T, TSlot>.RunOnLevel(
                new ForkJob(workspace, At(workspace, costsOfZero), At(workspace, costsOfOne), At(workspace, bits)),
                1
            );
        }

        // The costs of a 1 have made way for those of the extensions that were passed over.
        if (notesDropped)
        {
            state->Dropped->Note<T, TSlot>((T*)ListState.Costs(workspace), At(workspace, costsOfOne));
        }
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public void Settle(long workspace, int costs) =>
        *(TSlot*)ListState.Costs(workspace) = *(TSlot*)At(workspace, costs);

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public void Follow(long workspace, int buffer, int count, int entries, int forksAgo)
    {
        ListState* state = ListState.Of(workspace);
        byte* move = state->History.Since(forksAgo, sizeof(TSlot) / sizeof(T));
        if (move != null)
        {
            Widths<T, TSlot>.RunOnLevel(
                new LaneMover<T, TSlot>((long)At(workspace, buffer), count, entries, move, state->Paths),
                count
            );
        }
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public void Rebase(long workspace, int table, int count, int entries)
    {
        if (typeof(T) == typeof(ushort))
        {
            ListState* state = ListState.Of(workspace);
            Rebaser<TSlot>.Run((long)At(workspace, table), count, entries, state->Paths, state->Dropped);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static T* At(long workspace, int slot) => (T*)(workspace + (long)slot * sizeof(TSlot));

    private readonly struct ForkJob(long workspace, T* zeros, T* ones, T* bits) : IPathJob
    {
        [MethodImpl(Jit.Inline)]
        public void RunScalar() => ScalarFork<T, TSlot>.Run(workspace, zeros, ones, bits);

#if NET
        [MethodImpl(Jit.Inline)]
        void IPathJob.Run<TL, TV>()
        {
            // The exact metric spends its time on logarithms, and its costs can be negative.
            if (typeof(T) == typeof(double))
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
