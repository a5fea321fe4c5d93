using System.CommandLine;
using MeraGen.Tool.Files;

namespace MeraGen.Tool.Commands;

/// <summary>A command with a file or pipe at each end.</summary>
internal abstract class FileCommand : ToolCommand
{
    private readonly Argument<string?> input = new("file")
    {
        Description = "The input. Default, or -: standard input.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string?> output = Flags.Output("The output. Default, or -: standard output.");
    private readonly Option<bool> force = Flags.Force();

    protected FileCommand(string name, string description, Terminal terminal)
        : base(name, description, terminal)
    {
        Add(input);
        AddAll(output, force);
    }

    /// <summary>Null for standard input.</summary>
    protected string? InputPath(ParseResult parsed) => parsed.GetValue(input) is "-" ? null : parsed.GetValue(input);

    /// <summary>Null for standard output.</summary>
    protected string? OutputPath(ParseResult parsed) => parsed.GetValue(output) is "-" ? null : parsed.GetValue(output);

    protected OutputFile Claim(ParseResult parsed, string path) => OutputFile.Claim(path, parsed.GetValue(force));

    /// <summary>Null if the path names a file, which must be claimed.</summary>
    protected Stream? OpenIfPipe(string? path, CancellationToken cancellation) =>
        path is null ? Terminal.OpenOutput() : OutputFile.OpenIfStream(path, cancellation);

    /// <summary>Opening a named pipe waits for its writer, which Ctrl-C must end.</summary>
    protected Stream OpenInput(string? path, CancellationToken cancellation)
    {
        if (path is null)
        {
            return Terminal.OpenInput();
        }

        Task<Stream> opening = Task.Run(() => InputFile.Open(path), cancellation);
        return opening.WaitAsync(cancellation).GetAwaiter().GetResult();
    }
}
