using System.Numerics;
using System.Runtime.CompilerServices;
using MeraGen.Decoding.Scl;

namespace MeraGen.Decoding.LongLists;

/// <summary>
/// Extends each path of a long list by a 0 and by a 1, and keeps the cheapest half in the order of their lanes. It
/// finds the cost that divides them by bisection, so nothing is sorted. The lowest lane wins a tie. A slot spans many
/// vectors, and in this order each vector of a moved buffer comes from only a few neighbouring ones.
/// </summary>
internal readonly unsafe struct LongFork<TBit, TCost>(TCost* zeros, TCost* ones, TBit* bits, int paths)
    where TBit : unmanaged
    where TCost : unmanaged
{
    private static int PerVector
    {
        [MethodImpl(Jit.Inline)]
        get => Vector<TCost>.Count;
    }

    /// <summary>Returns the move, or null if every path has stayed in its lane.</summary>
    [MethodImpl(Jit.Hot)]
    public ushort* Run(ListState* state, LongRows* rows)
    {
        TCost* kept = (TCost*)rows->Costs;
        TCost* others = (TCost*)rows->DroppedCosts;
        (long worstKept, long bestOther) = Divide(kept, others);
        if (worstKept <= bestOther)
        {
            for (int lane = 0; lane < paths; lane++)
            {
                bits[lane] = Bit(CostKey.Of(ones + lane) < CostKey.Of(zeros + lane) ? -1 : 0);
            }

            return null;
        }

        (long limit, int below) = FindLimit(bestOther, worstKept);
        ushort* move = state->History.AddMove<ushort>(paths);
        Cutoff<TCost> cutoff = new(CostKey.ToCost<TCost>(limit), ties: paths - below);
        Keep(cutoff, kept, move);
        if (state->Dropped != null)
        {
            Drop(cutoff, others);
        }

        return move;
    }

    [MethodImpl(Jit.Inline)]
    private static TBit Bit(long mask) => Unsafe.As<long, TBit>(ref mask);

    [MethodImpl(Jit.Inline)]
    private static Vector<TCost> VectorAt(TCost* costs) => Unsafe.ReadUnaligned<Vector<TCost>>(costs);

    /// <summary>
    /// Writes each path's cheaper and dearer extension, and returns the keys of the worst and the best.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private (long WorstKept, long BestOther) Divide(TCost* kept, TCost* others)
    {
        Vector<TCost> worst = Vector.Min(VectorAt(zeros), VectorAt(ones));
        Vector<TCost> best = Vector.Max(VectorAt(zeros), VectorAt(ones));
        for (int lane = 0; lane < paths; lane += PerVector)
        {
            Vector<TCost> cheaper = Vector.Min(VectorAt(zeros + lane), VectorAt(ones + lane));
            Vector<TCost> dearer = Vector.Max(VectorAt(zeros + lane), VectorAt(ones + lane));
            Unsafe.WriteUnaligned(kept + lane, cheaper);
            Unsafe.WriteUnaligned(others + lane, dearer);
            worst = Vector.Max(worst, cheaper);
            best = Vector.Min(best, dearer);
        }

        long worstKey = long.MinValue;
        long bestKey = long.MaxValue;
        for (int lane = 0; lane < PerVector; lane++)
        {
            TCost high = worst[lane];
            TCost low = best[lane];
            worstKey = Math.Max(worstKey, CostKey.Of(&high));
            bestKey = Math.Min(bestKey, CostKey.Of(&low));
        }

        return (worstKey, bestKey);
    }

    /// <summary>
    /// Finds a key that no more extensions lie below than there are paths, and no fewer reach, and says how many do lie
    /// below it.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private (long Limit, int Below) FindLimit(long low, long high)
    {
        int below = CountBelow(low);
        while (low < high && below < paths)
        {
            long middle = high - (long)((ulong)(high - low) / 2);
            int count = CountBelow(middle);
            if (count <= paths)
            {
                (low, below) = (middle, count);
            }
            else
            {
                high = middle - 1;
            }
        }

        return (low, below);
    }

    [MethodImpl(Jit.Hot)]
    private int CountBelow(long key)
    {
        // Each comparison sets all 16-bit parts of its lane.
        Vector<TCost> limit = new(CostKey.ToCost<TCost>(key));
        Vector<short> counts = default;
        for (int lane = 0; lane < paths; lane += PerVector)
        {
            counts -= Vector.AsVectorInt16(Vector.LessThan(VectorAt(zeros + lane), limit));
            counts -= Vector.AsVectorInt16(Vector.LessThan(VectorAt(ones + lane), limit));
        }

        return Vector.Dot(counts, Vector<short>.One) * sizeof(short) / sizeof(TCost);
    }

    [MethodImpl(Jit.Hot)]
    private void Keep(Cutoff<TCost> cutoff, TCost* kept, ushort* move)
    {
        TCost* ofZero = zeros;
        long toOnes = ones - zeros;
        TBit* taken = bits;
        for (nint first = 0; first < paths; first += Cutoff<TCost>.Lanes)
        {
            for (ulong left = cutoff.Survivors(zeros + first, ones + first); left != 0; left &= left - 1)
            {
                int extension = BitCount.TrailingZeros(left);
                nint lane = first + (extension >> 1);
                long bit = -(extension & 1);
                *kept++ = ofZero[lane + (bit & toOnes)];
                *move++ = (ushort)lane;
                *taken++ = Bit(bit);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Drop(Cutoff<TCost> cutoff, TCost* dropped)
    {
        long toOnes = ones - zeros;
        for (nint first = 0; first < paths; first += Cutoff<TCost>.Lanes)
        {
            for (ulong left = ~cutoff.Survivors(zeros + first, ones + first); left != 0; left &= left - 1)
            {
                int extension = BitCount.TrailingZeros(left);
                *dropped++ = zeros[first + (extension >> 1) + (-(extension & 1) & toOnes)];
            }
        }
    }
}
