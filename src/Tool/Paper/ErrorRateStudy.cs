using MeraGen.Tool.Pictures;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tool.Paper;

/// <summary>Measures both families at rate 1/2 on three channels, in the paper's setting and in the default.</summary>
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
            The paper's setting is a dry run and the exact metric; it gives no p, so this uses {DryRunProbability}.
            The default setting is the default frozen set and max-log on bytes.
            A point ends at {study.Limits.Errors} frame errors or {study.Limits.Frames} frames. Bars are 95% intervals.
            """
        );
        int[] sizes = study.Quick ? [256, 1024] : [256, 1024, 8192];
        Pair[] pairs =
        [
            .. from setting in Settings from n in sizes from pair in Measure(study, setting, n) select pair,
        ];
        foreach (ChannelKind channel in Channels)
        {
            Array.ForEach(Settings, setting => Draw(study, pairs, channel, setting));
        }

        double goal = study.Quick ? study.Floor : 1e-3;
        Tabulate(study, pairs, goal);
        JudgeWaterfalls(study, pairs, goal);
        JudgeWrongBits(study, pairs);
    }

    private static CodeOptions OptionsFor(string setting, int n, CodeFamily family)
    {
        CodeOptions options = new() { N = n, Family = family };
        if (setting == "paper")
        {
            options.Construction = ConstructionMethod.DryRun;
            options.DesignProbability = DryRunProbability;
            options.Metric = DecodingMetric.Exact;
        }

        return options;
    }

    private static IEnumerable<Pair> Measure(Study study, string setting, int n)
    {
        (ResultRow[][] mera, ResultRow[][] polar) = Study.ForBoth(OnEachChannel);
        return Channels.Select((channel, index) => new Pair(channel, setting, n, mera[index], polar[index]));

        ResultRow[][] OnEachChannel(CodeFamily family)
        {
            Link link = study.Compile(OptionsFor(setting, n, family));
            return [.. Channels.Select(channel => MeasureCurve(study, link, channel))];
        }
    }

    private static ResultRow[] MeasureCurve(Study study, Link link, ChannelKind channel)
    {
        (double start, double step) = channel switch
        {
            ChannelKind.Bec => (0.48, -0.02),
            ChannelKind.Bsc => (0.1, -0.008),
            _ => (0.5, 0.3),
        };
        bool isSteep = link.Code.N > 1024;
        return study.Curve(link, channel, start, isSteep ? step / 2 : step, study.Floor, study.Limits);
    }

    private static void Draw(Study study, Pair[] pairs, ChannelKind channel, string setting)
    {
        Pair[] shown = Array.FindAll(pairs, pair => pair.Channel == channel && pair.Setting == setting);
        ResultRow[] rows = [.. shown.SelectMany(pair => pair.Mera.Concat(pair.Polar))];
        string title = $"{ErrorRatePlot.ChannelName(channel)}, {setting} setting";
        string noisySide = channel == ChannelKind.Awgn ? "left" : "right";
        study.Figure(
            $"{Names.Of(channel)}-{setting}",
            title,
            $"{title}. Compare each solid MERA curve with the dashed polar one of its colour: "
                + $"the one further {noisySide} bears more noise.",
            columns: 2,
            Enum.GetValues<ErrorRate>().Select(rate => ErrorRatePlot.Draw(rows, rate))
        );
    }

    private static void Tabulate(Study study, Pair[] pairs, double goal)
    {
        study.Text(
            $"The table gives the point at which the frame error rate is {goal}, "
                + "and the share of wrong bits in a failed frame (BER/FER)."
        );
        study.Table(
            ["Channel", "Setting", "N", "MERA", "Polar", "BER/FER, MERA", "BER/FER, polar"],
            pairs.OrderBy(pair => pair.Channel).Select(Cells)
        );

        string[] Cells(Pair pair) =>
            [
                Names.Of(pair.Channel),
                pair.Setting,
                $"{pair.N}",
                $"{pair.Mera.Crossing(goal):G3}",
                $"{pair.Polar.Crossing(goal):G3}",
                $"{pair.Mera.WrongShare():0.00}",
                $"{pair.Polar.WrongShare():0.00}",
            ];
    }

    private static void JudgeWaterfalls(Study study, Pair[] pairs, double goal)
    {
        int better = pairs.Count(pair => pair.MeraBearsMoreNoise(goal));
        study.Judge(
            "MERA corrects more on all three channels",
            better,
            pairs.Length,
            $"A frame error rate of {goal} in more noise in {better} of {pairs.Length} comparisons"
        );

        int steeper = pairs.Count(pair => Span(pair.Mera, 0.1, goal) < Span(pair.Polar, 0.1, goal));
        study.Judge(
            "MERA's waterfall is steeper",
            steeper,
            pairs.Length,
            $"A fall from 0.1 to {goal} over a shorter span in {steeper} of {pairs.Length}"
        );

        ResultRow[][] curves = [.. pairs.Select(pair => pair.Mera), .. pairs.Select(pair => pair.Polar)];
        int falling = curves.Count(curve => KeepsFalling(curve, study.Floor));
        study.Judge(
            "Neither code has an error floor",
            falling,
            curves.Length,
            $"In {falling} of {curves.Length} curves, the decade down to {study.Floor} "
                + "takes less than twice the span of the one before."
        );
    }

    private static void JudgeWrongBits(Study study, Pair[] pairs)
    {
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
            $"At least 0.4 in {nearHalf} of {mera.Length} curves; the bits before the first error are right"
        );
    }

    private static bool KeepsFalling(ResultRow[] curve, double floor)
    {
        double lastDecade = Span(curve, 10 * floor, floor);
        double decadeBefore = Span(curve, Math.Min(0.5, 100 * floor), 10 * floor);
        return lastDecade < 2 * decadeBefore;
    }

    private static double Span(ResultRow[] curve, double high, double low) =>
        Math.Abs(curve.Crossing(high) - curve.Crossing(low));

    private sealed record Pair(ChannelKind Channel, string Setting, int N, ResultRow[] Mera, ResultRow[] Polar)
    {
        /// <summary>More noise is a lower Eb/N0, but a higher probability.</summary>
        public bool MeraBearsMoreNoise(double fer) =>
            Channel == ChannelKind.Awgn
                ? Mera.Crossing(fer) < Polar.Crossing(fer)
                : Mera.Crossing(fer) > Polar.Crossing(fer);
    }
}
