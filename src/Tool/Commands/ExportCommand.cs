using System.CommandLine;
using System.Text;
using MeraGen.Tool.Export;
using MeraGen.Tool.Files;

namespace MeraGen.Tool.Commands;

internal sealed class ExportCommand : ToolCommand
{
    private readonly CodeFlags flags = new();
    private readonly DatagramExportFlags datagrams = new();
    private readonly Option<string> name = new("--name")
    {
        Description = "A C identifier, which names the files and starts each function and macro.",
        Required = true,
    };
    private readonly Option<string?> output = Flags.Output("A folder for NAME.h and NAME.c.", required: true);
    private readonly Option<bool> force = Flags.Force();

    public ExportCommand(Terminal terminal)
        : base("export", "Write both ends of a code, or of datagrams, as C99.", terminal) =>
        AddAll([name, .. flags.All, .. datagrams.All, output, force]);

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        string prefix = CName.Checked(parsed.GetValue(name)!);
        if (datagrams.Read(parsed, flags) is { } limits)
        {
            string files = Write(parsed, prefix, () => DatagramExport.Of(limits, prefix, cancellation), cancellation);
            Terminal.Out.WriteLine($"Wrote {files}. Receiving takes a workspace of {limits.WorkspaceBytes} bytes.");
            return;
        }

        CodeOptions options = flags.Read(parsed, Terminal, cancellation);
        Lazy<CodeDefinition> code = new(() => new(options, cancellation));
        string written = Write(
            parsed,
            prefix,
            () => CExport.Of(code.Value, prefix, CodeFlags.Spell(options, code.Value.K), cancellation),
            cancellation
        );
        Terminal.Out.WriteLine($"Wrote {written}, with fingerprint 0x{code.Value.Fingerprint:X16}.");
        if (CExport.Omission(code.Value) is { Length: > 0 } omission)
        {
            Terminal.Note(omission);
        }
    }

    /// <summary>Claims both files before the work, and returns their names.</summary>
    private string Write(ParseResult parsed, string prefix, Func<CExport> make, CancellationToken cancellation)
    {
        string folder = parsed.GetValue(output)!;
        OutputFile.CreateFolder(folder);
        OutputFile header = OutputFile.Claim(Path.Combine(folder, prefix + ".h"), parsed.GetValue(force));
        OutputFile source = OutputFile.Claim(Path.Combine(folder, prefix + ".c"), parsed.GetValue(force));
        CExport export = make();
        cancellation.ThrowIfCancellationRequested();
        OutputFile.WriteTogether([header, source], streams =>
        {
            streams[0].Write(Encoding.UTF8.GetBytes(export.Header));
            streams[1].Write(Encoding.UTF8.GetBytes(export.Source));
        });
        return $"{header.Path} and {source.Path}";
    }
}
