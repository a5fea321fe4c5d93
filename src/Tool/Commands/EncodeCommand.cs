using System.CommandLine;

namespace MeraGen.Tool.Commands;

internal sealed class EncodeCommand : MessageCommand
{
    private readonly Option<double?> repair = Flags.Percent(
        "--repair",
        "Repair packets to add, in percent, so that a one-way link delivers whole files. Needs format 2."
    );

    public EncodeCommand(Terminal terminal)
        : base("encode", "Encode a file or pipe of any length.", terminal) => AddAll(repair);

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        MessageOptions options = ReadOptions(parsed);
        options.Repair = parsed.GetValue(repair) ?? 0;
        UserError.ThrowIf(
            options is { Repair: > 0, Version: 1 },
            "--repair needs format 2; give --format-version 2 at both ends."
        );
        Transfer(parsed, options, Encode, cancellation);

        async Task<bool> Encode(MessageCodec codec, SignalFormat format, Stream message, Stream signal)
        {
            await codec.EncodeAsync(message, signal, format, cancellation);
            return true;
        }
    }
}
