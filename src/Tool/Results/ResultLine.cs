using System.Text.RegularExpressions;

namespace MeraGen.Tool.Results;

/// <summary>
/// The cells of one line of a result file. Every error names the line, the column and what it must hold.
/// </summary>
internal sealed partial class ResultLine(string place, string[] columns, string[] cells, bool decimalComma)
{
    /// <summary>A spreadsheet may have rounded a rate to two digits.</summary>
    private const double Rounding = 0.06;

    public ResultRow ToRow()
    {
        RequireResult();
        Setup setup = ReadSetup();
        double point = Real("point") ?? throw Missing("point");
        if (Channels.Refuse(setup.Channel, point) is { } problem)
        {
            throw Wrong(problem);
        }

        return new(setup, point, ReadCounts(setup.K))
        {
            Seed = Whole("seed", 0, Numbers.MostFrames),
            Shards = ReadShards(),
            Limits = ReadLimits(),
        };
    }

    private void RequireResult()
    {
        // This comes first, since a total of the format's column would pass for a later format.
        bool hasFamily = Names.Parse<CodeFamily>(Text("family") ?? "") is not null;
        bool hasChannel = Names.Parse<ChannelKind>(Text("channel") ?? "") is not null;
        if (!hasFamily && !hasChannel)
        {
            throw Wrong(
                "this row names no family or channel, so it seems to be a total or a note; remove it, "
                    + "or put # before it"
            );
        }

        int namedColumns = Array.FindLastIndex(columns, column => column.Length > 0) + 1;
        if (cells.Length < namedColumns || cells.Skip(columns.Length).Any(cell => cell.Length > 0))
        {
            throw Wrong($"there are {cells.Length} cells for {columns.Length} columns");
        }

        if (Whole("format", 1, int.MaxValue) is > ResultWriter.Format and var format)
        {
            throw Wrong(
                $"this is format {format}, but this release reads only up to format {ResultWriter.Format}; "
                    + "update meragen"
            );
        }
    }

    private ShardSet? ReadShards() =>
        Text("shards") is { } text ? ShardSet.Parse(text) ?? throw Invalid("shards", "like '0 of 4'") : null;

    private Limits? ReadLimits()
    {
        long? errors = Whole("target_errors", 1, Numbers.MostFrames);
        long? frames = Whole("max_frames", 1, Numbers.MostFrames);
        return errors is null || frames is null ? null : new(errors.Value, frames.Value);
    }

    private Setup ReadSetup()
    {
        int n = (int)(Whole("n", 2, CodeRules.MaxLength) ?? throw Missing("n"));
        CodeFamily family = Choice<CodeFamily>("family") ?? throw Missing("family");
        int k = (int)(Whole("k", 1, n) ?? throw Missing("k"));
        ChannelKind channel = Choice<ChannelKind>("channel") ?? throw Missing("channel");
        return new(family, n, k, channel)
        {
            KFactor = channel == ChannelKind.Rician ? ReadKFactor() : null,
            Modulation = Choice<Modulation>("modulation") ?? default,
            Boundary = Choice<BoundaryMode>("boundary") ?? default,
            Metric = Choice<DecodingMetric>("metric") ?? default,
            Crc = Choice<CrcKind>("crc") ?? default,
            ListSize = (int)(Whole("list_size", 1, CodeRules.MaxListSize) ?? 1),
            Systematic =
                Text("systematic") is { } flag
                && (bool.TryParse(flag, out bool value) ? value : throw Invalid("systematic", "true or false")),
            Decoder = Choice<DecoderKind>("decoder") ?? default,
            MinConfidence = Probability("min_confidence"),
            Construction = Matching("construction", Construction()) ?? "default",
            Fingerprint = Matching("fingerprint", Fingerprint()) ?? "",
        };
    }

    private double ReadKFactor() =>
        (Real("k_factor") ?? throw Missing("k_factor")) is (>= 0 and <= Channels.LargestKFactor) and var factor
            ? factor
            : throw Invalid("k_factor", $"from 0 to {Channels.LargestKFactor:0}");

    private Counts ReadCounts(int k)
    {
        long frames = Whole("frames", 1, Numbers.MostFrames) ?? throw Missing("frames");
        long errors = Whole("frame_errors", 0, frames) ?? throw Missing("frame_errors");
        double bitsSent = (double)frames * k;
        double mostBits = Math.Min((double)errors * k, Numbers.MostFrames);
        long bits = Whole("bit_errors", 0, mostBits)
            ?? (long)Math.Round(Math.Clamp((Real("ber") ?? 0) * bitsSent, 0, mostBits));
        RequireRate("fer", (double)errors / frames);
        RequireRate("ber", bits / bitsSent);

        // Without the squares, every failed frame is taken to have as many bit errors.
        long squares = Whole("bit_errors_squared", 0, 1e18)
            ?? (long)Math.Min(1e18, (double)bits * bits / Math.Max(1, errors));
        return new(frames, errors, bits, squares, Whole("undetected", 0, errors) ?? errors)
        {
            MlErrors = Whole("ml_errors", 0, errors),
        };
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

    private string? Matching(string column, Regex pattern)
    {
        string? text = Text(column);
        return text is null || pattern.IsMatch(text) ? text : throw Invalid(column, "as simulate writes it");
    }

    private T? Choice<T>(string column)
        where T : struct, Enum =>
        Text(column) is { } text ? Names.Parse<T>(text) ?? throw Invalid(column, "one of " + Names.All<T>()) : null;

    private double? Real(string column)
    {
        if (Text(column)?.Replace('\u2212', '-') is not { } text)
        {
            return null;
        }

        return Numbers.Real(decimalComma ? text.Replace(',', '.') : text) ?? throw Invalid(column, "a number");
    }

    private double? Probability(string column) =>
        Real(column) is < 0 or > 1 ? throw Invalid(column, "a probability from 0 to 1") : Real(column);

    /// <summary>
    /// "1.000" could be one or a thousand, and "1.2E+07" has lost digits, so only "12" and "12.0" are whole
    /// numbers.
    /// </summary>
    private long? Whole(string column, double least, double most)
    {
        if (Text(column) is not { } text)
        {
            return null;
        }

        string digits = text.EndsWith(".0", StringComparison.Ordinal) ? text[..^2] : text;
        bool isAllowed = long.TryParse(digits, out long value) && value >= least && value <= most;
        return isAllowed ? value : throw Invalid(column, $"a whole number from {least:0} to {most:0}, in plain digits");
    }

    private UserError Wrong(string cause) => new($"{place}: {cause}.");

    private UserError Missing(string column) => Wrong($"{column} is empty");

    private UserError Invalid(string column, string allowed) =>
        Wrong($"{column} is '{string.Concat(Text(column)!.Take(30))}', but must be {allowed}");

    [GeneratedRegex(@"^(default|(erasure|dryrun) [0-9.E+-]+|frozen x[0-9a-f]+)$")]
    private static partial Regex Construction();

    [GeneratedRegex("^x[0-9a-f]{16}$")]
    private static partial Regex Fingerprint();
}
