using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace MeraGen.Tool.Export;

/// <summary>
/// Fills in the C of the Templates folder. There, lines between <c>@if Key</c> or <c>@if !Key</c>, <c>@else</c> and
/// <c>@end</c> are kept or dropped, <c>@include name</c> is another template, <c>@Key@</c> is a value, and <c>link</c>
/// stands for the name of the export.
/// </summary>
internal sealed partial class CTemplate(string name, Dictionary<string, object> values)
{
    /// <summary>The rows of an array's initializer.</summary>
    public static string Table(IEnumerable<int> entries, int digits, int? perRow = null)
    {
        IEnumerable<string> numbers = entries.Select(entry => Hex((uint)entry, digits) + ",");
        IEnumerable<string[]> rows = numbers.Chunk(perRow ?? (digits > 2 ? 12 : 16));
        return string.Join('\n', rows.Select(row => "    " + string.Join(' ', row)));
    }

    public static string Hex(ulong value, int digits) =>
        "0x" + value.ToString($"X{digits}", CultureInfo.InvariantCulture);

    /// <summary>The command of an export, for a comment. The flags must hold none of the user's text.</summary>
    public static string Command(string name, IEnumerable<string> flags)
    {
        string[] words = ["meragen export", $"--name {name}", "--output FOLDER", .. flags];
        return " *     " + string.Join(" \\\n *         ", words.Chunk(6).Select(line => string.Join(' ', line)));
    }

    public string Fill(string template)
    {
        using StreamReader reader = new(typeof(CTemplate).Assembly.GetManifestResourceStream(template + ".in")!);
        StringBuilder text = new();
        Stack<bool> conditions = [];
        while (reader.ReadLine() is { } line)
        {
            switch (line.Split(' '))
            {
                case ["@if", var key]:
                    conditions.Push(
                        !conditions.Contains(false) && (key.StartsWith('!') ? !Holds(key[1..]) : Holds(key))
                    );
                    break;
                case ["@else"]:
                    conditions.Push(!conditions.Pop());
                    break;
                case ["@end"]:
                    conditions.Pop();
                    break;
                case var _ when conditions.Contains(false):
                    break;
                case ["@include", var other]:
                    text.Append(Fill(other));
                    break;
                default:
                    text.Append(Placeholder().Replace(line, ValueOf)).Append('\n');
                    break;
            }
        }

        return text.ToString();
    }

    [GeneratedRegex(@"@(\w+)@|\blink(?=_|\.[ch])|\bLINK(?=_)")]
    private static partial Regex Placeholder();

    private bool Holds(string key) => values[key] is not (false or "" or 0);

    private string ValueOf(Match placeholder) =>
        placeholder.Value switch
        {
            "link" => name,
            "LINK" => name.ToUpperInvariant(),
            _ => Convert.ToString(values[placeholder.Groups[1].Value], CultureInfo.InvariantCulture)!,
        };
}
