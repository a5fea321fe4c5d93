namespace MeraGen.Tool.Results;

/// <summary>One of several runs that share a seed. It takes every <paramref name="Count"/>th chunk of frames.</summary>
internal sealed record Shard(int Index, int Count)
{
    private const int Most = 1_000_000;

    public static Shard Whole { get; } = new(0, 1);

    public static Shard Parse(string text) =>
        text.Split('/') is [var index, var count]
        && Numbers.Digits(index) is { } i
        && Numbers.Digits(count) is { } n
        && i < n
        && n <= Most
            ? new(i, n)
            : throw new UserError(
                $"--shard is '{text}', but must be I/COUNT, with I from 0 to COUNT - 1 and at most {Most} shards.",
                isUsage: true
            );

    /// <summary>Processes that a launcher starts with the same flags each need a file of their own.</summary>
    public string OwnFile(string path) =>
        Count == 1 ? path : Path.ChangeExtension(path, $"shard{Index}{Path.GetExtension(path)}");

    public override string ToString() => $"{Index}/{Count}";
}
