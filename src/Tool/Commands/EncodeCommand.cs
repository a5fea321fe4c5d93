using System.CommandLine;
using MeraGen.Packets;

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

    public EncodeCommand(Terminal terminal)
        : base("encode", "Encode a file or pipe of any length.", terminal) => AddAll(repair, name, idle);

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        MessageOptions options = ReadOptions(parsed);
        options.Repair = parsed.GetValue(repair) ?? 0;
        int? firstName = (int?)parsed.GetValue(name);
        TimeSpan? pause = parsed.GetValue(idle) is { } milliseconds ? TimeSpan.FromMilliseconds(milliseconds) : null;
        RequireFormatTwo(options, "--repair", options.Repair > 0);
        RequireFormatTwo(options, "--name", firstName is not null);
        RequireFormatTwo(options, "--idle", pause is not null);
        Transfer(parsed, options, Encode, cancellation);

        async Task<bool> Encode(MessageCodec codec, SignalFormat format, Stream message, Stream signal)
        {
            await codec.SendAsync(message, signal, format, firstName, pause, new(isAsync: true, cancellation));
            return true;
        }
    }
}
