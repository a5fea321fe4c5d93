using MeraGen.Tool.Pictures;

namespace MeraGen.Benchmarks;

/// <summary>Draws each decoder's FER against its throughput. A curve joins the list sizes of one decoder.</summary>
internal static class TradeOffPicture
{
    public static string Draw(Measurement[] all)
    {
        CodeDefinition code = all[0].Link.Code;
        Measurement[] mera = [.. all.Where(item => item.Link.Code.Family == CodeFamily.Mera)];
        return Draw(
            $"{code.K} message bits and CRC-16 in {code.N}, Gaussian noise at {all[0].EbN0} dB",
            PointsOf(mera, item => item.Own),
            PointsOf(all.Except(mera), item => item.Own),
            PointsOf(mera, item => item.Peer),
            PointsOf(mera, item => item.CarefulPeer)
        );
    }

    private static string Draw(string title, Point[] mera, Point[] polar, Point[] peer, Point[] carefulPeer)
    {
        const string Throughput = "Message bits decoded on one core (Mb/s)";
        Chart chart = new(title, Throughput, "Frame error rate (FER)", logarithmic: true, logarithmicX: true);
        chart.X.MinimumPadding = 0.15;
        chart.X.MaximumPadding = 0.08;
        chart.Y.MinimumPadding = chart.Y.MaximumPadding = 0.08;

        Curve("MeraGen, MERA", colour: 0, CodeFamily.Mera, mera);
        Curve("MeraGen, polar", colour: 2, CodeFamily.Polar, polar);
        Curve("AFF3CT, polar", colour: 1, CodeFamily.Polar, peer);
        Curve("AFF3CT, polar, SPC_4 nodes", colour: 3, CodeFamily.Polar, carefulPeer);

        // Each label goes on the side where no other curve runs.
        Label(mera, colour: 0, onTheRight: _ => true);
        Label(polar, colour: 2, onTheRight: point => point.Paths == 1);
        Label(peer, colour: 1, onTheRight: _ => false);
        return Svg.Grid(1, [chart.Draw()]);

        void Curve(string label, int colour, CodeFamily family, Point[] points) =>
            chart.Line(label, colour, family, points.Select(point => (point.Megabits, point.Fer)), markers: true);

        void Label(Point[] points, int colour, Func<Point, bool> onTheRight)
        {
            foreach (Point point in points)
            {
                string text = point.Paths == 1 ? "SC" : $"list {point.Paths}";
                chart.Note(point.Megabits, point.Fer, text, colour, onTheRight(point));
            }
        }
    }

    private static Point[] PointsOf(IEnumerable<Measurement> items, Func<Measurement, Figures?> figuresOf)
    {
        List<Point> points = [];
        foreach (Measurement item in items)
        {
            if (figuresOf(item) is { Fer: { } fer and > 0 } figures)
            {
                points.Add(new(item.Link.Code.ListSize, item.MegabitsOf(figures), fer));
            }
        }

        return [.. points];
    }

    private sealed record Point(int Paths, double Megabits, double Fer);
}
