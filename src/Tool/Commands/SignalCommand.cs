using System.CommandLine;

namespace MeraGen.Tool.Commands;

/// <summary>A command between bytes and a signal, and the signal's format.</summary>
internal abstract class SignalCommand : FileCommand
{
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

    protected SignalCommand(string name, string description, Terminal terminal)
        : base(name, description, terminal) => AddAll(format, msbFirst, invertSign);

    protected bool IsMsbFirst(ParseResult parsed) => parsed.GetValue(msbFirst);

    protected bool InvertsSign(ParseResult parsed) => parsed.GetValue(invertSign);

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
        using Stream? pipe = OpenIfPipe(path, cancellation);
        if (pipe is null)
        {
            Claim(parsed, path!).Write(Convert);
        }
        else
        {
            Convert(pipe);
        }

        bool Convert(Stream target) => convert(source, target).GetAwaiter().GetResult();
    }
}
