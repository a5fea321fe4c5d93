using MeraGen.Tool.Pictures;

namespace MeraGen.Benchmarks;

/// <summary>
/// Draws the frames that each decoder loses against its throughput. A curve joins the list sizes of one decoder.
/// </summary>
internal static class TradeOffPicture
{
    public static string Draw(Measurement[] all)
    {
        CodeDefinition code = all[0].Link.Code;
        Chart chart = new(
            $"{code.K} message bits and CRC-16 in {code.N}, Gaussian noise at {all[0].EbN0} dB",
            "Message bits decoded on one core (Mb/s)",
            "Share of frames lost",
            logarithmic: true,
            logarithmicX: true
        );
        Measurement[] mera = [.. all.Where(item => item.Link.Code.Family == CodeFamily.Mera)];
        Curve("MeraGen, MERA", 0, CodeFamily.Mera, mera, item => item.Own, labelsOnTheRight: true);
        Curve("MeraGen, polar", 2, CodeFamily.Polar, [.. all.Except(mera)], item => item.Own, labelsOnTheRight: false);
        Curve("AFF3CT, polar", 1, CodeFamily.Polar, mera, item => item.Peer, labelsOnTheRight: false);
        Curve(
            "AFF3CT, polar, SPC_4 nodes",
            5,
            CodeFamily.Polar,
            mera,
            item => item.CarefulPeer,
            labelsOnTheRight: null
        );
        (chart.X.MinimumPadding, chart.X.MaximumPadding, chart.Y.MinimumPadding, chart.Y.MaximumPadding) = (
            0.15,
            0.12,
            0.08,
            0.08
        );
        return Svg.Grid(1, [chart.Draw()]);

        void Curve(
            string label,
            int colour,
            CodeFamily family,
            Measurement[] items,
            Func<Measurement, Figures?> figuresOf,
            bool? labelsOnTheRight
        )
        {
            List<(double X, double Y)> points = [];
            foreach (Measurement item in items)
            {
                if (figuresOf(item) is not { Fer: { } fer and > 0 } figures)
                {
                    continue;
                }

                points.Add((item.MegabitsOf(figures), fer));
                if (labelsOnTheRight is { } side)
                {
                    int paths = item.Link.Code.ListSize;
                    chart.Note(points[^1].X, fer, paths == 1 ? "SC" : $"list {paths}", colour, side || paths == 1);
                }
            }

            chart.Line(label, colour, family, points, markers: true);
        }
    }
}
