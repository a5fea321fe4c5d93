using System.Xml.Linq;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tool.Pictures;

internal enum ErrorRate
{
    Fer,
    Ber,
}

/// <summary>Draws the curves of one channel. A point without errors shows as a triangle at its upper limit.</summary>
internal static class ErrorRatePlot
{
    private const int MostCurves = 32;

    /// <summary>More markers and intervals than this would only hide their curve.</summary>
    private const int MostMarkers = 1000;

    public static XElement Draw(ResultRow[] rows, ErrorRate rate, string? title = null, bool withApproximation = false)
    {
        ChannelKind kind = rows[0].Setup.Channel;
        IGrouping<(Setup Setup, long? Seed), ResultRow>[] curves = [.. rows.GroupBy(row => (row.Setup, row.Seed))];
        UserError.ThrowIf(
            curves.Length > MostCurves,
            $"There are {curves.Length} curves, but a plot holds at most {MostCurves}."
        );
        curves = [.. curves.OrderBy(curve => PlaceInLegend(curve.Key.Setup)).ThenBy(curve => curve.Key.Seed)];
        Setup[] setups = [.. curves.Select(curve => curve.Key.Setup)];
        Setup[] binary = [.. setups.Where(setup => setup.IsBinary)];
        string[] common = CurveLabels.Common(setups);
        Chart chart = new(
            title ?? string.Join(", ", common.Prepend(ChannelName(kind))),
            AxisName(kind),
            rate == ErrorRate.Fer ? "Frame error rate (FER)" : "Bit error rate (BER)",
            logarithmic: true
        );
        FitRates(chart, [.. rows.Select(row => Reading.Of(row, rate)), .. MlBounds(rows, rate)]);
        FitPoints(chart, kind, [.. rows.Select(row => row.Point)], binary);

        // Two families of the same size and options share a colour.
        List<(Setup Setup, long? Seed)> colours = [.. curves.Select(curve => Kin(curve.Key)).Distinct()];
        foreach (IGrouping<(Setup Setup, long? Seed), ResultRow> curve in curves)
        {
            Setup setup = curve.Key.Setup;
            string seed = setups.Count(other => other == setup) > 1 ? $", seed {curve.Key.Seed}" : "";
            int colour = colours.Count == 1 ? (int)setup.Family : colours.IndexOf(Kin(curve.Key));
            Reading[] readings = [.. curve.OrderBy(row => row.Point).Select(row => Reading.Of(row, rate))];
            string label = CurveLabels.Without(setup, common) + seed;
            DrawCurve(chart, label, colour, setup.Family, readings);
            (double, double)[] bound = [.. MlBounds(curve, rate).Select(reading => (reading.Point, reading.Rate))];
            if (bound.Length > 0)
            {
                chart.Bound("ML lower bound, " + label, colour, bound, Marker.OfMlBound);
            }
        }

        if (withApproximation && rate == ErrorRate.Fer)
        {
            (int N, int K)[] sizes = [.. binary.Select(setup => (setup.N, setup.K)).Distinct()];
            DrawApproximations(chart, kind, sizes, ColourOfFirstCurve);
        }

        if (rows.Any(row => Reading.Of(row, rate).Rate == 0))
        {
            chart.Explain(Marker.OfUpperLimit(CodeFamily.Mera), "No errors: the 95% upper limit");
        }

        return chart.Draw();

        int ColourOfFirstCurve((int N, int K) size) => colours.FindIndex(kin => (kin.Setup.N, kin.Setup.K) == size);
    }

    public static string ChannelName(ChannelKind kind) =>
        kind switch
        {
            ChannelKind.Awgn => "Gaussian noise",
            ChannelKind.Rayleigh => "Rayleigh fading",
            ChannelKind.Rician => "Rician fading",
            ChannelKind.Bsc => "Bit flips",
            _ => "Erasures",
        };

    /// <summary>The points at which some frames were found that maximum likelihood would lose too.</summary>
    private static IEnumerable<Reading> MlBounds(IEnumerable<ResultRow> rows, ErrorRate rate) =>
        from row in rows
        where rate == ErrorRate.Fer && row.Counts.MlErrors > 0
        orderby row.Point
        let bound = (double)row.Counts.MlErrors!.Value / row.Counts.Frames
        select new Reading(row.Point, bound, bound, bound);

    private static (CodeFamily, int, int, Modulation, int, int, string) PlaceInLegend(Setup setup) =>
        (
            setup.Family,
            setup.N,
            setup.K,
            setup.Modulation,
            setup.ListSize,
            Crc.Of(setup.Crc).Bits,
            CurveLabels.Full(setup)
        );

    /// <summary>Leaves a little room around the readings and their intervals.</summary>
    private static void FitRates(Chart chart, Reading[] readings)
    {
        const double Room = 1.5;
        const double LeastSpan = 20;
        double lowest = readings.Min(reading => reading.Lowest) / Room;
        double highest = readings.Max(reading => reading.High) * Room;

        // A shorter axis would have too few labels to be read.
        double widening = Math.Sqrt(Math.Max(1, LeastSpan * lowest / highest));
        chart.Y.Maximum = Math.Min(Room, highest * widening);
        chart.Y.Minimum = Math.Min(lowest / widening, chart.Y.Maximum / LeastSpan);
    }

    /// <summary>Capacity is marked only where that leaves the curves most of the width.</summary>
    private static void FitPoints(Chart chart, ChannelKind kind, double[] points, Setup[] binary)
    {
        double first = points.Min();
        double last = points.Max();
        double reach = last > first ? (last - first) / 2 : double.PositiveInfinity;
        (double low, double high) = (first, last);
        IEnumerable<double> codeRates = binary.Select(setup => (double)setup.K / setup.N);
        foreach (double codeRate in codeRates.DistinctBy(value => Math.Round(value, 2)))
        {
            if (Channel.Limit(kind, codeRate) is { } limit && limit >= first - reach && limit <= last + reach)
            {
                chart.Mark(limit, $"capacity at rate {codeRate:0.##}");
                (low, high) = (Math.Min(low, limit), Math.Max(high, limit));
            }
        }

        double margin = high > low ? 0.05 * (high - low) : 0.5;
        (chart.X.Minimum, chart.X.Maximum) = (low - margin, high + margin);
    }

    private static void DrawCurve(Chart chart, string label, int colour, CodeFamily family, Reading[] readings)
    {
        Reading[] seen = [.. readings.Where(reading => reading.Rate > 0)];
        Reading[] unseen = [.. readings.Where(reading => reading.Rate == 0)];
        bool hasMarkers = seen.Length <= MostMarkers;
        chart.Line(label, colour, family, seen.Select(reading => (reading.Point, reading.Rate)), hasMarkers);
        chart.Intervals(
            colour,
            seen.Where(_ => hasMarkers)
                .Select(reading => (reading.Point, Math.Max(chart.Y.Minimum, reading.Low), reading.High))
        );
        IEnumerable<Reading> limits = unseen.Where((_, index) => index % (1 + unseen.Length / MostMarkers) == 0);
        chart.Dots(
            null,
            colour,
            limits.Select(reading => (reading.Point, reading.High)),
            Marker.OfUpperLimit(family),
            5
        );
    }

    private static void DrawApproximations(
        Chart chart,
        ChannelKind kind,
        (int N, int K)[] sizes,
        Func<(int N, int K), int> colourOf
    )
    {
        const int Steps = 120;
        double[] points =
        [
            .. Enumerable
                .Range(0, Steps + 1)
                .Select(step => chart.X.Minimum + (chart.X.Maximum - chart.X.Minimum) * step / Steps)
                .Where(point => Channels.Refuse(kind, point) is null),
        ];
        foreach ((int n, int k) in sizes)
        {
            // A logarithmic axis has no zero, so the curve is held a little below the picture.
            IEnumerable<(double, double)> curve = points.Select(point =>
                (point, Math.Max(chart.Y.Minimum / 1e3, NormalApproximation.FrameErrorRate(kind, point, n, k)))
            );
            chart.Bound($"Normal approximation ({n}, {k})", sizes.Length == 1 ? Chart.Black : colourOf((n, k)), curve);
        }
    }

    private static string AxisName(ChannelKind kind) =>
        kind switch
        {
            ChannelKind.Bsc => "Flip probability",
            ChannelKind.Bec => "Erasure probability",
            _ => Notation.EbN0,
        };

    private static (Setup, long?) Kin((Setup Setup, long? Seed) curve) =>
        (curve.Setup with { Family = default, Fingerprint = "" }, curve.Seed);

    private readonly record struct Reading(double Point, double Rate, double Low, double High)
    {
        /// <summary>The lowest value that is worth showing. An interval from very few errors is cut short.</summary>
        public double Lowest => Rate > 0 ? Math.Max(Low, Rate / 4) : High;

        public static Reading Of(ResultRow row, ErrorRate rate)
        {
            (double low, double high) =
                rate == ErrorRate.Fer ? row.Counts.FerInterval : row.Counts.BerInterval(row.Setup.K);
            return new(row.Point, rate == ErrorRate.Fer ? row.Counts.Fer : row.Ber, low, high);
        }
    }
}
