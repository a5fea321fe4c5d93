using System.Text;
using System.Xml.Linq;
using static System.FormattableString;

namespace MeraGen.Tool.Pictures;

/// <summary>
/// Draws a circuit from left to right. An upright line adds the wire with the dot to the wire with the ⊕.
/// </summary>
internal static class CircuitPicture
{
    private const int Left = 56;
    private const int Top = 62;
    private const int LeastWidth = 440;

    /// <summary>
    /// Gates share a column only if their lines have no wire in common. An empty column parts the stages.
    /// </summary>
    public static List<(int Column, int Stage, int Target, int Source)> Place(Circuit circuit, int size)
    {
        List<(int, int, int, int)> placed = [];
        int first = 0;
        ILookup<int, (int Stage, int Target, int Source)> stages = circuit.Gates(size).ToLookup(gate => gate.Stage);
        foreach (IEnumerable<(int Stage, int Target, int Source)> gates in stages)
        {
            // For each column of this stage, the lowest wire that its gates reach so far.
            List<int> lastWires = [];
            foreach (
                (int stage, int target, int source) in gates.OrderBy(gate => (gate.Source < gate.Target, gate.Target))
            )
            {
                int column = lastWires.FindIndex(wire => wire < Math.Min(target, source));
                if (column < 0)
                {
                    column = lastWires.Count;
                    lastWires.Add(0);
                }

                lastWires[column] = Math.Max(target, source);
                placed.Add((first + column, stage, target, source));
            }

            first += lastWires.Count + 1;
        }

        return placed;
    }

    /// <summary>MERA's gates are those of the even stages, and only they can wrap around.</summary>
    private static string ColourOf((int Column, int Stage, int Target, int Source) gate) =>
        gate switch
        {
            _ when gate.Source < gate.Target => "#CC79A7",
            _ when gate.Stage % 2 == 0 => "#0072B2",
            _ => "black",
        };

    public static XElement Draw(CodeDefinition code)
    {
        List<(int Column, int Stage, int Target, int Source)> gates = Place(code.Circuit, code.Size);
        int pitch = Math.Clamp(1024 / code.Size, 6, 22);
        int radius = Math.Min(4, pitch / 3);
        int spacing = 2 * radius + 2;
        int right = X(gates.Max(gate => gate.Column) + 1) + 16;
        StringBuilder wires = new();
        List<XElement> inputs = [];
        for (int wire = 0; wire < code.Size; wire++)
        {
            bool isSent = wire >= code.Punctured && wire < code.End;
            wires.Append(Invariant($"M{Left} {Y(wire)}H{(isSent ? right : right - 14)}"));
            inputs.Add(
                Svg.Element(
                    "circle",
                    ("cx", Left - radius),
                    ("cy", Y(wire)),
                    ("r", radius),
                    ("stroke", "#555"),
                    ("fill", code.IsFrozen(wire) ? "white" : "#D55E00")
                )
            );
            if (pitch >= 16 || wire % 4 == 0)
            {
                inputs.Add(Svg.Text(Left - 14, Y(wire) + 4, $"{wire}", 11, "end"));
            }
        }

        string key =
            "The dot's wire is added to the ⊕. Filled: message."
            + (code.Circuit.IsMera ? " Blue: MERA's." : "")
            + (code.Circuit.Wraps ? " Pink: wrapping." : "");
        return Svg.Picture(
            Math.Max(right + 16, LeastWidth),
            Y(code.Size) + 8,
            Svg.Text(16, 22, $"{CurveLabels.CircuitOf(code)}, {code.Size} wires", 14, "start"),
            Svg.Text(16, 40, key, 10, "start"),
            Svg.Element("path", ("d", wires.ToString()), ("stroke", "#BBB"), ("stroke-width", radius / 4.0)),
            gates.GroupBy(ColourOf).SelectMany(same => DrawGates(same.Key, same)),
            inputs
        );

        int X(int column) => Left + 16 + column * spacing;

        int Y(int wire) => Top + wire * pitch;

        XElement[] DrawGates(string colour, IEnumerable<(int Column, int Stage, int Target, int Source)> same)
        {
            StringBuilder lines = new();
            StringBuilder dots = new();
            foreach ((int column, _, int target, int source) in same)
            {
                int x = X(column);
                int farSide = Y(target) + Math.Sign(target - source) * radius;
                lines.Append(Invariant($"M{x} {Y(source)}V{farSide}"));
                lines.Append(Invariant($"M{x - radius} {Y(target)}h{2 * radius}a{radius} {radius} 0 1 0 0 .01"));
                dots.Append(Invariant($"M{x} {Y(source)}h.01"));
            }

            return
            [
                Svg.Element(
                    "path",
                    ("d", lines.ToString()),
                    ("stroke", colour),
                    ("stroke-width", radius / 4.0),
                    ("fill", "none")
                ),
                Svg.Element(
                    "path",
                    ("d", dots.ToString()),
                    ("stroke", colour),
                    ("stroke-width", 1.2 * radius),
                    ("stroke-linecap", "round")
                ),
            ];
        }
    }
}
