using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tool.Design;

internal enum DesignMethod
{
    Erasure,
    DryRun,
    MonteCarlo,
}

/// <summary>
/// A reliability order, and the summed failure rates of its best positions on <paramref name="Channel"/>.
/// </summary>
internal sealed record Proposal(
    int K,
    IReadOnlyList<int> Order,
    double Probability,
    Channel Channel,
    double Bound,
    long? Frames
);

/// <summary>Ranks a code's positions, and bounds its frame error rate by the sum of their failure rates.</summary>
internal sealed class Designer(
    CodeOptions options,
    DesignMethod method,
    (ChannelKind Kind, double Point)? target,
    long frames,
    long seed,
    int threads,
    CancellationToken cancellation
)
{
    private readonly Lazy<Genie> genie = new(() =>
        Genie.For(options.Family, options.Boundary, options.N, cancellation)
    );
    private readonly int punctured = Puncturing.Choose(options.Family, options.N, cancellation);
    private readonly int crcBits = Crc.Of(options.Crc).Bits;

    public Proposal For(int k)
    {
        (Proposal design, double[] rates) = Rank(k);
        return Bounded(design, rates, k);
    }

    /// <summary>
    /// At a fixed Eb/N0 a lower rate means more noise, so the K that fits depends on the K that is assumed. Going down
    /// from the capacity, the first K that fits its own noise is the largest.
    /// </summary>
    public Proposal Largest(double frameErrorRate)
    {
        (ChannelKind kind, double point) = target ?? throw new UserError("--target-fer needs --channel and --point.");
        int k = options.N - crcBits;
        while (
            k > 1
            && new Channel(kind, point, (double)k / options.N).Capacity
                < (1 - frameErrorRate) * k / options.N - 1.0 / options.N
        )
        {
            k = Math.Min(k - 1, k * 99 / 100 + 1);
        }

        while (k >= 1)
        {
            (Proposal design, double[] rates) = Rank(k);
            double sum = 0;
            int fitting =
                design.Order.TakeWhile(position => (sum += rates[position]) <= frameErrorRate).Count() - crcBits;
            if (fitting >= k || (kind != ChannelKind.Awgn && fitting >= 1))
            {
                // Flips and erasures do not depend on the rate, so this ranking holds for any K.
                return Bounded(design, rates, kind == ChannelKind.Awgn ? k : fitting);
            }

            k = fitting;
        }

        throw new UserError(
            $"No K meets a frame error rate of {frameErrorRate} with N = {options.N} on this channel; "
                + "raise --n or --target-fer."
        );
    }

    private Proposal Bounded(Proposal design, double[] rates, int k) =>
        design with
        {
            K = k,
            Bound = design.Order.Take(k + crcBits).Sum(position => rates[position]),
        };

    private (Proposal Design, double[] Rates) Rank(int k)
    {
        Channel? given = target is var (kind, point) ? new(kind, point, (double)k / options.N) : null;
        Reliability reliability = Score(
            k,
            method == DesignMethod.DryRun ? ConstructionMethod.DryRun : default,
            Probability(given)
        );
        Channel channel = given
            ?? new(
                ChannelKind.Bec,
                (method == DesignMethod.DryRun ? Score(k, default, null) : reliability).DesignProbability,
                (double)k / options.N
            );
        IReadOnlyList<int> order = reliability.Order;
        if (method == DesignMethod.MonteCarlo)
        {
            // The sort is stable, so positions that never failed keep the order that erasures give them.
            double[] measured = genie.Value.Measure(channel, frames, 2 * seed, threads, cancellation);
            order = [.. order.OrderBy(position => measured[position])];
        }

        // Fresh frames, since the positions that were chosen for failing least were partly lucky.
        bool isExact = channel.Kind == ChannelKind.Bec;
        double[] rates = isExact
            ? [.. Score(k, default, channel.Point).Scores.Select(Math.Exp)]
            : genie.Value.Measure(channel, frames, 2 * seed + 1, threads, cancellation);
        return (new(k, order, reliability.DesignProbability, channel, 0, isExact ? null : frames), rates);
    }

    private double? Probability(Channel? channel) =>
        options.DesignProbability ?? (channel is null ? null : Math.Clamp(channel.Bhattacharyya, 1e-9, 1 - 1e-9));

    private Reliability Score(int k, ConstructionMethod construction, double? probability) =>
        Reliability.For(
            new()
            {
                Family = options.Family,
                N = options.N,
                K = k + crcBits,
                Construction = construction,
                DesignProbability = probability,
            },
            punctured,
            cancellation
        );
}
