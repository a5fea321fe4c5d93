using System.Xml.Linq;

namespace MeraGen.Tool.Pictures;

internal static class PolarizationPlots
{
    public static XElement OfCode(CodeDefinition code, Reliability erasure) =>
        PerPosition(
                $"{CurveLabels.Of(code.Family)} ({code.N}, "
                    + $"{code.K}) at erasure probability {erasure.DesignProbability:0.###}"
            )
            .Dots("Frozen", 1, code.Frozen.Select(position => Point(erasure, position)), size: 2)
            .Dots("Not frozen", 0, code.PayloadWires.Select(wire => Point(erasure, wire - code.Punctured)), size: 2)
            .Draw();

    public static Chart PerPosition(string title)
    {
        Chart chart = new(title, "Position, in decoding order", "Erasure probability");
        (chart.Y.Minimum, chart.Y.Maximum) = (-0.03, 1.03);
        return chart;
    }

    public static (double, double) Point(Reliability erasure, int position) =>
        (position, Math.Exp(erasure.Scores[position]));
}
