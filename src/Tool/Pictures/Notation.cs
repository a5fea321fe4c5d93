using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace MeraGen.Tool.Pictures;

/// <summary>
/// Subscripts and exponents. Private characters mark them until a plot is SVG; the user's title never passes through
/// here.
/// </summary>
internal static partial class Notation
{
    private const char Lowered = '\uE000';
    private const char Raised = '\uE001';
    private const char End = '\uE002';

    public static string EbN0 { get; } = $"E{Lowered}b{End}/N{Lowered}0{End}\u00A0(dB)";

    public static string PowerOfTen(double value)
    {
        string[] parts = value.ToString("0.#e0", CultureInfo.InvariantCulture).Split('e');
        string factor = parts[0] == "1" ? "" : parts[0] + "×";
        return $"{factor}10{Raised}{parts[1].Replace('-', '−')}{End}";
    }

    /// <summary>Viewers differ in how they shift baselines, but all follow offsets.</summary>
    public static void Typeset(XElement text)
    {
        string[] parts = Marked().Split(text.Value);
        text.ReplaceNodes(parts[0]);
        for (int index = 1; index < parts.Length; index += 3)
        {
            int shift = parts[index][0] == Raised ? -5 : 3;
            text.Add(Span(parts[index + 1], ("dy", shift), ("font-size", 9)), Span(parts[index + 2], ("dy", -shift)));
        }
    }

    private static XElement? Span(string text, params (string, object)[] attributes)
    {
        XElement span = Svg.Element("tspan", attributes);
        span.Add(text);
        return text.Length > 0 ? span : null;
    }

    [GeneratedRegex("([\uE000\uE001])(.*?)\uE002")]
    private static partial Regex Marked();
}
