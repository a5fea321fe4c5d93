using System.CommandLine;
using MeraGen.Tool.Files;

namespace MeraGen.Tool.Commands;

/// <summary>A command between bytes and a signal: the signal's format, and a file or pipe at each end.</summary>
internal abstract class SignalCommand : ToolCommand
{
    private readonly Argument<string?> input = new("file")
    {
        Description = "The input. Default, or -: standard input.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string?> output = Flags.Output("The output. Default, or -: standard output.");
    private readonly Option<SignalFormat?> format = Flags.Choice<SignalFormat>(
        "--format",
        "How the signal is stored. Default bits, which are packed. A WAV, .npy or SigMF file says so itself."
    );
    private readonly Option<bool> msbFirst = Flags.Switch(
        "--msb-first",
        "Hard bits are packed most significant first."
    );
    private readonly Option<bool> invertSign = Flags.Switch(
        "--invert-sign",
        "A positive soft value means 1; hard bits are inverted."
    );
    private readonly Option<bool> force = Flags.Force();

    protected SignalCommand(string name, string description, Terminal terminal)
        : base(name, description, terminal)
    {
        Add(input);
        AddAll(output, format, msbFirst, invertSign, force);
    }

    protected bool IsMsbFirst(ParseResult parsed) => parsed.GetValue(msbFirst);

    protected bool InvertsSign(ParseResult parsed) => parsed.GetValue(invertSign);

    /// <summary>Null for standard input.</summary>
    protected string? InputPath(ParseResult parsed) => parsed.GetValue(input) is "-" ? null : parsed.GetValue(input);

    /// <summary>Null for standard output.</summary>
    protected string? OutputPath(ParseResult parsed) => parsed.GetValue(output) is "-" ? null : parsed.GetValue(output);

    protected SignalFormat? ReadFormat(ParseResult parsed)
    {
        SignalFormat? given = parsed.GetValue(format);
        UserError.ThrowIf(
            IsMsbFirst(parsed) && given is not (null or SignalFormat.Bits),
            $"--msb-first is about packed bits, but {Names.Of(given ?? default)} has one bit in each value; leave it out."
        );
        return given;
    }

    /// <summary>Runs <paramref name="convert"/>, and keeps an output file only if it returns true.</summary>
    protected void Transfer(
        ParseResult parsed,
        string? inputPath,
        Func<Stream, Stream, Task<bool>> convert,
        CancellationToken cancellation
    )
    {
        string? path = OutputPath(parsed);
        using Stream source = OpenInput(inputPath, cancellation);
        using Stream? pipe = path is null ? Terminal.OpenOutput() : OutputFile.OpenIfStream(path, cancellation);
        if (pipe is null)
        {
            OutputFile.Claim(path!, parsed.GetValue(force)).Write(Convert);
        }
        else
        {
            Convert(pipe);
        }

        bool Convert(Stream target) => convert(source, target).GetAwaiter().GetResult();
    }

    /// <summary>Opening a named pipe waits for its writer, which Ctrl-C must end.</summary>
    private Stream OpenInput(string? path, CancellationToken cancellation)
    {
        if (path is null)
        {
            return Terminal.OpenInput();
        }

        Task<Stream> opening = Task.Run(() => InputFile.Open(path), cancellation);
        return opening.WaitAsync(cancellation).GetAwaiter().GetResult();
    }
}
