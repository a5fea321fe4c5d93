using static System.FormattableString;

namespace MeraGen;

/// <summary>
/// The positions of a code, scored and ranked. The result is the same for both boundaries, and on every machine.
/// </summary>
public sealed class Reliability
{
    private const int DefaultSteps = 256;
    private const double DefaultBound = 1e-3;

    private readonly WideNumber[] odds;
    private readonly ConstructionMethod method;
    private IReadOnlyList<double>? scores;

    internal Reliability(
        Polarization polarization,
        int n,
        int punctured,
        double probability,
        CancellationToken cancellation
    )
    {
        method = polarization is DryRunPolarization ? ConstructionMethod.DryRun : ConstructionMethod.Erasure;
        odds = polarization.Odds(n, punctured, probability, cancellation);
        int[] order = [.. Enumerable.Range(0, n)];
        Array.Sort(order, (a, b) =>
            odds[a].CompareTo(odds[b]) is var comparison and not 0 ? comparison : b.CompareTo(a)
        );
        Order = Array.AsReadOnly(order);
        DesignProbability = probability;
    }

    /// <summary>The erasure or flip probability that the positions were scored at.</summary>
    public double DesignProbability { get; }

    /// <summary>All positions, most reliable first. Of two with equal scores, the higher comes first.</summary>
    public IReadOnlyList<int> Order { get; }

    /// <summary>For each position, the natural logarithm of its erasure probability, or its LLR in a dry run.</summary>
    public IReadOnlyList<double> Scores =>
        scores ??= Array.AsReadOnly(
            Array.ConvertAll(odds, value =>
                method == ConstructionMethod.DryRun ? -value.Log() : Probability(value).Log()
            )
        );

    /// <summary>Scores each position by the exact probability that it is erased, given the earlier ones.</summary>
    /// <param name="family">The circuit.</param>
    /// <param name="n">Codeword bits.</param>
    /// <param name="erasureProbability">The channel's erasure probability, above 0 and below 1.</param>
    public static Reliability Erasure(CodeFamily family, int n, double erasureProbability) =>
        For(
            new()
            {
                Family = family,
                N = n,
                DesignProbability = erasureProbability,
            },
            CancellationToken.None
        );

    /// <summary>
    /// Scores each position by its LLR when a frame of equal LLRs is decoded with every input held at 0.
    /// </summary>
    /// <param name="family">The circuit.</param>
    /// <param name="n">Codeword bits.</param>
    /// <param name="flipProbability">The p in the LLR ln((1 − p)/p), above 0 and below 0.5.</param>
    public static Reliability DryRun(CodeFamily family, int n, double flipProbability) =>
        For(
            new()
            {
                Family = family,
                N = n,
                Construction = ConstructionMethod.DryRun,
                DesignProbability = flipProbability,
            },
            CancellationToken.None
        );

    /// <summary>
    /// The default rule: <see cref="Erasure"/> at the largest m/256 where the best positions' erasure probabilities sum
    /// to at most 0.001.
    /// </summary>
    /// <param name="family">The circuit.</param>
    /// <param name="n">Codeword bits.</param>
    /// <param name="k">Message bits, and those of a CRC.</param>
    public static Reliability Default(CodeFamily family, int n, int k) =>
        For(
            new()
            {
                Family = family,
                N = n,
                K = k,
            },
            CancellationToken.None
        );

    /// <summary>
    /// The positions, ascending, that are frozen when the best <paramref name="k"/> carry the message and its CRC.
    /// </summary>
    public IReadOnlyList<int> Frozen(int k) =>
        k >= 1 && k <= odds.Length
            ? Order.Skip(k).OrderBy(position => position).ToArray()
            : throw new ArgumentOutOfRangeException(
                nameof(k),
                Invariant($"k is {k}; it must be from 1 to {odds.Length}.")
            );

    internal static Reliability For(CodeOptions options, CancellationToken cancellation)
    {
        CodeRules.Require(options);
        return For(options, Puncturing.Choose(options.Family, options.N, cancellation), cancellation);
    }

    internal static Reliability For(CodeOptions options, int punctured, CancellationToken cancellation)
    {
        Polarization polarization =
            options.Construction == ConstructionMethod.DryRun
                ? new DryRunPolarization(options.Family)
                : new ErasurePolarization(options.Family);
        if (options.DesignProbability is { } probability)
        {
            return new(polarization, options.N, punctured, probability, cancellation);
        }

        // The bound grows with the erasure probability, so bisection finds the largest step that meets it.
        int k = CodeRules.PayloadBits(options);
        Reliability? best = null;
        for (int step = DefaultSteps / 2, met = 0; ; step /= 2)
        {
            Reliability trial = new(
                polarization,
                options.N,
                punctured,
                (double)(met + step) / DefaultSteps,
                cancellation
            );
            if (trial.Bound(k) <= DefaultBound)
            {
                (best, met) = (trial, met + step);
            }

            if (step == 1)
            {
                return best ?? trial;
            }
        }
    }

    /// <summary>
    /// The summed failure probabilities of the best positions. For erasures it bounds the frame error rate.
    /// </summary>
    internal double Bound(int k)
    {
        double sum = 0;
        for (int rank = 0; rank < k; rank++)
        {
            sum += FailureProbability(Order[rank]);
        }

        return sum;
    }

    internal double FailureProbability(int position) => Probability(odds[position]).ToProbability();

    private static WideNumber Probability(WideNumber odds) => odds / (odds + WideNumber.From(1));
}
