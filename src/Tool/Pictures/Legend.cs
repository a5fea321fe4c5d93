using System.Xml.Linq;
using OxyPlot;

namespace MeraGen.Tool.Pictures;

/// <summary>
/// The key under a plot. It runs down its first column and then down the second, at fixed places, since viewers differ
/// in fonts.
/// </summary>
internal sealed class Legend
{
    private const int RowHeight = 20;
    private const int Left = 70;
    private const int ColumnWidth = 285;
    private const int LongestInColumn = 36;

    private readonly List<Entry> entries = [];

    public int Height => Rows * RowHeight;

    private int Rows =>
        entries.Any(entry => entry.Label.Length > LongestInColumn) ? entries.Count : (entries.Count + 1) / 2;

    /// <summary>An entry has a line if it has <paramref name="dashes"/>, which are "none" for a solid one.</summary>
    public void Add(string? label, string colour, string? dashes, MarkerType marker)
    {
        if (label is not null)
        {
            entries.Add(new(label, colour, dashes, marker));
        }
    }

    public IEnumerable<XElement> Draw(int top) =>
        entries.SelectMany(
            (entry, index) => entry.Draw(Left + index / Rows * ColumnWidth, top + index % Rows * RowHeight)
        );

    private sealed record Entry(string Label, string Colour, string? Dashes, MarkerType Marker)
    {
        public IEnumerable<XElement> Draw(int x, int y) =>
            new[]
            {
                Dashes is null
                    ? null
                    : Svg.Element(
                        "path",
                        ("d", $"M{x} {y}h28"),
                        ("stroke", Colour),
                        ("stroke-width", 1.6),
                        ("stroke-dasharray", Dashes)
                    ),
                DrawMarker(x + 14, y),
                Svg.Text(x + 34, y + 4, Label, anchor: "start"),
            }.OfType<XElement>();

        private XElement? DrawMarker(int x, int y) =>
            Marker switch
            {
                MarkerType.Circle => Svg.Element("circle", ("cx", x), ("cy", y), ("r", 3), ("fill", Colour)),
                MarkerType.Square => Svg.Element(
                    "rect",
                    ("x", x - 3),
                    ("y", y - 3),
                    ("width", 6),
                    ("height", 6),
                    ("fill", Colour)
                ),
                MarkerType.Triangle => Svg.Element("path", ("d", $"M{x} {y - 4}l4 7h-8z"), ("fill", Colour)),
                MarkerType.Cross => Svg.Element("path", ("d", $"M{x - 3} {y - 3}l6 6m0 -6l-6 6"), ("stroke", Colour)),
                _ => null,
            };
    }
}
