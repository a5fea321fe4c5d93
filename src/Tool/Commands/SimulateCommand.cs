using System.CommandLine;
using MeraGen.Tool.Files;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tool.Commands;

internal sealed class SimulateCommand : ToolCommand
{
    private readonly CodeFlags code = new();
    private readonly Option<ChannelKind?> channel = Flags.Choice<ChannelKind>("--channel", "Default awgn.");
    private readonly Option<Modulation?> modulation = Flags.Choice<Modulation>(
        "--modulation",
        "For awgn and rayleigh. Default bpsk."
    );
    private readonly Option<string> points = new("--points")
    {
        Description = "Eb/N0 in dB, or probabilities: a list (1.5,2.0) or a range (1:0.25:3).",
        Required = true,
    };
    private readonly Option<DecoderKind?> decoder = Flags.Choice<DecoderKind>(
        "--decoder",
        "The input type, or maximum likelihood for erasures. Default int8, and float for the exact metric."
    );
    private readonly Option<long?> errors = Flags.Count(
        "--errors",
        "Frame errors that end a point, in each shard. Default 100.",
        1,
        Numbers.MostFrames
    );
    private readonly Option<long?> maxFrames = Flags.Count(
        "--max-frames",
        "Frames that end a point, in each shard. Default 1e7.",
        1,
        Numbers.MostFrames
    );
    private readonly Option<long?> seed = Flags.Seed();
    private readonly Option<long?> threads = Flags.Threads();
    private readonly Option<string?> shard = new("--shard")
    {
        Description =
            "I/COUNT, counted from 0. Default: the rank from Open MPI, MPICH or Slurm, which also adds .shardI to the file name.",
    };
    private readonly Option<string?> output = Flags.Output("The CSV file, which is kept up to date.");
    private readonly Option<bool> resume = Flags.Switch(
        "--resume",
        "Carry on from the counts in the output file, if it exists."
    );
    private readonly Option<bool> force = Flags.Force();

    public SimulateCommand(Terminal terminal)
        : base("simulate", "Measure error rates with random messages.", terminal) =>
        AddAll([
            .. code.All,
            channel,
            modulation,
            points,
            decoder,
            errors,
            maxFrames,
            seed,
            threads,
            shard,
            output,
            resume,
            force,
        ]);

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        CodeOptions options = code.Read(parsed, Terminal, cancellation);
        ChannelKind kind = parsed.GetValue(channel) ?? default;
        double[] sweep = PointList.Parse(parsed.GetRequiredValue(points), kind);
        bool resumes = parsed.GetValue(resume);
        UserError.ThrowIf(
            parsed.GetValue(modulation) is not (null or Modulation.Bpsk) && !Channels.HasSymbols(kind),
            "--modulation works only on --channel awgn and rayleigh."
        );
        UserError.ThrowIf(
            parsed.GetValue(decoder) == DecoderKind.Ml && kind != ChannelKind.Bec,
            "--decoder ml works only on --channel bec."
        );
        UserError.ThrowIf(
            parsed.GetValue(decoder) == DecoderKind.Int8 && options.Metric == DecodingMetric.Exact,
            "Bytes are always decoded by max-log; use --decoder float with --metric exact."
        );
        UserError.ThrowIf(
            resumes && (parsed.GetValue(output) is null || parsed.GetValue(force)),
            "--resume needs --output, and cannot go with --force."
        );

        Shard? given = parsed.GetValue(shard) is { } text ? Shard.Parse(text) : null;
        Shard mine = given ?? new Launcher(Terminal.Variable).OwnShard();
        OutputFile? file = parsed.GetValue(output) is { } path
            ? OutputFile.Claim(
                given is null ? mine.OwnFile(path) : path,
                resumes || parsed.GetValue(force),
                "add --resume to carry on from it, or --force to replace it"
            )
            : null;
        List<ResultRow> rows = resumes && File.Exists(file!.Path) ? ResultReader.Read(file.Path) : [];

        Link link = Link.Compile(options, parsed.GetValue(decoder), Cache, cancellation) with
        {
            Modulation = parsed.GetValue(modulation) ?? default,
        };
        ResultRow template = new(link.SetupOn(kind), 0, Counts.None)
        {
            Seed = parsed.GetValue(seed) ?? 1,
            Shards = ShardSet.Of(mine),
        };
        string? difference = rows.Select(row =>
                ShardMerger.Difference(row, template) ?? (row.Shards == template.Shards ? null : "shards")
            )
            .FirstOrDefault(column => column is not null);
        UserError.ThrowIf(
            difference is not null,
            $"{file?.Path} is from another run: it differs in {difference}. Repeat that run's flags, or use another file."
        );

        Sweep runner = new(
            rows,
            file,
            template.Seed.Value,
            mine,
            (int?)parsed.GetValue(threads) ?? Environment.ProcessorCount
        );
        Limits limits = new(parsed.GetValue(errors) ?? 100, parsed.GetValue(maxFrames) ?? 10_000_000);
        try
        {
            // A launcher gives each rank a terminal, and joins their output.
            ProgressTable.Show(
                given is null && mine.Count > 1 ? Terminal with { IsInteractive = false } : Terminal,
                template,
                table =>
                {
                    foreach (double point in sweep)
                    {
                        table.Begin(rows.Find(row => row.Point == point)?.Counts.Frames ?? 0);
                        table.Finish(runner.Run(link, kind, point, limits, table.Update, cancellation));
                    }
                }
            );
        }
        catch (OperationCanceledException) when (file is not null)
        {
            Terminal.Error.WriteLine($"The counts so far are in {file.Path}; add --resume to carry on.");
            throw;
        }
    }
}
