using System.Runtime.CompilerServices;
using MeraGen.Decoding.Scl;

namespace MeraGen.Decoding.Confidence;

/// <summary>
/// The odds that a decoder has dropped the right path, judged at each fork alone. Unlike <see cref="DroppedOdds"/>,
/// they count on no later frozen position, so they hold under a fade too.
/// </summary>
/// <param name="discount">What the CRC takes off them. At 0, only ties count, which erasures cause.</param>
internal unsafe struct LocalOdds(double discount)
{
    /// <summary>In nats. The exact metric adds the two sides of a tie in different orders.</summary>
    private const double WidestTie = 1e-4;

    /// <summary>The likelihood of all paths over that of the kept ones, less 1.</summary>
    private double excess;
    private bool hasTie;

    /// <summary>Has the list of one frame, in floats or doubles, add its forks.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Attach<TCost>(LocalOdds* odds, DroppedPaths* dropped)
        where TCost : unmanaged
    {
        dropped->Odds = odds;
        dropped->AddOdds = (delegate* <void*, void*, void*, int, int, void>)&AddFork<TCost>;
    }

    /// <summary>The likelihood of some paths over that of one of the given cost.</summary>
    [MethodImpl(Jit.Hot)]
    private static double Likelihood<TCost>(TCost* costs, int paths, double cost)
        where TCost : unmanaged
    {
        double sum = 0;
        for (int path = 0; path < paths; path++)
        {
            sum += PowerOfTwo.Of((float)(cost - PathCost.Of(costs + path)) * PowerOfTwo.BitsPerNat);
        }

        return sum;
    }

    /// <summary>Takes a fork's odds of the dropped paths against the kept ones.</summary>
    [MethodImpl(Jit.Inline)]
    public void Add(double odds, bool isTie)
    {
        excess = Math.Min(excess + odds * (1 + excess), float.MaxValue);
        hasTie |= isTie;
    }

    /// <summary>The odds against a result, if the final paths together are so many times as likely as it.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly double Against(double finalPaths) => Math.Max(excess * finalPaths * discount, hasTie ? 1 : 0);

    [MethodImpl(Jit.Hot)]
    private static void AddFork<TCost>(void* odds, void* kept, void* dropped, int lanes, int checks)
        where TCost : unmanaged
    {
        double best = PathCost.Least((TCost*)kept, lanes);
        double margin = PathCost.Least((TCost*)dropped, lanes) - best;
        if (margin * PowerOfTwo.BitsPerNat < PowerOfTwo.Widest / 2)
        {
            double ofDropped = Likelihood((TCost*)dropped, lanes, best) / Likelihood((TCost*)kept, lanes, best);
            ((LocalOdds*)odds)->Add(ofDropped, margin < WidestTie);
        }
    }
}
