using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
#endif

namespace MeraGen.Decoding.LongLists;

/// <summary>
/// Goes through a fork's extensions in the order of their lanes. Those that cost less than the limit survive, and so do
/// the first <paramref name="ties"/> that equal it.
/// </summary>
internal unsafe struct Cutoff<TCost>(TCost limit, int ties)
    where TCost : unmanaged
{
    public const int Lanes = 32;

    private int tiesLeft = ties;

    /// <summary>For each of the next lanes, a bit for whether its 0 survives, and then one for its 1.</summary>
    [MethodImpl(Jit.Inline)]
    public ulong Survivors(TCost* zeros, TCost* ones)
    {
        (uint zerosBelow, uint zerosTied) = Compare(zeros, limit);
        (uint onesBelow, uint onesTied) = Compare(ones, limit);
        ulong tied = BitCount.Spread(zerosTied) | BitCount.Spread(onesTied) << 1;
        ulong refused = 0;
        if (BitCount.Of(tied) <= tiesLeft)
        {
            tiesLeft -= BitCount.Of(tied);
        }
        else
        {
            for (refused = tied; tiesLeft > 0; tiesLeft--)
            {
                refused &= refused - 1;
            }
        }

        return BitCount.Spread(zerosBelow) | BitCount.Spread(onesBelow) << 1 | tied ^ refused;
    }

    [MethodImpl(Jit.Inline)]
    private static (uint Below, uint Tied) Compare(TCost* costs, TCost limit)
    {
        uint below = 0;
        uint tied = 0;
#if NET
        if (Vector128.IsHardwareAccelerated)
        {
            Vector128<TCost> limits = Vector128.Create(limit);
            for (int lane = 0; lane < Lanes; lane += Vector128<TCost>.Count)
            {
                Vector128<TCost> some = Vector128.Load(costs + lane);
                below |= Vector128.LessThan(some, limits).ExtractMostSignificantBits() << lane;
                tied |= Vector128.Equals(some, limits).ExtractMostSignificantBits() << lane;
            }

            return (below, tied);
        }
#endif
        TCost copy = limit;
        long limitKey = CostKey.Of(&copy);
        for (int lane = 0; lane < Lanes; lane++)
        {
            long key = CostKey.Of(costs + lane);
            below |= (key < limitKey ? 1u : 0) << lane;
            tied |= (key == limitKey ? 1u : 0) << lane;
        }

        return (below, tied);
    }
}
