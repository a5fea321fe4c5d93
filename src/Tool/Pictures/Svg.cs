using System.Xml.Linq;

namespace MeraGen.Tool.Pictures;

/// <summary>Builds SVG as XML, so that any text in it stays text.</summary>
internal static class Svg
{
    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    public static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(Namespace + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));

    public static XElement Picture(double width, double height, params object[] content)
    {
        XElement picture = Element("svg", ("width", width), ("height", height), ("viewBox", $"0 0 {width} {height}"));
        picture.Add(Element("rect", ("width", width), ("height", height), ("fill", "white")), content);
        return picture;
    }

    public static XElement Text(double x, double y, string text, int size = 12, string anchor = "middle")
    {
        XElement element = Element(
            "text",
            ("x", x),
            ("y", y),
            ("font-family", "sans-serif"),
            ("font-size", size),
            ("text-anchor", anchor)
        );
        element.Add(text);
        return element;
    }

    /// <summary>A file with the pictures in rows of equal cells.</summary>
    public static string Grid(int columns, IEnumerable<XElement> pictures)
    {
        XElement[] cells = [.. pictures];
        double width = cells.Max(cell => (double)cell.Attribute("width")!);
        double height = cells.Max(cell => (double)cell.Attribute("height")!);
        foreach ((int index, XElement cell) in cells.Index())
        {
            cell.SetAttributeValue("x", index % columns * width);
            cell.SetAttributeValue("y", index / columns * height);

            // Each plot numbers its clip paths from the same start.
            foreach (
                XAttribute attribute in cell.Descendants()
                    .Attributes()
                    .Where(attribute => attribute.Name.LocalName is "id" or "clip-path")
            )
            {
                attribute.Value = attribute.Value.Replace("clipPath", $"panel{index}clip", StringComparison.Ordinal);
            }
        }

        return Picture(columns * width, (cells.Length + columns - 1) / columns * height, [.. cells])
                .ToString(SaveOptions.DisableFormatting) + "\n";
    }
}
