using System.Xml.Linq;
using OxyPlot;

namespace MeraGen.Tool.Pictures;

/// <summary>
/// The symbol at a point. Its shape goes with the colour and its filling with the family, so that curves also tell
/// apart in grey.
/// </summary>
internal readonly record struct Marker(MarkerType Type, bool IsHollow = false)
{
    private static readonly MarkerType[] Shapes = [MarkerType.Circle, MarkerType.Square, MarkerType.Diamond];

    /// <summary>The outline of <see cref="MarkerType.Custom"/>: a triangle that points down.</summary>
    public static ScreenPoint[] Triangle { get; } = [new(-1, -0.7), new(1, -0.7), new(0, 1)];

    public static Marker OfMlBound => new(MarkerType.Cross);

    public static Marker OfCurve(int colour, CodeFamily family) =>
        new(Shapes[colour % Shapes.Length], IsHollow: family == CodeFamily.Polar);

    /// <summary>For a value that lies somewhere below the point.</summary>
    public static Marker OfUpperLimit(CodeFamily family) =>
        new(MarkerType.Custom, IsHollow: family == CodeFamily.Polar);

    public OxyColor Fill(OxyColor colour) => IsHollow ? OxyColors.White : colour;

    /// <summary>Draws it for the legend.</summary>
    public XElement? Draw(int x, int y, string colour)
    {
        string? outline = Type switch
        {
            MarkerType.Circle => $"M{x - 3} {y}a3 3 0 0 0 6 0a3 3 0 0 0 -6 0",
            MarkerType.Square => $"M{x - 3} {y - 3}h6v6h-6z",
            MarkerType.Diamond => $"M{x - 4} {y}l4 4l4 -4l-4 -4z",
            MarkerType.Custom => $"M{x - 5} {y - 4}h10l-5 9z",
            MarkerType.Cross => $"M{x - 3} {y - 3}l6 6m0 -6l-6 6",
            _ => null,
        };
        string fill = IsHollow ? "white" : colour;
        return outline is null ? null : Svg.Element("path", ("d", outline), ("stroke", colour), ("fill", fill));
    }
}
