using System.Text.RegularExpressions;
using MeraGen.Tool.Files;
using Microsoft.VisualBasic.FileIO;

namespace MeraGen.Tool.Results;

/// <summary>
/// Reads results, also after a spreadsheet has saved them. Only the columns up to <c>frame_errors</c> are required.
/// </summary>
internal static partial class ResultReader
{
    private const int MostCharacters = 64 << 20;

    private static readonly string[] Required = ["family", "n", "k", "channel", "point", "frames", "frame_errors"];

    public static List<ResultRow> Read(string path) => Parse(path, InputFile.ReadText(path, MostCharacters));

    public static List<ResultRow> Parse(string name, string text)
    {
        string[] lines = text.Replace("\0", "", StringComparison.Ordinal).ReplaceLineEndings("\n").Split('\n');
        int top = Array.FindIndex(lines, line => Header().IsMatch(line) && !line.StartsWith('#'));
        if (top < 0)
        {
            throw new UserError(
                $"{name}: this is not a result file, since no line names the columns {string.Join(", ", Required)}."
            );
        }

        string delimiter = ",;\t|".MaxBy(candidate => lines[top].Count(c => c == candidate)).ToString();
        string[] columns =
        [
            .. Cells(name, top, lines[top], delimiter).Select(cell => cell.ToLowerInvariant().Replace(' ', '_')),
        ];
        IEnumerable<string> repeated =
            from column in columns
            where column.Length > 0
            group column by column into same
            where same.Count() > 1
            select same.Key;
        if (Required.Except(columns).Concat(repeated).FirstOrDefault() is { } wrong)
        {
            throw new UserError($"{name}, line {top + 1}: the column '{wrong}' must appear once.");
        }

        List<ResultRow> rows = [];
        for (int index = top + 1; index < lines.Length; index++)
        {
            string[] cells =
                lines[index].StartsWith('#') || lines[index] == lines[top]
                    ? []
                    : Cells(name, index, lines[index], delimiter);
            if (cells.Any(cell => cell.Length > 0))
            {
                rows.Add(
                    new ResultLine($"{name}, line {index + 1}", columns, cells, decimalComma: delimiter != ",").ToRow()
                );
            }
        }

        return rows;
    }

    private static string[] Cells(string name, int index, string line, string delimiter)
    {
        // The parser is slow to start, and only quotes need it.
        using TextFieldParser? parser = line.Contains('"', StringComparison.Ordinal)
            ? new(new StringReader(line)) { Delimiters = [delimiter] }
            : null;
        try
        {
            string[] cells = parser is null ? line.Split(delimiter) : parser.ReadFields() ?? [];
            return [.. cells.Select(cell => cell.Trim().Trim('\u001A', '\uFEFF'))];
        }
        catch (MalformedLineException)
        {
            throw new UserError($"{name}, line {index + 1}: a quote is not closed.");
        }
    }

    [GeneratedRegex("frame[_ ]errors", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Header();
}
