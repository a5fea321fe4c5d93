namespace MeraGen.Tool.Results;

/// <summary>Adds up the shards of one simulation.</summary>
internal static class ShardMerger
{
    private static readonly string[] MustAgree =
    [
        "family",
        "n",
        "k",
        "channel",
        "k_factor",
        "modulation",
        "boundary",
        "metric",
        "crc",
        "list_size",
        "systematic",
        "min_confidence",
        "decoder",
        "construction",
        "fingerprint",
        "seed",
    ];

    public static List<ResultRow> Merge(IEnumerable<(string File, ResultRow Row)> shards)
    {
        OrderedDictionary<double, PointSum> points = [];
        (string File, ResultRow Row)? first = null;
        foreach ((string file, ResultRow row) in shards)
        {
            if (row is not { Shards: { } set, Seed: not null })
            {
                throw new UserError(
                    $"{file}: it records no seed or shard, so its frames cannot be told from the others'."
                );
            }

            first ??= (file, row);
            if (
                (
                    Difference(first.Value.Row, row)
                    ?? (set.Count == first.Value.Row.Shards!.Count ? null : "the number of shards")
                ) is
                { } difference
            )
            {
                throw new UserError($"{file} does not match {first.Value.File}: they differ in {difference}.");
            }

            if (!points.TryAdd(row.Point, new(row)) && !points[row.Point].TryAdd(row))
            {
                int repeated = points[row.Point].Row.Shards!.Indices.Intersect(set.Indices).First();
                throw new UserError(
                    $"{file}: shard {repeated} of {set.Count} is repeated at point {row.Point}, "
                        + "and its frames would count twice."
                );
            }
        }

        return [.. points.Values.Select(point => point.Row)];
    }

    /// <summary>
    /// One row for each point of each run. Shards are added up; of rows that may share frames, the larger is kept.
    /// </summary>
    public static List<ResultRow> MergeEach(IEnumerable<ResultRow> rows, out int leftOut)
    {
        List<ResultRow> merged = [];
        leftOut = 0;
        foreach (IEnumerable<ResultRow> same in rows.GroupBy(row => (row.Setup, row.Seed, row.Point)))
        {
            ResultRow[] largestFirst = [.. same.OrderByDescending(row => row.Counts.Frames)];
            PointSum sum = new(largestFirst[0]);
            leftOut += largestFirst.Skip(1).Count(row => !sum.TryAdd(row));
            merged.Add(sum.Row);
        }

        return merged;
    }

    /// <summary>The first column, of those that describe a run, in which two rows differ.</summary>
    public static string? Difference(ResultRow a, ResultRow b) =>
        a.Setup == b.Setup && a.Seed == b.Seed
            ? null
            : ResultWriter
                .Columns.FirstOrDefault(column =>
                    MustAgree.Contains(column.Name) && !Equals(column.Value(a), column.Value(b))
                )
                .Name;
}
