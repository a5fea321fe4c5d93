using System.Xml.Linq;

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
    public void Add(string? label, string colour, string? dashes, Marker marker)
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

    private sealed record Entry(string Label, string Colour, string? Dashes, Marker Marker)
    {
        public IEnumerable<XElement> Draw(int x, int y)
        {
            if (Dashes is not null)
            {
                string line = $"M{x} {y}h28";
                yield return Svg.Element(
                    "path",
                    ("d", line),
                    ("stroke", Colour),
                    ("stroke-width", 1.6),
                    ("stroke-dasharray", Dashes)
                );
            }

            if (Marker.Draw(x + 14, y, Colour) is { } symbol)
            {
                yield return symbol;
            }

            yield return Svg.Text(x + 34, y + 4, Label, anchor: "start");
        }
    }
}
