using System.CommandLine;
using MeraGen.Messages;
using MeraGen.Tool.Files;

namespace MeraGen.Tool.Commands;

internal sealed class DecodeCommand : MessageCommand
{
    private readonly Option<bool> search = Flags.Switch(
        "--search",
        "Find the frames and their sign anywhere in the signal, and again after a slip."
    );
    private readonly Option<bool> all = Flags.Switch(
        "--all",
        "Write every message of the signal, one after the other."
    );
    private readonly Option<long?> count = Flags.Count(
        "--count",
        "Write this many messages and exit, though the input stays open.",
        1,
        Numbers.MostFrames
    );
    private readonly Option<bool> keepRepeats = Flags.Switch(
        "--keep-repeats",
        "Write a message again when it comes again. Implies --all."
    );
    private readonly Option<bool> partial = Flags.Switch(
        "--partial",
        "Keep the output file even if parts are lost; they are zeros."
    );
    private readonly Option<long?> hold = Flags.Count(
        "--hold",
        "In format 2, the bytes that may wait behind a gap or another message. Default 16 MiB.",
        0,
        MessageOptions.MostHeld
    );

    public DecodeCommand(Terminal terminal)
        : base("decode", "Decode what encode wrote, from hard or soft bits, or a WAV, .npy or SigMF file.", terminal) =>
        AddAll(search, all, count, keepRepeats, partial, hold);

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        MessageOptions options = ReadOptions(parsed);
        RequireFormatTwo(options, "--hold", parsed.GetValue(hold) is not null);
        options.Search = parsed.GetValue(search);
        options.KeepRepeats = parsed.GetValue(keepRepeats);
        options.HoldBytes = (int?)parsed.GetValue(hold) ?? options.HoldBytes;

        long? wanted = parsed.GetValue(count);
        bool writesAll = parsed.GetValue(all) || options.KeepRepeats || wanted is not null;
        Reception reception = new(Terminal, writesAll, wanted, keepsParts: parsed.GetValue(partial));
        SigMF? recording = SigMF.Of(InputPath(parsed));
        SignalFormat format = ReadFormat(parsed) ?? default;
        Transfer(parsed, options, recording?.DataPath ?? InputPath(parsed), Decode, cancellation);
        reception.Conclude(cancellation);

        // Ctrl-C only ends the input, so the receiver itself is never cancelled.
        async Task<bool> Decode(MessageCodec codec, Stream signal, Stream output)
        {
            using StoppableInput input = new(signal, cancellation);
            StreamAccess access = new(isAsync: true, CancellationToken.None);
            Recipient recipient = reception.RecipientFor(output) with { Stop = cancellation, GiveUp = input.GiveUp };
            MessageReport report = await codec.ReceiveAsync(
                input,
                format,
                recipient,
                access,
                recording?.HeaderFor(signal)
            );
            return reception.End(report, input);
        }
    }
}
