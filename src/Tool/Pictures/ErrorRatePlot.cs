using System.Xml.Linq;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;
using OxyPlot;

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
            rate == ErrorRate.Fer ? "Frame error rate" : "Bit error rate",
            logarithmic: true
        );
        FitRates(chart, [.. rows.Select(row => Reading.Of(row, rate))]);
        FitPoints(chart, kind, [.. rows.Select(row => row.Point)], binary);

        // Two families of the same size and options share a colour.
        List<(Setup Setup, long? Seed)> colours = [.. curves.Select(curve => Kin(curve.Key)).Distinct()];
        foreach (IGrouping<(Setup Setup, long? Seed), ResultRow> curve in curves)
        {
            Setup setup = curve.Key.Setup;
            string label =
                CurveLabels.Without(setup, common)
                + (setups.Count(other => other == setup) > 1 ? $", seed {curve.Key.Seed}" : "");
            int colour = colours.Count == 1 ? (int)setup.Family : colours.IndexOf(Kin(curve.Key));
            DrawCurve(
                chart,
                label,
                colour,
                setup.Family,
                [.. curve.Select(row => Reading.Of(row, rate)).OrderBy(reading => reading.Point)]
            );
        }

        if (withApproximation && rate == ErrorRate.Fer)
        {
            // With several sizes, each bound takes the colour of its first curve.
            DrawApproximations(chart, kind, [.. binary.Select(setup => (setup.N, setup.K)).Distinct()], size =>
                colours.FindIndex(kin => (kin.Setup.N, kin.Setup.K) == size)
            );
        }

        return chart.Draw();
    }

    public static string ChannelName(ChannelKind kind) =>
        kind switch
        {
            ChannelKind.Awgn => "Gaussian noise",
            ChannelKind.Rayleigh => "Rayleigh fading",
            ChannelKind.Bsc => "Bit flips",
            _ => "Erasures",
        };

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

    /// <summary>Whole decades around the readings.</summary>
    private static void FitRates(Chart chart, Reading[] readings)
    {
        const double Room = 1.2;
        chart.Y.Minimum =
            Math.Pow(
                10,
                Math.Floor(Math.Log10(readings.Min(reading => reading.Rate > 0 ? reading.Rate : reading.High) / Room))
            ) / Room;
        chart.Y.Maximum = Room * Math.Pow(10, Math.Ceiling(Math.Log10(readings.Max(reading => reading.High))));
    }

    /// <summary>Capacity is marked only where that leaves the curves most of the width.</summary>
    private static void FitPoints(Chart chart, ChannelKind kind, double[] points, Setup[] binary)
    {
        double first = points.Min();
        double last = points.Max();
        double reach = last > first ? (last - first) / 2 : double.PositiveInfinity;
        (double low, double high) = (first, last);
        foreach (
            double codeRate in binary
                .Select(setup => (double)setup.K / setup.N)
                .DistinctBy(value => Math.Round(value, 2))
        )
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
        chart.Dots(null, colour, limits.Select(reading => (reading.Point, reading.High)), MarkerType.Triangle, 4);
    }

    private static void DrawApproximations(
        Chart chart,
        ChannelKind kind,
        (int N, int K)[] sizes,
        Func<(int N, int K), int> colourOf
    )
    {
        const int Steps = 120;
        const int Black = 6;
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
            chart.Bound($"Normal approximation ({n}, {k})", sizes.Length == 1 ? Black : colourOf((n, k)), curve);
        }
    }

    private static string AxisName(ChannelKind kind) =>
        Channels.HasSymbols(kind) ? Notation.EbN0
        : kind == ChannelKind.Bsc ? "Flip probability"
        : "Erasure probability";

    private static (Setup, long?) Kin((Setup Setup, long? Seed) curve) =>
        (curve.Setup with { Family = default, Fingerprint = "" }, curve.Seed);

    private readonly record struct Reading(double Point, double Rate, double Low, double High)
    {
        public static Reading Of(ResultRow row, ErrorRate rate)
        {
            (double low, double high) =
                rate == ErrorRate.Fer ? row.Counts.FerInterval : row.Counts.BerInterval(row.Setup.K);
            return new(row.Point, rate == ErrorRate.Fer ? row.Counts.Fer : row.Ber, low, high);
        }
    }
}
