using System.CommandLine;
using MeraGen.Tool.Codecs;
using MeraGen.Tool.Files;

namespace MeraGen.Tool.Commands;

/// <summary>What encode and decode share: a code with a CRC, a signal format, and a file or pipe at each end.</summary>
internal abstract class MessageCommand : ToolCommand
{
    private readonly CodeFlags code = new(defaultN: 1024, defaultCrc: CrcKind.Crc16);
    private readonly Argument<string?> input = new("file") { Description = "The input. Default, or -: standard input.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string?> output = Flags.Output("The output. Default, or -: standard output.");
    private readonly Option<SignalFormat?> format = Flags.Choice<SignalFormat>("--format", "The signal: packed hard bits, or one raw soft value for each bit. Default bits.");
    private readonly Option<long?> interleave = Flags.Count("--interleave", "Frames whose bits take turns, against bursts. Default 1.", 1, 1024);
    private readonly Option<bool> msbFirst = new("--msb-first") { Description = "Hard bits are packed most significant first." };
    private readonly Option<bool> invertSign = new("--invert-sign") { Description = "A positive soft value means 1; hard bits are inverted." };
    private readonly Option<bool> force = Flags.Force();

    protected MessageCommand(string name, string description, Terminal terminal)
        : base(name, description, terminal)
    {
        Add(input);
        AddAll([output, format, interleave, msbFirst, invertSign, force, .. code.All]);
    }

    /// <summary>Runs <paramref name="convert"/>, and keeps an output file only if it returns true.</summary>
    protected void Transfer(ParseResult parsed, Func<MessageCodec, SignalFormat, Stream, Stream, bool> convert, CancellationToken cancellation)
    {
        CodeOptions options = code.Read(parsed);
        SignalFormat signal = parsed.GetValue(format) ?? default;
        if (options.Crc == CrcKind.None)
        {
            throw new UserError("--crc is none, but a message needs a CRC to tell which frames were lost.");
        }

        if (parsed.GetValue(msbFirst) && signal != SignalFormat.Bits)
        {
            throw new UserError("--msb-first is about packed bits, but soft values come one at a time; leave it out.");
        }

        string? path = parsed.GetValue(output) is "-" or null ? null : parsed.GetValue(output);
        OutputFile? file = path is null || OutputFile.IsDevice(path) ? null : OutputFile.Claim(path, parsed.GetValue(force));
        using Stream source = new InterruptibleStream(parsed.GetValue(input) is { } name and not "-" ? TextFile.Open(name) : Terminal.OpenInput(), cancellation);
        MessageOptions wire = new() { Interleave = (int?)parsed.GetValue(interleave) ?? 1, MsbFirst = parsed.GetValue(msbFirst), InvertSign = parsed.GetValue(invertSign) };
        MessageCodec codec = new((ICheckedCodec)CodecCompiler.Compile(new CodeDefinition(options, cancellation), cancellation), wire);
        if (file is not null)
        {
            file.Write(target => convert(codec, signal, source, target));
            return;
        }

        using BufferedStream pipe = new(path is null ? Terminal.OpenOutput() : File.OpenWrite(path));
        convert(codec, signal, source, pipe);
    }
}

internal sealed class EncodeCommand(Terminal terminal) : MessageCommand("encode", "Encode a file or pipe of any length.", terminal)
{
    protected override void Run(ParseResult parsed, CancellationToken cancellation) => Transfer(
        parsed,
        (codec, format, message, signal) =>
        {
            codec.Encode(message, signal, format);
            return true;
        },
        cancellation);
}

internal sealed class DecodeCommand : MessageCommand
{
    private readonly Option<bool> partial = new("--partial") { Description = "Keep the output file even if parts are lost; they are zeros." };

    public DecodeCommand(Terminal terminal)
        : base("decode", "Decode what encode wrote, from hard or soft bits.", terminal) => AddAll(partial);

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        MessageReport? report = null;
        Transfer(parsed, (codec, format, signal, message) => (report = codec.Decode(signal, format, message)).IsComplete || parsed.GetValue(partial), cancellation);
        if (!report!.IsComplete)
        {
            throw new UserError(report + (report.DamagedFrames == report.Frames ? " Try --msb-first or --invert-sign." : parsed.GetValue(partial) ? "" : " Add --partial to keep the rest in a file."));
        }

        if (report.DamagedFrames + report.SurplusFrames + report.ReorderedFrames > 0)
        {
            Terminal.Error.WriteLine($"meragen: {report}");
        }
    }
}
