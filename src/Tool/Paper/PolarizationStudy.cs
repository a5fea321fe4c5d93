using MathNet.Numerics;
using MeraGen.Tool.Design;
using MeraGen.Tool.Pictures;
using MeraGen.Tool.Results;
using OxyPlot;

namespace MeraGen.Tool.Paper;

internal static class PolarizationStudy
{
    private const int N = 1024;
    private const double Erasure = 0.5;
    private const double ScalingRate = 0.35;

    public static void Run(Study study)
    {
        Reliability[] exact = [.. Study.Families.Select(family => Reliability.Erasure(family, N, Erasure))];
        study.Section(
            "Polarization",
            "The exact erasure probability of each of 1024 positions at 50% erasure, and the bound on the frame error rate that their sum gives."
        );
        DrawPolarization(study, exact);
        JudgePolarization(study, exact);
        CompareBoundaries(study, exact[0]);
        FitScaling(study);
    }

    private static double[] Sorted(Reliability reliability) =>
        [.. reliability.Order.Select(position => Math.Exp(reliability.Scores[position]))];

    private static void DrawPolarization(Study study, Reliability[] exact)
    {
        Chart sorted = new("Sorted", "Rank", "Erasure probability");
        Chart cumulative = new(
            "Cumulative bound",
            "Message bits K",
            "Bound on the frame error rate",
            logarithmic: true
        );
        (cumulative.Y.Minimum, cumulative.Y.Maximum, cumulative.X.Minimum, cumulative.X.Maximum) = (1e-12, 1, 150, 540);
        foreach (CodeFamily family in Study.Families)
        {
            double sum = 0;
            sorted.Line(
                CurveLabels.Of(family),
                (int)family,
                family,
                Sorted(exact[(int)family]).Select((value, rank) => (rank + 1.0, value))
            );
            cumulative.Line(
                CurveLabels.Of(family),
                (int)family,
                family,
                Sorted(exact[(int)family])
                    .Select((value, rank) => (rank + 1.0, sum += value))
                    .Where(point => point.Item2 > 1e-14)
            );
        }

        study.Figure(
            "polarization",
            "Polarization for each position, sorted, and as a cumulative bound",
            2,
            [
                .. Study.Families.Select(family =>
                    PolarizationPlots
                        .PerPosition(CurveLabels.Of(family))
                        .Dots(
                            null,
                            (int)family,
                            Enumerable
                                .Range(0, N)
                                .Select(position => PolarizationPlots.Point(exact[(int)family], position))
                        )
                        .Draw()
                ),
                sorted.Mark(N * Erasure, "capacity").Draw(),
                cumulative.Mark(N * Erasure, "capacity").Draw(),
            ]
        );
    }

    private static void JudgePolarization(Study study, Reliability[] exact)
    {
        int[] between =
        [
            .. exact.Select(reliability => Sorted(reliability).Count(value => value is > 0.01 and < 0.99)),
        ];
        study.Judge(
            "MERA polarizes more strongly",
            between[0] < between[1],
            $"{between[0]} positions lie between 1% and 99% erasure, against {between[1]} for polar."
        );

        int[] early =
        [
            .. exact.Select(reliability => reliability.Order.Take(N / 2).Count(position => position < N / 2)),
        ];
        study.Judge(
            "MERA's good positions lie more to one side",
            early[0] < early[1],
            $"{early[0]} of the best 512 are in the first half, against {early[1]} for polar."
        );

        int[] largest =
        [
            .. exact.Select(reliability => Enumerable.Range(1, N).Count(k => reliability.Bound(k) <= 1e-4)),
        ];
        study.Judge(
            "MERA carries more at a fixed bound",
            largest[0] > largest[1],
            $"K = {largest[0]} against {largest[1]}, for a bound of 1e-4."
        );
    }

    /// <summary>
    /// The exact calculation knows only the open circuit, so the periodic one is measured with its generated decoder.
    /// </summary>
    private static void CompareBoundaries(Study study, Reliability open)
    {
        int frames = study.Quick ? 1 << 13 : 1 << 18;
        double[] periodic =
        [
            .. Genie
                .For(CodeFamily.Mera, BoundaryMode.Periodic, N, study.Cancellation)
                .Measure(new(ChannelKind.Bec, Erasure, 0.5), frames, seed: 1, study.Threads, study.Cancellation)
                .Select(errors => 2 * errors),
        ];
        double[] deviations =
        [
            .. open
                .Scores.Select(Math.Exp)
                .Zip(periodic, (p, measured) => Math.Abs(measured - p) * frames / Math.Sqrt(frames * p * (1 - p) + 1)),
        ];
        study.Judge(
            "Both boundaries polarize alike",
            deviations.Max() < 5,
            $"Over {frames} periodic frames, no position is more than {deviations.Max():0.0} standard deviations from the exact open value."
        );
        study.Figure(
            "boundaries",
            "The polarization of both boundaries",
            1,
            PolarizationPlots
                .PerPosition("MERA, both boundaries")
                .Dots(
                    "Open, exact",
                    0,
                    Enumerable.Range(0, N).Select(position => PolarizationPlots.Point(open, position)),
                    size: 2
                )
                .Dots(
                    "Periodic, measured",
                    1,
                    periodic.Select((value, position) => ((double)position, value)),
                    MarkerType.Cross,
                    2.5
                )
                .Draw()
        );
    }

    private static void FitScaling(Study study)
    {
        int[] sizes = [.. Enumerable.Range(8, study.Quick ? 5 : 8).Select(layers => 1 << layers)];
        double[] roots = [.. sizes.Select(n => Math.Sqrt(n))];
        Chart chart = new($"Rate {ScalingRate} at 50% erasure, N = {sizes[0]} to {sizes[^1]}", "√N", "ln of the bound");
        List<(double C, double Quality, double Exponent)> fits = [];
        foreach (CodeFamily family in Study.Families)
        {
            double[] logs =
            [
                .. sizes.Select(n => LogOfBound(Reliability.Erasure(family, n, Erasure), (int)(ScalingRate * n))),
            ];
            (double intercept, double slope) = Fit.Line(roots, logs);
            double exponent = Fit.Line(
                [.. sizes.TakeLast(4).Select(n => Math.Log(n))],
                [.. logs.TakeLast(4).Select(log => Math.Log(-log))]
            ).B;
            fits.Add((-slope, GoodnessOfFit.RSquared(roots.Select(root => intercept + slope * root), logs), exponent));
            chart
                .Dots(null, (int)family, roots.Zip(logs), size: 3.5)
                .Line(
                    $"{CurveLabels.Of(family)}, c = {-slope:0.00}",
                    (int)family,
                    family,
                    roots.Select(root => (root, intercept + slope * root))
                );
        }

        study.Text("The bound at a fixed rate, with the best line of the form a − c√N.");
        study.Figure("scaling", "The bound against the square root of N", 1, chart.Draw());
        study.Judge(
            "The bound falls like exp(−c√N)",
            fits.Count(fit => Math.Abs(fit.Exponent - 0.5) < 0.1),
            fits.Count,
            $"The lines fit with R² = {fits[0].Quality:0.000} (MERA) and {fits[1].Quality:0.000} (polar). With the power of N free, the four longest codes give {fits[0].Exponent:0.00} and {fits[1].Exponent:0.00}; within 0.1 of 0.5 counts as held."
        );
        study.Judge("c is larger for MERA", fits[0].C > fits[1].C, $"{fits[0].C:0.00} against {fits[1].C:0.00}.");
    }

    private static double LogOfBound(Reliability reliability, int k)
    {
        double worst = reliability.Scores[reliability.Order[k - 1]];
        return worst
            + Math.Log(reliability.Order.Take(k).Sum(position => Math.Exp(reliability.Scores[position] - worst)));
    }
}
