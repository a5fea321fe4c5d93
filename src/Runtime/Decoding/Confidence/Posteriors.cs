using System.Runtime.CompilerServices;

namespace MeraGen.Decoding.Confidence;

/// <summary>
/// Sums the likelihoods of codewords into an a-posteriori LLR for each bit. docs/decoding.md defines them. Until the
/// end, <paramref name="values"/> has for each bit −ln of the odds of the codewords that differ there from the best.
/// </summary>
internal ref struct Posteriors(ReadOnlySpan<float> llrs, ReadOnlySpan<byte> best, Span<float> values)
{
    /// <summary>A term that is so many nats behind another changes no float.</summary>
    private const double Negligible = 20;

    private readonly ReadOnlySpan<float> llrs = llrs;
    private readonly ReadOnlySpan<byte> best = best;
    private readonly Span<float> values = Cleared(values);

    /// <summary>The likelihood of the best and all its rivals so far, over that of the best.</summary>
    public double Total { get; private set; } = 1;

    /// <summary>The sum of the magnitudes of the LLRs that a codeword contradicts.</summary>
    [MethodImpl(Jit.Hot)]
    public static double CostOf(ReadOnlySpan<byte> codeword, ReadOnlySpan<float> llrs)
    {
        double cost = 0;
        for (int i = 0; i < llrs.Length; i++)
        {
            cost += Math.Max(0, -Support(codeword, llrs, i));
        }

        return cost;
    }

    [MethodImpl(Jit.Hot)]
    public void AddRival(ReadOnlySpan<byte> codeword)
    {
        double behind = 0;
        for (int i = NextDifference(codeword, 0); i >= 0; i = NextDifference(codeword, i + 1))
        {
            behind += Support(best, llrs, i);
        }

        // The list ranks in floats, which at a huge scale can miss a better path by many nats.
        behind = Math.Max(behind, -1);
        Total += Math.Exp(-behind);
        for (int i = NextDifference(codeword, 0); i >= 0; i = NextDifference(codeword, i + 1))
        {
            values[i] = (float)Either(values[i], behind);
        }
    }

    /// <summary>Shares the odds of the paths that were dropped by the channel's own belief, and writes the LLRs.</summary>
    [MethodImpl(Jit.Hot)]
    public readonly void Finish(double droppedOdds)
    {
        double dropped = -Math.Log(droppedOdds);
        for (int i = 0; i < values.Length; i++)
        {
            double support = Support(best, llrs, i);
            double alike = dropped - Either(0, support);
            double ofSame = Either(-Math.Log(Math.Max(1, Total - Math.Exp(-values[i]))), alike);
            double ofOther = Either(values[i], alike + support);
            values[i] = (float)(PackedBits.Get(best, i) ? ofSame - ofOther : ofOther - ofSame);
        }
    }

    private static Span<float> Cleared(Span<float> costs)
    {
        costs.Fill(float.PositiveInfinity);
        return costs;
    }

    /// <summary>An LLR, positive if it agrees with the codeword. NaN is an erasure, and infinity the largest float.</summary>
    [MethodImpl(Jit.Inline)]
    private static double Support(ReadOnlySpan<byte> codeword, ReadOnlySpan<float> llrs, int i)
    {
        float llr = llrs[i];
        double finite =
            float.IsNaN(llr) ? 0
            : float.IsInfinity(llr) ? Math.Sign(llr) * float.MaxValue
            : llr;
        return finite * (1 - 2 * PackedBits.Bit(codeword, i));
    }

    /// <summary>The cost of either of two events: −ln(e^−a + e^−b).</summary>
    [MethodImpl(Jit.Inline)]
    private static double Either(double a, double b)
    {
        double gap = Math.Abs(a - b);
        return Math.Min(a, b) - (gap < Negligible ? Math.Log(1 + Math.Exp(-gap)) : 0);
    }

    /// <summary>The first bit from a start on in which a codeword differs from the best, or −1.</summary>
    [MethodImpl(Jit.Inline)]
    private readonly int NextDifference(ReadOnlySpan<byte> codeword, int start)
    {
        for (int i = start; i < values.Length; i = (i | 7) + 1)
        {
            int differing = (codeword[i / 8] ^ best[i / 8]) >> i % 8;
            if (differing != 0)
            {
                return i + BitCount.TrailingZeros((uint)differing);
            }
        }

        return -1;
    }
}
