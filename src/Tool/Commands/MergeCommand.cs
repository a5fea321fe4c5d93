using System.CommandLine;
using MeraGen.Tool.Files;
using MeraGen.Tool.Results;

namespace MeraGen.Tool.Commands;

internal sealed class MergeCommand : ToolCommand
{
    private readonly Argument<string[]> files = new("files")
    {
        Description = "The shards' CSV files.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string?> output = Flags.Output("The merged CSV file. Default: standard output.");
    private readonly Option<bool> force = Flags.Force();

    public MergeCommand(Terminal terminal)
        : base("merge", "Add up the shards of a simulation.", terminal)
    {
        Add(files);
        AddAll(output, force);
    }

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        OutputFile? file = parsed.GetValue(output) is { } path ? OutputFile.Claim(path, parsed.GetValue(force)) : null;
        (string File, ResultRow Row)[] shards =
        [
            .. parsed.GetRequiredValue(files).SelectMany(name => ResultReader.Read(name).Select(row => (name, row))),
        ];
        List<ResultRow> merged = ShardMerger.Merge(shards);
        UserError.ThrowIf(merged.Count == 0, "The files hold no results.");
        Action<string> write = file is null ? Terminal.Out.Write : file.Write;
        write(ResultWriter.Write(merged));
        foreach (ResultRow row in merged.Where(row => row.Shards!.Indices.Count() < row.Shards.Count))
        {
            Terminal.Warn($"point {row.Point} has only shards {row.Shards}.");
        }

        HashSet<double> bounded =
        [
            .. shards.Where(shard => shard.Row.Counts.MlErrors is not null).Select(shard => shard.Row.Point),
        ];
        foreach (ResultRow row in merged.Where(row => row.Counts.MlErrors is null && bounded.Contains(row.Point)))
        {
            Terminal.Warn($"point {row.Point} gets no ml_errors, since only some of its shards ran with --ml-bound.");
        }
    }
}
