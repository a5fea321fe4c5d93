using System.Text;
using System.Xml.Linq;

namespace MeraGen.Tool.Pictures;

/// <summary>
/// Draws the generator matrix. Row i is the codeword of input i, and a 1 is black, or grey if the input is frozen.
/// </summary>
internal static class MatrixPicture
{
    private const string Grey = "#AAA";
    private const int Left = 58;
    private const int Right = 20;
    private const int Bottom = 68;
    private const int Top = 34;

    public static XElement Draw(CodeDefinition code)
    {
        StringBuilder frozen = new();
        StringBuilder open = new();
        for (int input = code.Punctured; input < code.End; input++)
        {
            bool[] row = new bool[code.Size];
            row[input] = true;
            code.Circuit.Apply(row);
            for (int start = code.Punctured, end; start < code.End; start = end + 1)
            {
                end = Array.IndexOf(row, false, start) is >= 0 and var zero ? zero : code.End;
                if (end > start)
                {
                    (code.IsFrozen(input) ? frozen : open).Append(
                        FormattableString.Invariant(
                            $"M{start - code.Punctured} {input - code.Punctured}.5h{end - start}"
                        )
                    );
                }
            }
        }

        int cell = Math.Max(1, 320 / code.N);
        int side = cell * code.N;
        XElement matrix = Svg.Element(
            "g",
            ("transform", $"translate({Left} {Top}) scale({cell})"),
            ("shape-rendering", "crispEdges")
        );
        matrix.Add(
            Svg.Element("path", ("d", frozen.ToString()), ("stroke", Grey)),
            Svg.Element("path", ("d", open.ToString()), ("stroke", "black"))
        );
        return Svg.Picture(
            Left + Math.Max(side, 320) + Right,
            Top + side + Bottom,
            Svg.Text(Left + side / 2.0, 22, $"{CurveLabels.CircuitOf(code)}, N = {code.N}", 14),
            matrix,
            Svg.Element(
                "rect",
                ("x", Left),
                ("y", Top),
                ("width", side),
                ("height", side),
                ("fill", "none"),
                ("stroke", "#888")
            ),
            Axes(code.N, cell),
            Key(Left, Top + side + 56, "black", "1, message row"),
            code.Frozen.Count == 0 ? [] : Key(Left + 130, Top + side + 56, Grey, "1, frozen row")
        );
    }

    private static IEnumerable<XElement> Axes(int n, int cell)
    {
        int side = n * cell;
        int step = Math.Max(1, Circuit.SizeFor(n) / 4);
        foreach (
            int index in Enumerable
                .Range(0, n)
                .Where(index => index == n - 1 || (index % step == 0 && n - 1 - index >= step / 2))
        )
        {
            double offset = (index + 0.5) * cell;
            yield return Svg.Element(
                "path",
                ("d", FormattableString.Invariant($"M{Left} {Top + offset}h-4M{Left + offset} {Top + side}v4")),
                ("stroke", "#888")
            );
            yield return Svg.Text(Left - 7, Top + offset + 4, $"{index}", 11, "end");
            yield return Svg.Text(Left + offset, Top + side + 17, $"{index}", 11);
        }

        yield return Svg.Text(Left + side / 2.0, Top + side + 35, "Codeword bit");
        XElement upright = Svg.Text(-Top - side / 2.0, 18, "Input position");
        upright.SetAttributeValue("transform", "rotate(-90)");
        yield return upright;
    }

    private static XElement[] Key(int x, int y, string colour, string label) =>
        [
            Svg.Element("rect", ("x", x), ("y", y - 9), ("width", 10), ("height", 10), ("fill", colour)),
            Svg.Text(x + 15, y, label, anchor: "start"),
        ];
}
