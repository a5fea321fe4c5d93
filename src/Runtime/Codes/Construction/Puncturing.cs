namespace MeraGen;

/// <summary>
/// Chooses the N consecutive wires that a code uses, when its circuit has more. Earlier outputs are punctured, and
/// later ones are shortened. Shortening alone can leave a code just above a power of two worse than the shorter code.
/// The choice ignores K and the frozen set, so that one reliability order serves every rate.
/// </summary>
internal static class Puncturing
{
    private const int Candidates = 32;

    /// <summary>The number of punctured wires.</summary>
    public static int Choose(CodeFamily family, int n, CancellationToken cancellation)
    {
        int size = Circuit.SizeFor(n);
        int spare = size - n;
        if (spare == 0)
        {
            return 0;
        }

        double probability = Reliability
            .For(new() { Family = family, N = size / 2 }, 0, cancellation)
            .DesignProbability;
        ErasurePolarization polarization = new(family);
        (int Punctured, double Bound) best = (0, double.PositiveInfinity);
        foreach (
            int punctured in Enumerable
                .Range(0, Candidates)
                .Select(step => Math.Min(spare, (int)((long)step * size / Candidates)))
                .Distinct()
        )
        {
            double bound = new Reliability(polarization, n, punctured, probability, cancellation).Bound(n / 2);
            best = bound < best.Bound ? (punctured, bound) : best;
        }

        return best.Punctured;
    }
}
