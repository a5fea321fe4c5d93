namespace MeraGen.Tool.Results;

/// <summary>The rows of one point of one run, added up.</summary>
internal sealed class PointSum(ResultRow first)
{
    private readonly HashSet<int> shards = [.. first.Shards?.Indices ?? []];
    private Counts counts = first.Counts;

    public ResultRow Row =>
        first with
        {
            Counts = counts,
            Shards = first.Shards is null ? null : new(shards, first.Shards.Count),
        };

    /// <summary>Adds a row, unless its frames may have been counted already.</summary>
    public bool TryAdd(ResultRow row)
    {
        if (
            row is not { Seed: not null, Shards: { } set }
            || set.Count != first.Shards?.Count
            || shards.Overlaps(set.Indices)
        )
        {
            return false;
        }

        shards.UnionWith(set.Indices);
        counts += row.Counts;
        return true;
    }
}
