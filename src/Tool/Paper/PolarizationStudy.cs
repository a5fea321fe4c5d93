using MeraGen.Tool.Design;
using MeraGen.Tool.Pictures;
using MeraGen.Tool.Results;
using OxyPlot;

namespace MeraGen.Tool.Paper;

/// <summary>Compares how the two families polarize the erasure channel, which can be computed exactly.</summary>
internal static class PolarizationStudy
{
    public const double Erasure = 0.5;

    private const int N = 1024;
    private const double Capacity = N * (1 - Erasure);

    public static void Run(Study study)
    {
        study.Section(
            "Polarization",
            "This is the exact erasure probability of each of 1024 positions at 50% erasure. "
                + "Its sum over the best K positions bounds the frame error rate."
        );
        (Reliability mera, Reliability polar) = Study.ForBoth(family => Reliability.Erasure(family, N, Erasure));
        DrawPolarization(study, [(CodeFamily.Mera, mera), (CodeFamily.Polar, polar)]);
        JudgePolarization(study, mera, polar);
        CompareBoundaries(study, mera);
        ScalingStudy.Run(study);
    }

    private static double[] BestFirst(Reliability reliability) =>
        [.. reliability.Order.Select(position => Math.Exp(reliability.Scores[position]))];

    private static IEnumerable<(double, double)> ByPosition(Reliability reliability) =>
        Enumerable.Range(0, N).Select(position => PolarizationPlots.Point(reliability, position));

    private static IEnumerable<(double, double)> ByRank(Reliability reliability) =>
        BestFirst(reliability).Select((probability, rank) => (rank + 1.0, probability));

    private static IEnumerable<(double K, double Bound)> Bounds(Reliability reliability) =>
        Enumerable.Range(1, N).Select(k => ((double)k, reliability.Bound(k)));

    private static void DrawPolarization(Study study, (CodeFamily, Reliability)[] families)
    {
        const double LowestShown = 1e-12;
        List<Chart> perPosition = [];
        Chart sorted = new("Sorted", "Rank", "Erasure probability");
        Chart bounds = new("Cumulative bound", "Message bits K", "Bound on the frame error rate", logarithmic: true);
        (bounds.X.Minimum, bounds.X.Maximum) = (150, 540);
        (bounds.Y.Minimum, bounds.Y.Maximum) = (LowestShown, 1);
        foreach ((CodeFamily family, Reliability reliability) in families)
        {
            string label = CurveLabels.Of(family);
            int colour = (int)family;
            perPosition.Add(PolarizationPlots.PerPosition(label).Dots(null, colour, ByPosition(reliability)));
            sorted.Line(label, colour, family, ByRank(reliability));
            bounds.Line(label, colour, family, Bounds(reliability).Where(point => point.Bound > LowestShown / 100));
        }

        Chart[] charts = [.. perPosition, sorted.Mark(Capacity, "capacity"), bounds.Mark(Capacity, "capacity")];
        study.Figure(
            "polarization",
            "Polarization for each position, sorted, and as a cumulative bound",
            "A steeper step in the sorted curve leaves fewer positions that are neither good nor useless. "
                + "A bound further to the right allows more message bits.",
            columns: 2,
            charts.Select(chart => chart.Draw())
        );
    }

    private static void JudgePolarization(Study study, Reliability mera, Reliability polar)
    {
        study.Judge(
            "MERA polarizes more strongly",
            Undecided(mera) < Undecided(polar),
            $"{Undecided(mera)} positions lie between 1% and 99% erasure, against {Undecided(polar)} for polar."
        );
        study.Judge(
            "MERA's good positions lie more to one side",
            GoodInFirstHalf(mera) < GoodInFirstHalf(polar),
            $"{GoodInFirstHalf(mera)} of the best 512 are in the first half, "
                + $"against {GoodInFirstHalf(polar)} for polar."
        );
        study.Judge(
            "MERA carries more at a fixed bound",
            LargestK(mera) > LargestK(polar),
            $"K = {LargestK(mera)} against {LargestK(polar)}, for a bound of 1e-4."
        );

        static int Undecided(Reliability scores) => BestFirst(scores).Count(value => value is > 0.01 and < 0.99);

        static int GoodInFirstHalf(Reliability scores) => scores.Order.Take(N / 2).Count(position => position < N / 2);

        static int LargestK(Reliability scores) => Enumerable.Range(1, N).Count(k => scores.Bound(k) <= 1e-4);
    }

    /// <summary>
    /// The exact calculation knows only the open circuit, so the periodic one is measured with its generated decoder.
    /// </summary>
    private static void CompareBoundaries(Study study, Reliability open)
    {
        int frames = study.Quick ? 1 << 13 : 1 << 18;
        double[] periodic = MeasurePeriodic(study, frames);
        double worst = open.Scores.Select(Math.Exp).Zip(periodic, Deviations).Max();
        study.Judge(
            "Both boundaries polarize alike",
            worst < 5,
            $"Over {frames} periodic frames, no position is more than {worst:0.0} standard deviations "
                + "from the exact open value."
        );

        IEnumerable<(double, double)> measured = periodic.Select((value, position) => ((double)position, value));
        Chart chart = PolarizationPlots.PerPosition("MERA, both boundaries");
        chart.Dots("Open, exact", colour: 0, ByPosition(open), size: 2);
        chart.Dots("Periodic, measured", colour: 1, measured, new Marker(MarkerType.Cross), size: 2.5);
        study.Figure(
            "boundaries",
            "The polarization of both boundaries",
            "Where a cross lies on its dot, the boundary makes no difference to that position.",
            columns: 1,
            chart.Draw()
        );

        double Deviations(double exact, double rate) =>
            Math.Abs(rate - exact) * frames / Math.Sqrt(frames * exact * (1 - exact) + 1);
    }

    private static double[] MeasurePeriodic(Study study, int frames)
    {
        Genie genie = Genie.For(CodeFamily.Mera, BoundaryMode.Periodic, N, study.Cancellation);
        IEnumerable<double> errorRates = genie.Measure(
            new(ChannelKind.Bec, Erasure, 0.5),
            frames,
            seed: 1,
            study.Threads,
            study.Cancellation
        );

        // An erased position is guessed wrong half of the time.
        return [.. errorRates.Select(rate => 2 * rate)];
    }
}
