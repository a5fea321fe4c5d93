namespace MeraGen;

/// <summary>Measures frozen sets of one family and length against the default ones.</summary>
internal sealed class DefaultSetBaseline(CodeFamily family, int n, CancellationToken cancellation)
{
    private const double FarWorse = 20;
    private const double LeastBound = 1e-3;

    /// <summary>
    /// Sets from the other family owe a quarter of their failures or more to positions that no design takes.
    /// </summary>
    private const double UnexplainedShare = 1.0 / 6;

    private static readonly double[] Erasures = [1e-6, 0.02, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99];
    private static readonly double[] Flips = [0.001, 0.02, 0.05, 0.08, 0.11, 0.15, 0.2, 0.24, 0.3, 0.35, 0.4, 0.45];

    private readonly int punctured = Puncturing.Choose(family, n, cancellation);
    private readonly Dictionary<int, Reliability> defaults = [];
    private int[]? bestRanks;

    /// <summary>
    /// The set's bound on the frame error rate over the default set's, on the channel that the default is designed for.
    /// </summary>
    public double Excess(int[] open) =>
        Failures(open, open.Length) / Math.Max(LeastBound, DefaultFor(open.Length).Bound(open.Length));

    /// <summary>
    /// A set for a much better or worse channel does badly on the default's too, but only with positions that such a
    /// design takes.
    /// </summary>
    public bool IsFarWorse(int[] open)
    {
        if (Excess(open) < FarWorse)
        {
            return false;
        }

        int[] ranks = bestRanks ??= BestRanks();
        return Failures(open.Where(position => ranks[position] >= open.Length), open.Length)
            >= UnexplainedShare * Failures(open, open.Length);
    }

    private double Failures(IEnumerable<int> positions, int k) => positions.Sum(DefaultFor(k).FailureProbability);

    private Reliability DefaultFor(int k)
    {
        if (!defaults.TryGetValue(k, out Reliability? reliability))
        {
            CodeOptions options = new()
            {
                Family = family,
                N = n,
                K = k,
            };
            defaults[k] = reliability = Reliability.For(options, punctured, cancellation);
        }

        return reliability;
    }

    /// <summary>For each position, the best rank that either construction gives it on any channel.</summary>
    private int[] BestRanks()
    {
        Polarization erasure = new ErasurePolarization(family);
        Polarization dryRun = new DryRunPolarization(family);
        int[] ranks = [.. Enumerable.Repeat(n, n)];
        (Polarization, double)[] designs = [.. Erasures.Select(p => (erasure, p)), .. Flips.Select(p => (dryRun, p))];
        foreach ((Polarization method, double probability) in designs)
        {
            IReadOnlyList<int> order = new Reliability(method, n, punctured, probability, cancellation).Order;
            for (int rank = 0; rank < n; rank++)
            {
                ranks[order[rank]] = Math.Min(ranks[order[rank]], rank);
            }
        }

        return ranks;
    }
}
