using System.Numerics;
using System.Runtime.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Scl;

/// <summary>
/// What the paths that a list has dropped could still be worth. The <em>prospect</em> of one is its cost when it was
/// dropped, plus ln 2 for each frozen or CRC bit that it had yet to meet; its odds against a result are e to the
/// result's cost less that. Each lane keeps the best prospect among the paths that it dropped.
/// </summary>
internal unsafe struct DroppedPaths
{
    private const int Lanes = WorkspaceLayout.MostPaths;

    /// <summary>Lists of 16-bit costs rebase at most so many levels.</summary>
    private const int RebasedLevels = 3;

    private fixed float best[Lanes];
    private fixed float nats[Lanes];

    /// <summary>What rebasing has taken off the costs: at each level, and in all.</summary>
    private fixed float offsetsOfLevels[RebasedLevels * Lanes];
    private fixed float offsets[Lanes];

    public ForkWalker Forks;

    /// <summary>
    /// Set only for a confidence, which wants the sum of the odds. A call by pointer lets a trimmer remove that code.
    /// The pointer has no type here because Mono 6 overflows its stack on a field that is a function pointer.
    /// </summary>
    public void* AddOdds;
    public void* Odds;

    [MethodImpl(Jit.Inline)]
    public void Start(ForkWalker forks)
    {
        this = default;
        Forks = forks;
        for (int lane = 0; lane < Lanes; lane++)
        {
            best[lane] = float.PositiveInfinity;
        }
    }

    /// <summary>Sets the size of a nat in the costs of a frame's lanes.</summary>
    [MethodImpl(Jit.Inline)]
    public void SetNat(int first, int paths, double nat)
    {
        for (int lane = first; lane < first + paths; lane++)
        {
            nats[lane] = (float)nat;
        }
    }

    /// <summary>Takes the cost of the extension that each lane has dropped at the latest fork.</summary>
    [MethodImpl(Jit.Hot)]
    public void Note<T, TSlot>(T* costs)
        where T : unmanaged
        where TSlot : unmanaged
    {
        int lanes = sizeof(TSlot) / sizeof(T);
        if (Odds != null)
        {
            ((delegate* <void*, void*, int, int, void>)AddOdds)(Odds, costs, lanes, Forks.ChecksAhead);
        }

        float credit = Forks.ChecksAhead * (float)ListStages.NatsPerCheck;
        if (!Vector.IsHardwareAccelerated || sizeof(TSlot) < Vector<byte>.Count || typeof(T) == typeof(double))
        {
            for (int lane = 0; lane < lanes; lane++)
            {
                float prospect = (float)PathCost.Of(costs + lane) + (offsets[lane] + credit * nats[lane]);
                best[lane] = prospect < best[lane] ? prospect : best[lane];
            }

            return;
        }

        for (int lane = 0; lane < lanes; lane += Vector<T>.Count)
        {
            if (typeof(T) == typeof(float))
            {
                Note(lane, Unsafe.ReadUnaligned<Vector<float>>(costs + lane), credit);
                continue;
            }

            Vector.Widen(
                Unsafe.ReadUnaligned<Vector<ushort>>(costs + lane),
                out Vector<uint> low,
                out Vector<uint> high
            );
            Note(lane, Vector.ConvertToSingle(Vector.AsVectorInt32(low)), credit);
            Note(lane + Vector<float>.Count, Vector.ConvertToSingle(Vector.AsVectorInt32(high)), credit);
        }
    }

    /// <summary>The lanes of a long list take turns in the 32 here.</summary>
    [MethodImpl(Jit.Hot)]
    public void NoteOfLongList<T>(T* costs, int paths)
        where T : unmanaged
    {
        for (T* part = costs; part < costs + paths; part += Lanes)
        {
            if (typeof(T) == typeof(ushort))
            {
                Note<T, B64>(part);
            }
            else if (typeof(T) == typeof(float))
            {
                Note<T, B128>(part);
            }
            else
            {
                Note<T, B256>(part);
            }
        }
    }

    /// <summary>A level of so many sub-circuits has been rebased, by an amount for each lane.</summary>
    public void NoteRebase(int count, ReadOnlySpan<int> amounts)
    {
        // The levels lie two apart.
        int first = Circuit.Layers(count) / 2 % RebasedLevels * Lanes;
        for (int lane = 0; lane < amounts.Length; lane++)
        {
            offsets[lane] += amounts[lane] - offsetsOfLevels[first + lane];
            offsetsOfLevels[first + lane] = amounts[lane];
        }
    }

    /// <summary>A cost in the lanes of a frame, in the nats that its LLRs seem to have.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly double InNats(int first, double cost) => (cost + offsets[first]) / nats[first];

    /// <summary>Whether a frame whose result has this cost needs no longer list.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly bool AreUnlikely(int first, int paths, double cost)
    {
        double least = cost + offsets[first] + ListStages.SafeNats * nats[first];
        for (int lane = first; lane < Math.Min(first + paths, Lanes); lane++)
        {
            if (!(best[lane] > least))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Jit.Inline)]
    private static ref Vector<float> VectorAt(ref float first) => ref Unsafe.As<float, Vector<float>>(ref first);

    [MethodImpl(Jit.Inline)]
    private void Note(int lane, Vector<float> costs, float credit)
    {
        Vector<float> prospects = costs + (VectorAt(ref offsets[lane]) + credit * VectorAt(ref nats[lane]));
        ref Vector<float> least = ref VectorAt(ref best[lane]);
        least = Vector.ConditionalSelect(Vector.LessThan(prospects, least), prospects, least);
    }
}
