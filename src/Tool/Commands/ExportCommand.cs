using System.CommandLine;
using MeraGen.Tool.Export;
using MeraGen.Tool.Files;

namespace MeraGen.Tool.Commands;

internal sealed class ExportCommand : ToolCommand
{
    private readonly CodeFlags flags = new();
    private readonly Option<string> name = new("--name")
    {
        Description = "A C identifier, which names the files and starts each function and macro.",
        Required = true,
    };
    private readonly Option<string?> output = Flags.Output("A folder for NAME.h and NAME.c.", required: true);
    private readonly Option<bool> force = Flags.Force();

    public ExportCommand(Terminal terminal)
        : base("export", "Write a code's encoder, SC decoder and message sender as C99.", terminal) =>
        AddAll([name, .. flags.All, output, force]);

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        string prefix = CName.Checked(parsed.GetValue(name)!);
        CodeOptions options = flags.Read(parsed, Terminal, cancellation);
        string folder = parsed.GetValue(output)!;
        OutputFile.CreateFolder(folder);
        OutputFile header = OutputFile.Claim(Path.Combine(folder, prefix + ".h"), parsed.GetValue(force));
        OutputFile source = OutputFile.Claim(Path.Combine(folder, prefix + ".c"), parsed.GetValue(force));

        CodeDefinition code = new(options, cancellation);
        CExport export = CExport.Of(code, prefix, CodeFlags.Spell(options, code.K), cancellation);
        cancellation.ThrowIfCancellationRequested();
        OutputFile.WriteTogether((header, export.Header), (source, export.Source));
        Terminal.Out.WriteLine($"Wrote {header.Path} and {source.Path}, with fingerprint 0x{code.Fingerprint:X16}.");
        if (CExport.Omission(code) is { Length: > 0 } omission)
        {
            Terminal.Note(omission);
        }
    }
}
