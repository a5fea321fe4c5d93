using System.Text;
using System.Xml.Linq;

namespace MeraGen.Tool.Pictures;

/// <summary>Draws the generator matrix. Row i is the codeword of input i, and a 1 is black, or grey if the input is frozen.</summary>
internal static class MatrixPicture
{
    private const int Margin = 16;
    private const int Top = 34;

    public static XElement Draw(CodeDefinition code)
    {
        StringBuilder frozen = new(), open = new();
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
                    (code.IsFrozen(input) ? frozen : open).Append(FormattableString.Invariant($"M{start - code.Punctured} {input - code.Punctured}.5h{end - start}"));
                }
            }
        }

        int cell = Math.Max(1, 320 / code.N), side = cell * code.N;
        XElement matrix = Svg.Element("g", ("transform", $"translate({Margin} {Top}) scale({cell})"), ("shape-rendering", "crispEdges"));
        matrix.Add(Svg.Element("path", ("d", frozen.ToString()), ("stroke", "#AAA")), Svg.Element("path", ("d", open.ToString()), ("stroke", "black")));
        return Svg.Picture(
            side + 2 * Margin,
            side + Top + Margin,
            Svg.Text(Margin + side / 2.0, 22, $"{CurveLabels.CircuitOf(code)}, N = {code.N}", 14),
            matrix,
            Svg.Element("rect", ("x", Margin), ("y", Top), ("width", side), ("height", side), ("fill", "none"), ("stroke", "#888")));
    }
}
