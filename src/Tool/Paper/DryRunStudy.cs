using System.Xml.Linq;
using MeraGen.Tool.Pictures;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tool.Paper;

internal static class DryRunStudy
{
    private const int N = 1024;

    private static readonly (ChannelKind Channel, double Point)[] Points =
    [
        (ChannelKind.Bsc, 0.055),
        (ChannelKind.Awgn, 2.5),
    ];

    public static void Run(Study study)
    {
        study.Section(
            "The dry run",
            "The frame error rate of (1024, 512) under max-log, by the dry run's p. The level lines are the default frozen sets."
        );
        double[] probabilities = study.Quick
            ? [0.055, 0.11, 0.24, 0.3]
            : [0.055, 0.11, 0.16, 0.2, 0.22, 0.24, 0.26, 0.28, 0.3, 0.35];
        Chart[] charts =
        [
            .. Points.Select(point => new Chart(
                $"{ErrorRatePlot.ChannelName(point.Channel)} at {point.Point}{(point.Channel == ChannelKind.Awgn ? " dB" : "")}",
                "The dry run's p",
                "Frame error rate",
                logarithmic: true
            )),
        ];
        Dictionary<CodeFamily, (double[] Default, double[][] DryRuns)> rates = [];
        foreach (CodeFamily family in Study.Families)
        {
            double[] standard = Measure(study, new() { N = N, Family = family });
            double[][] dryRuns =
            [
                .. probabilities.Select(p =>
                    Measure(
                        study,
                        new()
                        {
                            N = N,
                            Family = family,
                            Construction = ConstructionMethod.DryRun,
                            DesignProbability = p,
                        }
                    )
                ),
            ];
            rates[family] = (standard, dryRuns);
            foreach ((int index, Chart chart) in charts.Index())
            {
                chart
                    .Line(
                        CurveLabels.Of(family),
                        (int)family,
                        family,
                        probabilities.Zip(dryRuns, (p, rate) => (p, rate[index])),
                        markers: true
                    )
                    .Line(
                        null,
                        (int)family,
                        family,
                        [(probabilities[0], standard[index]), (probabilities[^1], standard[index])]
                    );
                (chart.Y.Minimum, chart.Y.Maximum) = (1e-3, 1.2);
            }
        }

        study.Figure(
            "dry-run",
            "The frame error rate by the dry run's p",
            2,
            charts.Select(XElement (chart) => chart.Draw())
        );
        (double[] byDefault, double[][] mera) = rates[CodeFamily.Mera];
        double[] best =
        [
            .. Enumerable.Range(0, Points.Length).Select(index => mera.Min(rate => rate[index]) / byDefault[index]),
        ];
        study.Judge(
            "The dry run is adequate, and a tailored set only slightly better",
            best.All(ratio => ratio < 1.5),
            $"At its best p, MERA (1024, 512) loses {best[0]:0.0} times as many frames to bit flips as the default set does, and {best[1]:0.0} times to Gaussian noise; 1.5 would count as slight. At the channel's own flip probability it loses {mera[0][0] / byDefault[0]:0} times as many."
        );

        double byErasure = Measure(study, new() { N = N, DesignProbability = 0.5 })[0];
        int wins = mera.Count(rate => rate[0] < byErasure);
        study.Judge(
            "On bit flips, the dry run beats the set for 50% erasure",
            wins,
            mera.Length,
            $"It does for {wins} of the {mera.Length} values of p tried. That set loses {ResultWriter.Rate(byErasure)} of the frames."
        );
    }

    private static double[] Measure(Study study, CodeOptions options)
    {
        Link link = study.Compile(options);
        return
        [
            .. Points.Select(point =>
                study
                    .Measure(link, point.Channel, point.Point, study.Quick ? new(100, 100_000) : new(1000, 1_000_000))
                    .Counts.Fer
            ),
        ];
    }
}
