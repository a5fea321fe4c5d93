using System.CommandLine;
using System.Xml.Linq;
using MeraGen.Tool.Codecs;
using MeraGen.Tool.Files;
using MeraGen.Tool.Pictures;

namespace MeraGen.Tool.Commands;

internal sealed class InspectCommand : ToolCommand
{
    private const int LargestDrawn = 1024;

    private readonly CodeFlags flags = new();
    private readonly StructureFlags structure = new();
    private readonly Option<string?> output = Flags.Output(
        "A folder for circuit.svg, matrix.svg and polarization.svg."
    );
    private readonly Option<bool> force = Flags.Force();

    public InspectCommand(Terminal terminal)
        : base("inspect", "Show a code's cost, pictures, matrices and lightest codewords.", terminal) =>
        AddAll([.. flags.All, .. structure.All, output, force]);

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        structure.Check(parsed, flags.ReadUnchecked(parsed).N);
        CodeOptions options = flags.Read(parsed, Terminal, cancellation);
        Dictionary<string, OutputFile>? files = parsed.GetValue(output) is { } folder
            ? Claim(folder, options.N, parsed.GetValue(force))
            : null;
        OutputFile[] matrixFiles = structure.Claim(parsed, parsed.GetValue(force));
        CodeDefinition code = new(options, cancellation);
        CodeCost cost = CodeCost.Of(code, cancellation);
        (string Name, object? Value)[] facts =
        [
            ("Code", DeclarationText.Write(code)),
            ("Fingerprint", $"0x{code.Fingerprint:X16}"),
            ("Wires", $"{code.Size}: {code.Punctured} punctured, {code.N} sent, {code.Size - code.End} shortened"),
            ("Frozen positions", code.Frozen.Count),
            ("Encoder gates", code.Circuit.Gates(code.Size).Count()),
            ("Decoder", cost.SC),
            ("With few guesses", cost.FewGuesses),
            ("With many guesses", cost.ManyGuesses),
            ("List decoder, each path", cost.List),
            ("Pruned list, each path", cost.PrunedList),
            ("Workspace, one frame", $"{cost.WorkspaceBytes} bytes"),
            ("Workspace, batch", $"{cost.BatchWorkspaceBytes} bytes"),
        ];
        foreach ((string name, object? value) in facts.Where(fact => fact.Value is not null))
        {
            Terminal.Out.WriteLine($"{name, -24} {value}");
        }

        if (files is not null)
        {
            Draw(options, code, files);
        }
        else
        {
            Terminal.Out.WriteLine("Add --output FOLDER for the pictures.");
        }

        structure.Show(parsed, code, matrixFiles, Terminal.Out, cancellation);
    }

    private static Dictionary<string, OutputFile> Claim(string folder, int n, bool replace)
    {
        string[] names = n <= LargestDrawn ? ["polarization", "circuit", "matrix"] : ["polarization"];
        return names.Zip(OutputFile.ClaimIn(folder, names.Select(name => name + ".svg"), replace)).ToDictionary();
    }

    private void Draw(CodeOptions options, CodeDefinition code, Dictionary<string, OutputFile> files)
    {
        Reliability reliability = options
            is { Construction: ConstructionMethod.Erasure, DesignProbability: { } erasure }
            ? Reliability.Erasure(code.Family, code.N, erasure)
            : Reliability.Default(code.Family, code.N, code.PayloadWires.Count);
        List<(string Name, XElement Picture)> pictures =
        [
            ("polarization", PolarizationPlots.OfCode(code, reliability)),
        ];
        if (code.Size <= LargestDrawn)
        {
            pictures.AddRange([("circuit", CircuitPicture.Draw(code)), ("matrix", MatrixPicture.Draw(code))]);
        }
        else
        {
            Terminal.Out.WriteLine($"The circuit and the matrix are drawn only up to N = {LargestDrawn}.");
        }

        foreach ((string name, XElement picture) in pictures)
        {
            files[name].Write(Svg.Grid(1, [picture]));
            Terminal.Out.WriteLine($"Wrote {files[name].Path}.");
        }
    }
}
