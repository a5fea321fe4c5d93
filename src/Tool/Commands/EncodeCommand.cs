using System.CommandLine;
using MeraGen.Packets;
using MeraGen.Tool.Files;

namespace MeraGen.Tool.Commands;

internal sealed class EncodeCommand : MessageCommand
{
    private const int LongestIdle = 86_400_000;

    private readonly Option<double?> repair = Flags.Percent(
        "--repair",
        "Repair packets to add, in percent, so that a one-way link delivers whole files. Needs format 2."
    );
    private readonly Option<long?> name = Flags.Count(
        "--name",
        "In format 2, the message's name. Equal bytes under two names are two messages. Default: a hash of the bytes.",
        0,
        PacketFormat.LargestName
    );
    private readonly Option<long?> idle = Flags.Count(
        "--idle",
        "In format 2, end the message when the input pauses for so many milliseconds, and give the next a new name.",
        1,
        LongestIdle
    );
    private readonly SignalFileFlags signalFile = new();

    public EncodeCommand(Terminal terminal)
        : base("encode", "Encode a file or pipe of any length, into raw samples or a .wav or .npy file.", terminal) =>
        AddAll(repair, name, idle, signalFile.SampleRate);

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        MessageOptions options = ReadOptions(parsed);
        options.Repair = parsed.GetValue(repair) ?? 0;
        int? firstName = (int?)parsed.GetValue(name);
        TimeSpan? pause = parsed.GetValue(idle) is { } milliseconds ? TimeSpan.FromMilliseconds(milliseconds) : null;
        RequireFormatTwo(options, "--repair", options.Repair > 0);
        RequireFormatTwo(options, "--name", firstName is not null);
        RequireFormatTwo(options, "--idle", pause is not null);
        SignalOutput output = signalFile.Read(
            parsed,
            OutputPath(parsed),
            ReadFormat(parsed),
            options.MsbFirst,
            Terminal
        );
        Transfer(parsed, options, InputPath(parsed), Encode, cancellation);

        Task<bool> Encode(MessageCodec codec, Stream message, Stream signal) =>
            output.WriteAsync(signal, () =>
                codec.SendAsync(message, signal, output.Format, firstName, pause, new(isAsync: true, cancellation))
            );
    }
}
