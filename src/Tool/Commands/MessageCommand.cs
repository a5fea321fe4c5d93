using System.CommandLine;
using MeraGen.Tool.Files;

namespace MeraGen.Tool.Commands;

/// <summary>What encode and decode share: a code with a CRC, a signal format, and a file or pipe at each end.</summary>
internal abstract class MessageCommand : ToolCommand
{
    private readonly CodeFlags code = new(defaultN: 1024, defaultCrc: CrcKind.Crc16);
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
    private readonly Option<long?> version = Flags.Count(
        "--format-version",
        "The message format. Take 2 for a new link. Default 1.",
        1,
        2
    );
    private readonly Option<long?> interleave = Flags.Count(
        "--interleave",
        "Frames whose bits take turns, against bursts. Default 1.",
        1,
        1024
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

    protected MessageCommand(string name, string description, Terminal terminal)
        : base(name, description, terminal)
    {
        Add(input);
        AddAll([output, format, version, interleave, msbFirst, invertSign, force, .. code.All]);
    }

    protected static void RequireFormatTwo(MessageOptions options, string flag, bool isGiven) =>
        UserError.ThrowIf(
            isGiven && options.Version == 1,
            $"{flag} needs format 2; give --format-version 2 at both ends."
        );

    protected MessageOptions ReadOptions(ParseResult parsed) =>
        new()
        {
            Version = (int?)parsed.GetValue(version) ?? 1,
            Interleave = (int?)parsed.GetValue(interleave) ?? 1,
            MsbFirst = parsed.GetValue(msbFirst),
            InvertSign = parsed.GetValue(invertSign),
        };

    /// <summary>Null for standard input.</summary>
    protected string? InputPath(ParseResult parsed) => parsed.GetValue(input) is "-" ? null : parsed.GetValue(input);

    /// <summary>Null for standard output.</summary>
    protected string? OutputPath(ParseResult parsed) => parsed.GetValue(output) is "-" ? null : parsed.GetValue(output);

    protected SignalFormat? ReadFormat(ParseResult parsed, MessageOptions wire)
    {
        SignalFormat? given = parsed.GetValue(format);
        UserError.ThrowIf(
            wire.MsbFirst && given is not (null or SignalFormat.Bits),
            $"--msb-first is about packed bits, but {Names.Of(given ?? default)} has one bit in each value; leave it out."
        );
        return given;
    }

    /// <summary>Runs <paramref name="convert"/>, and keeps an output file only if it returns true.</summary>
    protected void Transfer(
        ParseResult parsed,
        MessageOptions wire,
        string? inputPath,
        Func<MessageCodec, Stream, Stream, Task<bool>> convert,
        CancellationToken cancellation
    )
    {
        CodeOptions options = code.Read(parsed, Terminal, cancellation);
        UserError.ThrowIf(
            options.Crc == CrcKind.None,
            "--crc is none, but a message needs a CRC to tell which frames were lost."
        );

        string? path = OutputPath(parsed);
        using Stream source = OpenInput(inputPath, cancellation);
        using Stream? pipe = path is null ? Terminal.OpenOutput() : OutputFile.OpenIfStream(path, cancellation);
        OutputFile? file = pipe is null ? OutputFile.Claim(path!, parsed.GetValue(force)) : null;
        MessageCodec codec = new((ICheckedCodec)Cache.Get(options, cancellation), wire);
        if (file is null)
        {
            Convert(pipe!);
        }
        else
        {
            file.Write(Convert);
        }

        bool Convert(Stream target) => convert(codec, source, target).GetAwaiter().GetResult();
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
