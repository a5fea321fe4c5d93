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
            OutputFile[] claimed = Claim(parsed, prefix);
            string paths = Write(claimed, DatagramExport.Of(limits, prefix, cancellation), cancellation);
            Terminal.Out.WriteLine($"Wrote {paths}. Receiving takes a workspace of {limits.WorkspaceBytes} bytes.");
            return;
        }

        CodeOptions options = flags.Read(parsed, Terminal, cancellation);
        OutputFile[] files = Claim(parsed, prefix);
        CodeDefinition code = new(options, cancellation);
        string written = Write(
            files,
            CExport.Of(code, prefix, CodeFlags.Spell(options, code.K), cancellation),
            cancellation
        );
        Terminal.Out.WriteLine($"Wrote {written}, with fingerprint 0x{code.Fingerprint:X16}.");
        if (CExport.Omission(code) is { Length: > 0 } omission)
        {
            Terminal.Note(omission);
        }
    }

    /// <summary>Returns the names of both files.</summary>
    private static string Write(OutputFile[] files, CExport export, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        OutputFile.WriteTogether(files, streams =>
        {
            streams[0].Write(Encoding.UTF8.GetBytes(export.Header));
            streams[1].Write(Encoding.UTF8.GetBytes(export.Source));
        });
        return $"{files[0].Path} and {files[1].Path}";
    }

    private OutputFile[] Claim(ParseResult parsed, string prefix) =>
        OutputFile.ClaimIn(parsed.GetValue(output)!, [prefix + ".h", prefix + ".c"], parsed.GetValue(force));
}
