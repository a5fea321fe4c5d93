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
        string? repeated = columns
            .Where(column => column.Length > 0)
            .GroupBy(column => column)
            .FirstOrDefault(same => same.Count() > 1)
            ?.Key;
        if ((Required.Except(columns).FirstOrDefault() ?? repeated) is { } wrong)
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
                rows.Add(new Line($"{name}, line {index + 1}", columns, cells, decimalComma: delimiter != ",").ToRow());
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
            return
            [
                .. (parser is null ? line.Split(delimiter) : parser.ReadFields() ?? []).Select(cell =>
                    cell.Trim().Trim('\u001A', '\uFEFF')
                ),
            ];
        }
        catch (MalformedLineException)
        {
            throw new UserError($"{name}, line {index + 1}: a quote is not closed.");
        }
    }

    [GeneratedRegex("frame[_ ]errors", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Header();

    [GeneratedRegex(@"^(default|(erasure|dryrun) [0-9.E+-]+|frozen x[0-9a-f]+)$")]
    private static partial Regex Construction();

    [GeneratedRegex("^x[0-9a-f]{16}$")]
    private static partial Regex Fingerprint();

    private sealed class Line(string place, string[] columns, string[] cells, bool decimalComma)
    {
        /// <summary>A spreadsheet may have rounded a rate to two digits.</summary>
        private const double Rounding = 0.06;

        public ResultRow ToRow()
        {
            // Summed, the column of the format would pass for a later one.
            if (
                Names.Parse<CodeFamily>(Text("family") ?? "") is null
                && Names.Parse<ChannelKind>(Text("channel") ?? "") is null
            )
            {
                throw Wrong(
                    "this row names no family or channel, so it seems to be a total or a note; remove it, or put # before it"
                );
            }

            if (
                cells.Length < Array.FindLastIndex(columns, column => column.Length > 0) + 1
                || cells.Skip(columns.Length).Any(cell => cell.Length > 0)
            )
            {
                throw Wrong($"there are {cells.Length} cells for {columns.Length} columns");
            }

            if (Whole("format", 1, int.MaxValue) is > ResultWriter.Format and var format)
            {
                throw Wrong(
                    $"this is format {format}, but this release reads only up to format {ResultWriter.Format}; update meragen"
                );
            }

            Setup setup = ReadSetup();
            double point = Real("point") ?? throw Missing("point");
            return Channels.Refuse(setup.Channel, point) is { } problem
                ? throw Wrong(problem)
                : new(setup, point, ReadCounts(setup.K))
                {
                    Seed = Whole("seed", 0, Numbers.MostFrames),
                    Shards = Text("shards") is { } shards
                        ? ShardSet.Parse(shards) ?? throw Invalid("shards", "like '0 of 4'")
                        : null,
                    Limits = (Whole("target_errors", 1, Numbers.MostFrames), Whole("max_frames", 1, Numbers.MostFrames))
                        is ({ } errors, { } frames)
                        ? new(errors, frames)
                        : null,
                };
        }

        private Setup ReadSetup()
        {
            int n = (int)(Whole("n", 2, CodeRules.MaxLength) ?? throw Missing("n"));
            return new(
                Choice<CodeFamily>("family") ?? throw Missing("family"),
                n,
                (int)(Whole("k", 1, n) ?? throw Missing("k")),
                Choice<ChannelKind>("channel") ?? throw Missing("channel")
            )
            {
                Modulation = Choice<Modulation>("modulation") ?? default,
                Boundary = Choice<BoundaryMode>("boundary") ?? default,
                Metric = Choice<DecodingMetric>("metric") ?? default,
                Crc = Choice<CrcKind>("crc") ?? default,
                ListSize = (int)(Whole("list_size", 1, 32) ?? 1),
                Systematic =
                    Text("systematic") is { } flag
                    && (bool.TryParse(flag, out bool value) ? value : throw Invalid("systematic", "true or false")),
                Decoder = Choice<DecoderKind>("decoder") ?? default,
                Construction = Matching("construction", Construction()) ?? "default",
                Fingerprint = Matching("fingerprint", Fingerprint()) ?? "",
            };
        }

        private Counts ReadCounts(int k)
        {
            long frames = Whole("frames", 1, Numbers.MostFrames) ?? throw Missing("frames");
            long errors = Whole("frame_errors", 0, frames) ?? throw Missing("frame_errors");
            double bitsSent = (double)frames * k;
            long bits = Whole("bit_errors", 0, Math.Min((double)errors * k, Numbers.MostFrames))
                ?? (long)
                    Math.Round(
                        Math.Clamp((Real("ber") ?? 0) * bitsSent, 0, Math.Min((double)errors * k, Numbers.MostFrames))
                    );
            RequireRate("fer", (double)errors / frames);
            RequireRate("ber", bits / bitsSent);

            // Without the squares, every failed frame is taken to have as many bit errors.
            long squares = Whole("bit_errors_squared", 0, 1e18)
                ?? (long)Math.Min(1e18, (double)bits * bits / Math.Max(1, errors));
            return new(frames, errors, bits, squares, Whole("undetected", 0, errors) ?? errors);
        }

        private void RequireRate(string column, double counted)
        {
            if (Real(column) is { } rate && Math.Abs(rate - counted) > Rounding * counted)
            {
                throw Wrong($"{column} is {rate}, but the counts give {ResultWriter.Rate(counted)}");
            }
        }

        private string? Text(string column) =>
            Array.IndexOf(columns, column) is >= 0 and var index && index < cells.Length && cells[index].Length > 0
                ? cells[index]
                : null;

        private string? Matching(string column, Regex pattern) =>
            Text(column) is not { } text ? null
            : pattern.IsMatch(text) ? text
            : throw Invalid(column, "as simulate writes it");

        private T? Choice<T>(string column)
            where T : struct, Enum =>
            Text(column) is { } text ? Names.Parse<T>(text) ?? throw Invalid(column, "one of " + Names.All<T>()) : null;

        private double? Real(string column) =>
            Text(column) is { } text
                ? Numbers.Real((decimalComma ? text.Replace(',', '.') : text).Replace('\u2212', '-'))
                    ?? throw Invalid(column, "a number")
                : null;

        /// <summary>
        /// "1.000" could be one or a thousand, and "1.2E+07" has lost digits, so only "12" and "12.0" are whole
        /// numbers.
        /// </summary>
        private long? Whole(string column, double least, double most) =>
            Text(column) is not { } text ? null
            : long.TryParse(text.EndsWith(".0", StringComparison.Ordinal) ? text[..^2] : text, out long value)
            && value >= least
            && value <= most
                ? value
            : throw Invalid(column, $"a whole number from {least:0} to {most:0}, in plain digits");

        private UserError Wrong(string cause) => new($"{place}: {cause}.");

        private UserError Missing(string column) => Wrong($"{column} is empty");

        private UserError Invalid(string column, string allowed) =>
            Wrong($"{column} is '{string.Concat(Text(column)!.Take(30))}', but must be {allowed}");
    }
}
