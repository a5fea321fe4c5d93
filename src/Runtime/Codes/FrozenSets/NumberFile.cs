using System.Globalization;
using System.Text.RegularExpressions;

namespace MeraGen;

internal readonly struct Number(int value, int line)
{
    public int Value => value;

    public int Line => line;
}

#pragma warning disable CA1032, CA1064 // It never leaves the reader.
internal sealed class FileFaultException(int line, string message) : Exception(message)
#pragma warning restore CA1032, CA1064
{
    public int Line => line;
}

/// <summary>
/// The whole numbers of a text file, without its comments, brackets and header lines. It refuses a line that could be
/// either data or a header.
/// </summary>
internal sealed class NumberFile
{
    private const int LongestQuote = 24;

    /// <summary>A spreadsheet's error cells look like comments, but stand where a position should.</summary>
    private const string MissingValue = @"#(N/A|DIV/0!|REF!|VALUE!|NUM!|NAME\?)";

    /// <summary>
    /// A name and its one value in a header, such as "K = 32". A name that could label the positions is none.
    /// </summary>
    private const string Setting = @"(?i)(?<!\w)(?!\w*(frozen|pos|ind|idx|set))\w+[""']?\s*[=:]\s*-?\d[\d./]*";

    private static readonly char[] Separators = " \t,;|[](){}\"'\u00A0\uFEFF\u001A".ToCharArray();

    public NumberFile(string text)
    {
        WrongContentChecks.RefuseBinary(text);

        // UTF-16 without a byte-order mark arrives with a NUL beside each character.
        string[] all = text.Replace("\0", "").Replace("\r\n", "\n").Split('\n', '\r');
        List<(string Text, int Number)> lines =
        [
            .. all.Select((line, index) => (WithoutNotes(line), index + 1))
                .Where(line => Tokens(line.Item1).Length > 0),
        ];
        WrongContentChecks.RefuseSpelledMask([
            .. lines.SelectMany(line => Tokens(line.Text).Select(token => (token, line.Number))),
        ]);
        int first = lines.FindIndex(line =>
            IsNumeric(Tokens(line.Text)[0]) || DataAfterLabel(line.Text, line.Number) is not null
        );
        if (first < 0)
        {
            return;
        }

        lines[first] = (
            DataAfterLabel(lines[first].Text, lines[first].Number) ?? lines[first].Text,
            lines[first].Number
        );
        List<(string Text, int Line)> tokens = [];
        foreach ((string line, int number) in lines.Skip(first))
        {
            RefuseCommaInNumber(line, number);
            tokens.AddRange(Tokens(line).Select(token => (token, number)));
        }

        if (
            tokens.Count >= 3
            && tokens[1].Text.All(char.IsLetter)
            && (tokens[2].Text == "*" || IsNumeric(tokens[2].Text))
            && IsChannelLine(tokens)
        )
        {
            OrderLength = Parse(tokens[0]);
            tokens.RemoveRange(0, 3);
        }

        WrongContentChecks.RefuseTwoColumns(tokens);
        Numbers = [.. tokens.Select(Parse)];
    }

    /// <summary>The N of a <c>.pc</c> header: N, a channel name, and a noise figure or <c>*</c>.</summary>
    public Number? OrderLength { get; }

    public List<Number> Numbers { get; } = [];

    public static int? Whole(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && Math.Abs(value) <= int.MaxValue
        && value == Math.Floor(value)
            ? (int)value
            : null;

    private static bool IsChannelLine(List<(string Text, int Line)> tokens) =>
        tokens[0].Line != tokens[1].Line || tokens[1].Text.ToUpperInvariant() is "AWGN" or "BEC" or "BSC";

    /// <summary>Drops a comment, and NumPy's names of types.</summary>
    private static string WithoutNotes(string line)
    {
        int end = Regex.IsMatch(line, MissingValue) ? -1 : line.IndexOfAny(['#', '%']);
        int slashes = line.IndexOf("//", StringComparison.Ordinal);
        end = end < 0 || (slashes >= 0 && slashes < end) ? slashes : end;
        return Regex.Replace(end < 0 ? line : line.Substring(0, end), @"np\.int\d\d|dtype=\w+", "");
    }

    private static string[] Tokens(string line) => line.Split(Separators, StringSplitOptions.RemoveEmptyEntries);

    private static bool IsNumeric(string token) =>
        char.IsDigit(token[0])
        || Regex.IsMatch(token, $"^({MissingValue}|NaN|nan|[Ii]nf|[Nn]/?[Aa])$")
        || (token.Length > 1 && token[0] is '-' or '+' or '.' && char.IsDigit(token[1]));

    /// <summary>
    /// The data of a line like <c>frozen = [0, 1</c>, or null for a header or a line that starts with data.
    /// </summary>
    private static string? DataAfterLabel(string line, int number)
    {
        string[] tokens = Tokens(line);
        if (IsNumeric(tokens[0]))
        {
            return null;
        }

        if (Regex.IsMatch(line, @"^\W*[NnKk]\s*[=:]"))
        {
            return Regex.IsMatch(Regex.Replace(line, Setting, " "), @"(?<![\w.-])\d[\d.]*(?![\w.])")
                ? throw HeaderOrData(line, number)
                : null;
        }

        int bracket = line.IndexOfAny(['[', '{']);
        string labelled = line.Substring(
            bracket > 0 && line[bracket] == '[' && line.IndexOfAny(['=', ':']) < bracket
                ? bracket
                : line.LastIndexOfAny(['=', ':']) + 1
        );
        string[] data = Tokens(labelled);
        if (
            labelled.Length < line.Length
            && data.All(IsNumeric)
            && (data.Length > 1 || (bracket > 0 && data.Length > 0))
        )
        {
            string label = line.Substring(0, line.Length - labelled.Length);
            return Regex.IsMatch(label, @"\d[\s,;]+\d+[\s,;]+\d") ? throw HeaderOrData(line, number) : labelled;
        }

        return IsNumeric(tokens[tokens.Length - 1]) || tokens.Count(IsNumeric) > 1
            ? throw HeaderOrData(line, number)
            : null;
    }

    private static FileFaultException HeaderOrData(string line, int number) =>
        new(
            number,
            $"'{Quote(line)}' mixes words and numbers, so it could be a header or data; "
                + "leave only positions on it, or put # before it if it has none."
        );

    private static void RefuseCommaInNumber(string line, int number)
    {
        if (Regex.Match(line, @"\d,0\d") is { Success: true } match)
        {
            throw new FileFaultException(
                number,
                $"the comma in '{match.Value}' could be a decimal comma or a thousands separator; "
                    + "write plain whole numbers."
            );
        }
    }

    private static Number Parse((string Text, int Line) token)
    {
        if (Whole(token.Text) is { } value)
        {
            return new(value, token.Line);
        }

        string cause =
            token.Text == "..."
                ? "'...' stands for positions that were left out in printing; save the whole list."
                : $"'{Quote(token.Text)}' is not a position; those are whole numbers.";
        throw new FileFaultException(token.Line, cause);
    }

    private static string Quote(string text) =>
        new([.. text.Trim().Take(LongestQuote).Select(c => char.IsControl(c) ? '?' : c)]);
}
