using MeraGen.Tool.Pictures;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tool.Paper;

internal static class ErrorRateStudy
{
    /// <summary>The paper does not give its p. The dry-run study shows how others do at N = 1024.</summary>
    public const double DryRunProbability = 0.24;

    private static readonly string[] Settings = ["paper", "default"];
    private static readonly ChannelKind[] Channels = [ChannelKind.Bec, ChannelKind.Bsc, ChannelKind.Awgn];

    public static void Run(Study study)
    {
        study.Section(
            "Error rates at rate 1/2",
            $"""
            The paper's setting is a dry run and the exact metric; it gives no p, so this uses {DryRunProbability}. The default setting is the default frozen
            set and max-log on bytes. A point ends at {study.Limits.Errors} frame errors or {study.Limits.Frames} frames. Bars are 95% intervals, and a triangle is the upper limit of a point without errors.
            """
        );
        int[] sizes = study.Quick ? [256, 1024] : [256, 1024, 8192];
        Dictionary<(string Setting, ChannelKind Channel, int N, CodeFamily Family), ResultRow[]> curves = [];
        foreach (
            (string setting, int n, CodeFamily family) in from setting in Settings
            from n in sizes
            from family in Study.Families
            select (setting, n, family)
        )
        {
            Link link = study.Compile(
                setting == "paper"
                    ? new()
                    {
                        N = n,
                        Family = family,
                        Construction = ConstructionMethod.DryRun,
                        DesignProbability = DryRunProbability,
                        Metric = DecodingMetric.Exact,
                    }
                    : new() { N = n, Family = family }
            );
            foreach (ChannelKind channel in Channels)
            {
                (double start, double step) = channel switch
                {
                    ChannelKind.Bec => (0.48, -0.02),
                    ChannelKind.Bsc => (0.1, -0.008),
                    _ => (0.5, 0.3),
                };
                curves[(setting, channel, n, family)] = study.Curve(
                    link,
                    channel,
                    start,
                    n > 1024 ? step / 2 : step,
                    study.Floor,
                    study.Limits
                );
            }
        }

        foreach (
            (ChannelKind channel, string setting) in from channel in Channels
            from setting in Settings
            select (channel, setting)
        )
        {
            ResultRow[] rows =
            [
                .. curves
                    .Where(curve => curve.Key.Setting == setting && curve.Key.Channel == channel)
                    .SelectMany(curve => curve.Value),
            ];
            study.Figure(
                $"{Names.Of(channel)}-{setting}",
                $"{ErrorRatePlot.ChannelName(channel)}, {setting} setting",
                2,
                Enum.GetValues<ErrorRate>().Select(rate => ErrorRatePlot.Draw(rows, rate))
            );
        }

        var pairs = curves
            .Where(curve => curve.Key.Family == CodeFamily.Mera)
            .OrderBy(curve => curve.Key.Channel)
            .Select(curve =>
                (curve.Key, Mera: curve.Value, Polar: curves[curve.Key with { Family = CodeFamily.Polar }])
            )
            .ToArray();
        double low = study.Quick ? study.Floor : 1e-3;
        study.Text(
            $"The point at which the frame error rate is {low}, and the share of wrong bits in a failed frame (BER/FER):"
        );
        study.Table(
            ["Channel", "Setting", "N", "MERA", "Polar", "BER/FER, MERA", "BER/FER, polar"],
            pairs.Select(pair =>
                new[]
                {
                    Names.Of(pair.Key.Channel),
                    pair.Key.Setting,
                    $"{pair.Key.N}",
                    $"{pair.Mera.Crossing(low):G3}",
                    $"{pair.Polar.Crossing(low):G3}",
                    $"{pair.Mera.WrongShare():0.00}",
                    $"{pair.Polar.WrongShare():0.00}",
                }
            )
        );

        int better = pairs.Count(pair =>
            (pair.Polar.Crossing(low) - pair.Mera.Crossing(low)) * (pair.Key.Channel == ChannelKind.Awgn ? 1 : -1) > 0
        );
        study.Judge(
            "MERA corrects more on all three channels",
            better,
            pairs.Length,
            $"It reaches a frame error rate of {low} in more noise in {better} of {pairs.Length} comparisons."
        );
        int steeper = pairs.Count(pair => Width(pair.Mera, 0.1, low) < Width(pair.Polar, 0.1, low));
        study.Judge(
            "MERA's waterfall is steeper",
            steeper,
            pairs.Length,
            $"It falls from 0.1 to {low} over a shorter span in {steeper} of {pairs.Length}."
        );
        int falling = curves.Values.Count(curve =>
            Width(curve, 10 * study.Floor, study.Floor)
            < 2 * Width(curve, Math.Min(0.5, 100 * study.Floor), 10 * study.Floor)
        );
        study.Judge(
            "Neither code has an error floor",
            falling,
            curves.Count,
            $"In {falling} of {curves.Count} curves, the decade down to {study.Floor} takes less than twice the span of the one before."
        );

        double[] mera = [.. pairs.Select(pair => pair.Mera.WrongShare())];
        double[] polar = [.. pairs.Select(pair => pair.Polar.WrongShare())];
        study.Judge(
            "A failed MERA frame has more wrong bits than a polar one",
            mera.Zip(polar).Count(shares => shares.First > shares.Second),
            mera.Length,
            $"BER/FER is {mera.Min():0.00} to {mera.Max():0.00}, against {polar.Min():0.00} to {polar.Max():0.00}."
        );
        int nearHalf = mera.Count(share => share >= 0.4);
        study.Judge(
            "MERA's BER/FER is close to one half",
            nearHalf,
            mera.Length,
            $"It is at least 0.4 in {nearHalf} of {mera.Length} curves; the bits before the first error are right."
        );
    }

    private static double Width(ResultRow[] curve, double high, double low) =>
        Math.Abs(curve.Crossing(high) - curve.Crossing(low));
}
