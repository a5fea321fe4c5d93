using System.CommandLine;
using MeraGen.Tool.Files;
using MeraGen.Tool.Paper;

namespace MeraGen.Tool.Commands;

internal sealed class PaperCommand : ToolCommand
{
    private readonly Option<string?> output = Flags.Output(
        "The folder for the figures, the counts and a README.md that judges each claim.",
        required: true
    );
    private readonly Option<bool> quick = Flags.Switch(
        "--quick",
        "Short codes and few frames: about a minute, and rough."
    );
    private readonly Option<long?> threads = Flags.Threads();
    private readonly Option<bool> resume = Flags.Switch(
        "--resume",
        "Carry on from the counts in the folder, and draw again."
    );
    private readonly Option<bool> force = Flags.Force();

    public PaperCommand(Terminal terminal)
        : base("paper", "Reproduce the results of Ferris and Poulin's paper.", terminal) =>
        AddAll(output, quick, threads, resume, force);

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        string folder = parsed.GetRequiredValue(output)!;
        bool resumes = parsed.GetValue(resume);
        UserError.ThrowIf(
            Directory.Exists(folder)
                && Directory.EnumerateFileSystemEntries(folder).Any()
                && !resumes
                && !parsed.GetValue(force),
            $"{folder}: the folder is not empty; add --resume to carry on from it, or --force to start again."
        );
        OutputFile.CreateFolder(folder);
        Study study = new(
            folder,
            parsed.GetValue(quick),
            resumes,
            (int?)parsed.GetValue(threads) ?? Environment.ProcessorCount,
            Terminal.Out,
            cancellation
        );
        CircuitStudy.Run(study);
        PolarizationStudy.Run(study);
        ErrorRateStudy.Run(study);
        DryRunStudy.Run(study);
        MaximumLikelihoodStudy.Run(study);
        CostStudy.Run(study);
        study.WriteReport();
    }
}
