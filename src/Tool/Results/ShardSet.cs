using System.Globalization;

namespace MeraGen.Tool.Results;

/// <summary>
/// The shards whose frames a row counts, written like "0+2 of 4". A slash would make it a date in a spreadsheet.
/// </summary>
internal sealed record ShardSet
{
    private readonly string indices;

    public ShardSet(IEnumerable<int> indices, int count) =>
        (this.indices, Count) = (string.Join('+', indices.Order()), count);

    public int Count { get; }

    public IEnumerable<int> Indices =>
        indices.Split('+').Select(index => int.Parse(index, CultureInfo.InvariantCulture));

    public static ShardSet Of(Shard shard) => new([shard.Index], shard.Count);

    public static ShardSet? Parse(string text)
    {
        if (
            text.Split(" of ") is not [var list, var total]
            || !int.TryParse(total, NumberStyles.None, CultureInfo.InvariantCulture, out int count)
        )
        {
            return null;
        }

        int[] indices =
        [
            .. list.Split('+')
                .Select(item =>
                    int.TryParse(item, NumberStyles.None, CultureInfo.InvariantCulture, out int index) ? index : count
                ),
        ];
        return indices.Max() < count && indices.Distinct().Count() == indices.Length ? new(indices, count) : null;
    }

    public override string ToString() => $"{indices} of {Count}";
}
