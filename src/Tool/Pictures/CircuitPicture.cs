using System.Text;
using System.Xml.Linq;

namespace MeraGen.Tool.Pictures;

/// <summary>Draws a circuit from left to right. A slanted line adds the wire with the dot to the wire with the ring.</summary>
internal static class CircuitPicture
{
    private const int Left = 56;
    private const int Top = 56;
    private const int StageWidth = 52;

    public static XElement Draw(CodeDefinition code)
    {
        int stages = Circuit.Layers(code.Size) * (code.Circuit.IsMera ? 2 : 1);
        int pitch = Math.Clamp(1024 / code.Size, 3, 22), right = Left + stages * StageWidth + 16;
        double radius = Math.Min(4.5, pitch / 3.0);
        StringBuilder wires = new(), polar = new(), extra = new(), wrapping = new();
        List<XElement> labels = [];
        for (int wire = 0; wire < code.Size; wire++)
        {
            wires.Append(Path($"M{Left} {Y(wire)}H{(wire >= code.Punctured && wire < code.End ? right : right - 14)}"));
            labels.Add(Svg.Element("circle", ("cx", Left - 8), ("cy", Y(wire)), ("r", radius), ("stroke", "#555"), ("fill", code.IsFrozen(wire) ? "white" : "#D55E00")));
            if (wire % Math.Max(1, 16 / pitch * 4) == 0 || pitch >= 16)
            {
                labels.Add(Svg.Text(Left - 18, Y(wire) + 4, $"{wire}", 11, "end"));
            }
        }

        foreach ((int stage, int target, int source) in code.Circuit.Gates(code.Size))
        {
            int from = Left + 14 + stage / (code.Circuit.IsMera ? 1 : 2) * StageWidth, to = from + StageWidth - 20;
            (source < target ? wrapping : stage % 2 == 0 ? extra : polar).Append(Circle(from, Y(source), radius / 4)).Append(Path($"M{from} {Y(source)}L{to} {Y(target)}")).Append(Circle(to, Y(target), radius));
        }

        double width = Math.Max(right + 16, 350);
        return Svg.Picture(
            width,
            Y(code.Size) + 8,
            Svg.Text(width / 2, 20, $"{CurveLabels.CircuitOf(code)}, {code.Size} wires", 14),
            Svg.Text(width / 2, 38, "Dot adds to ring. Filled: message." + (code.Circuit.IsMera ? " Blue: MERA's." : "") + (code.Circuit.Wraps ? " Green: wrapping." : ""), 10),
            Stroke(wires, "#BBB"),
            Stroke(polar, "black"),
            Stroke(extra, "#0072B2"),
            Stroke(wrapping, "#009E73"),
            labels);

        int Y(int wire) => Top + wire * pitch;

        XElement Stroke(StringBuilder path, string colour) => Svg.Element("path", ("d", path.ToString()), ("stroke", colour), ("stroke-width", Math.Min(1.3, pitch / 12.0)), ("fill", "none"));
    }

    private static string Path(FormattableString commands) => FormattableString.Invariant(commands);

    private static string Circle(int x, int y, double r) => Path($"M{x - r:0.##} {y}a{r:0.##} {r:0.##} 0 1 0 0 -.01");
}
