using System.Globalization;

namespace MeraGen.Tool.Results;

/// <summary>Writes results as CSV. No cell holds text from the user, or needs quotes.</summary>
internal static class ResultWriter
{
    /// <summary>The latest format. Its columns are those of <see cref="FormatOf"/>.</summary>
    public const int Format = 4;

    public static readonly (string Name, Func<ResultRow, object?> Value)[] Columns =
    [
        ("family", row => Names.Of(row.Setup.Family)),
        ("n", row => row.Setup.N),
        ("k", row => row.Setup.K),
        ("channel", row => Names.Of(row.Setup.Channel)),
        ("point", row => row.Point),
        ("frames", row => row.Counts.Frames),
        ("frame_errors", row => row.Counts.FrameErrors),
        ("fer", row => Rate(row.Counts.Fer)),
        ("ber", row => Rate(row.Ber)),
        ("fer_low", row => Rate(row.Counts.FerInterval.Low)),
        ("fer_high", row => Rate(row.Counts.FerInterval.High)),
        ("ber_low", row => Rate(row.Counts.BerInterval(row.Setup.K).Low)),
        ("ber_high", row => Rate(row.Counts.BerInterval(row.Setup.K).High)),
        ("bit_errors", row => row.Counts.BitErrors),
        ("bit_errors_squared", row => row.Counts.BitErrorsSquared),
        ("undetected", row => row.Counts.Undetected),
        ("boundary", row => Names.Of(row.Setup.Boundary)),
        ("metric", row => Names.Of(row.Setup.Metric)),
        ("crc", row => Names.Of(row.Setup.Crc)),
        ("list_size", row => row.Setup.ListSize),
        ("systematic", row => row.Setup.Systematic ? "true" : "false"),
        ("decoder", row => Names.Of(row.Setup.Decoder)),
        ("construction", row => row.Setup.Construction),
        ("fingerprint", row => row.Setup.Fingerprint),
        ("seed", row => row.Seed),
        ("shards", row => row.Shards),
        ("target_errors", row => row.Limits?.Errors),
        ("max_frames", row => row.Limits?.Frames),
        ("modulation", row => Names.Of(row.Setup.Modulation)),
        ("min_confidence", row => row.Setup.MinConfidence),
        ("k_factor", row => row.Setup.KFactor),
        ("ml_errors", row => row.Counts.MlErrors),
    ];

    public static string Rate(double rate) => rate.ToString("0.000e+00", CultureInfo.InvariantCulture);

    /// <summary>Writes the first format that can hold the rows, so that earlier releases read them.</summary>
    public static string Write(IEnumerable<ResultRow> source)
    {
        ResultRow[] rows = [.. source];
        int format = rows.Select(row => row.Format).DefaultIfEmpty(1).Max();
        (string Name, Func<ResultRow, object?> Value)[] columns =
        [
            .. Columns.Where(column => FormatOf(column.Name) <= format),
            ("format", _ => format),
        ];
        string header = Line(columns.Select(column => column.Name));
        return header + string.Concat(rows.Select(row => Line(columns.Select(column => column.Value(row)))));

        static string Line(IEnumerable<object?> cells) =>
            string.Join(',', cells.Select(cell => Convert.ToString(cell, CultureInfo.InvariantCulture))) + "\n";
    }

    private static int FormatOf(string column) =>
        column switch
        {
            "k_factor" or "ml_errors" => 4,
            "min_confidence" => 3,
            "modulation" => 2,
            _ => 1,
        };
}
