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
        "For awgn, rayleigh and rician. Default bpsk."
    );
    private readonly Option<double?> kFactor = Flags.Parsed<double>(
        "--k-factor",
        "For rician: the power of the direct path over that of the others, as a ratio and not in dB.",
        $"a ratio from 0 to {Channels.LargestKFactor:0}",
        text => Numbers.Real(text) is (>= 0 and <= Channels.LargestKFactor) and var value ? value : null
    );
    private readonly Option<bool> mlBound = Flags.Switch(
        "--ml-bound",
        "Count the errors that maximum likelihood would make too. No longer list can remove those."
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
    private readonly Option<double?> minConfidence = Flags.Share(
        "--min-confidence",
        "Count a frame whose confidence is below this probability as a detected error. It decodes floats."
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
            "I/COUNT, counted from 0. Default: the rank from Open MPI, MPICH or Slurm, "
            + "which also adds .shardI to the file name.",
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
            kFactor,
            modulation,
            points,
            decoder,
            minConfidence,
            mlBound,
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
        RefuseConflicts(parsed, options, kind);

        bool hasGivenShard = parsed.GetValue(shard) is not null;
        Shard mine = parsed.GetValue(shard) is { } text
            ? Shard.Parse(text)
            : new Launcher(Terminal.Variable).OwnShard();
        OutputFile? file = ClaimOutput(parsed, launched: hasGivenShard ? null : mine);
        List<ResultRow> rows = parsed.GetValue(resume) && File.Exists(file!.Path) ? ResultReader.Read(file.Path) : [];

        double? least = parsed.GetValue(minConfidence);
        DecoderKind? decoding = least is null ? parsed.GetValue(decoder) : DecoderKind.Float;
        Link link = Link.Compile(options, decoding, Cache, cancellation);
        link = link with
        {
            Modulation = parsed.GetValue(modulation) ?? default,
            MinConfidence = least,
            KFactor = parsed.GetValue(kFactor),
            CountsMlErrors = parsed.GetValue(mlBound),
        };
        ResultRow template = new(link.SetupOn(kind), 0, link.NoCounts)
        {
            Seed = parsed.GetValue(seed) ?? 1,
            Shards = ShardSet.Of(mine),
        };
        RequireSameRun(rows, template, file);

        int threadCount = (int?)parsed.GetValue(threads) ?? Environment.ProcessorCount;
        Sweep runner = new(rows, file, template.Seed.Value, mine, threadCount);
        Limits limits = new(parsed.GetValue(errors) ?? 100, parsed.GetValue(maxFrames) ?? 10_000_000);

        // A launcher gives each rank a terminal, and joins their output.
        bool sharesTerminal = !hasGivenShard && mine.Count > 1;
        try
        {
            ProgressTable.Show(sharesTerminal ? Terminal with { IsInteractive = false } : Terminal, template, Measure);
        }
        catch (OperationCanceledException) when (file is not null)
        {
            Terminal.Error.WriteLine($"The counts so far are in {file.Path}; add --resume to carry on.");
            throw;
        }

        void Measure(ProgressTable table)
        {
            foreach (double point in sweep)
            {
                table.Begin(rows.Find(row => row.Point == point)?.Counts.Frames ?? 0);
                table.Finish(runner.Run(link, kind, point, limits, table.Update, cancellation));
            }
        }
    }

    private static void RequireSameRun(List<ResultRow> rows, ResultRow template, OutputFile? file)
    {
        foreach (ResultRow row in rows)
        {
            string? column = ShardMerger.Difference(row, template)
                ?? (row.Shards == template.Shards ? null : "shards")
                ?? (row.Counts.MlErrors.HasValue == template.Counts.MlErrors.HasValue ? null : "ml_errors");
            UserError.ThrowIf(
                column is not null,
                $"{file?.Path} is from another run: it differs in {column}. Repeat that run's flags, "
                    + "or use another file."
            );
        }
    }

    private void RefuseConflicts(ParseResult parsed, CodeOptions options, ChannelKind kind)
    {
        UserError.ThrowIf(
            parsed.GetValue(modulation) is not (null or Modulation.Bpsk) && !Channels.HasSymbols(kind),
            "--modulation works only on --channel awgn, rayleigh and rician."
        );
        UserError.ThrowIf(
            parsed.GetValue(kFactor).HasValue != (kind == ChannelKind.Rician),
            "--channel rician and --k-factor go together, as in --channel rician --k-factor 4."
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
            parsed.GetValue(minConfidence) is not null && parsed.GetValue(decoder) is not (null or DecoderKind.Float),
            "--min-confidence needs true LLRs, so it works only with --decoder float."
        );
        UserError.ThrowIf(
            parsed.GetValue(resume) && (parsed.GetValue(output) is null || parsed.GetValue(force)),
            "--resume needs --output, and cannot go with --force."
        );
    }

    /// <summary>All ranks of a launcher get the same flags, so each adds its shard to the file's name.</summary>
    private OutputFile? ClaimOutput(ParseResult parsed, Shard? launched)
    {
        if (parsed.GetValue(output) is not { } path)
        {
            return null;
        }

        bool mayReplace = parsed.GetValue(resume) || parsed.GetValue(force);
        const string Advice = "add --resume to carry on from it, or --force to replace it";
        return OutputFile.Claim(launched?.OwnFile(path) ?? path, mayReplace, Advice);
    }
}
