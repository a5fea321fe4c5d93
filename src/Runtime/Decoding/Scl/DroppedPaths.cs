using System.Numerics;
using System.Runtime.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Scl;

/// <summary>
/// What the paths that a list has dropped could still be worth. The <em>prospect</em> of one is its cost when it was
/// dropped, plus ln 2 for each frozen or CRC bit that it had yet to meet; its odds against a result are e to the
/// result's cost less that. Each lane keeps the best prospect among the paths that it dropped. In a frame with a fade,
/// later checks may tell nothing, so a path's <em>margin</em> counts too: how far it was behind the best path then.
/// </summary>
internal unsafe struct DroppedPaths
{
    private const int Lanes = WorkspaceLayout.MostPaths;

    private fixed float best[Lanes];
    private fixed float nats[Lanes];

    /// <summary>What rebasing has taken off the costs: at each level, and in all.</summary>
    private fixed float offsetsOfLevels[CostRange.ShortLevels * Lanes];
    private fixed float offsets[Lanes];

    /// <summary>A bit at the first lane of each frame with a fade, and there the least margin so far.</summary>
    private uint faded;
    private fixed float narrowest[Lanes];
    private int pathsOfFrame;

    public ForkWalker Forks;

    /// <summary>
    /// Set only for a confidence, which wants the sum of the odds. A call by pointer lets a trimmer remove that code.
    /// The pointer has no type here because Mono 6 overflows its stack on a field that is a function pointer.
    /// </summary>
    public void* AddOdds;
    public void* Odds;

    [MethodImpl(Jit.Inline)]
    public void Start(ForkWalker forks, int paths)
    {
        this = default;
        pathsOfFrame = paths;
        Forks = forks;
        for (int lane = 0; lane < Lanes; lane++)
        {
            best[lane] = float.PositiveInfinity;
        }
    }

    /// <summary>Sets the size of a nat in the costs of a frame's lanes.</summary>
    [MethodImpl(Jit.Inline)]
    public void SetNat(int first, double nat)
    {
        for (int lane = first; lane < Math.Min(first + pathsOfFrame, Lanes); lane++)
        {
            nats[lane] = (float)nat;
        }
    }

    [MethodImpl(Jit.Inline)]
    public void SetFaded(int first, bool hasFade)
    {
        faded |= hasFade ? 1u << first : 0;
        narrowest[first] = float.PositiveInfinity;
    }

    /// <summary>Takes the costs of the extensions that the lanes have kept and dropped at the latest fork.</summary>
    [MethodImpl(Jit.Hot)]
    public void Note<T, TSlot>(T* kept, T* dropped)
        where T : unmanaged
        where TSlot : unmanaged
    {
        int lanes = sizeof(TSlot) / sizeof(T);
        if (Odds != null)
        {
            ((delegate* <void*, void*, void*, int, int, void>)AddOdds)(Odds, kept, dropped, lanes, Forks.ChecksAhead);
        }

        if (faded != 0)
        {
            NoteMargins(kept, dropped);
        }

        // The lanes of a long list take turns in the 32 here.
        for (int first = 0; first < lanes; first += Lanes)
        {
            NoteProspects(dropped + first, Math.Min(lanes, Lanes));
        }
    }

    [MethodImpl(Jit.Hot)]
    private void NoteMargins<T>(T* kept, T* dropped)
        where T : unmanaged
    {
        for (uint left = faded; left != 0; left &= left - 1)
        {
            int first = BitCount.TrailingZeros(left);
            double margin = PathCost.Least(dropped + first, pathsOfFrame) - PathCost.Least(kept + first, pathsOfFrame);
            narrowest[first] = margin < narrowest[first] ? (float)margin : narrowest[first];
        }
    }

    [MethodImpl(Jit.Inline)]
    private void NoteProspects<T>(T* costs, int lanes)
        where T : unmanaged
    {
        float credit = Forks.ChecksAhead * (float)ListStages.NatsPerCheck;
        if (!Vector.IsHardwareAccelerated || lanes * sizeof(T) < Vector<byte>.Count || Costs<T>.AreExact)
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
            if (Costs<T>.AreFloats)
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

    /// <summary>A level of so many sub-circuits has been rebased, by an amount for each lane.</summary>
    public void NoteRebase(int count, ReadOnlySpan<int> amounts)
    {
        int first = CostRange.ShortLevelAt(Circuit.Layers(count)) * Lanes;
        for (int lane = 0; lane < amounts.Length; lane++)
        {
            offsets[lane] += amounts[lane] - offsetsOfLevels[first + lane];
            offsetsOfLevels[first + lane] = amounts[lane];
        }
    }

    /// <summary>Whether a frame whose result has this cost needs no longer list.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly bool AreUnlikely(int first, double cost)
    {
        if ((faded >> first & 1) != 0 && !(narrowest[first] > ListStages.SafeNats * nats[first]))
        {
            return false;
        }

        double least = cost + offsets[first] + ListStages.SafeNats * nats[first];
        for (int lane = first; lane < Math.Min(first + pathsOfFrame, Lanes); lane++)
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
