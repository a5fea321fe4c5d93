using System.CommandLine;
using MeraGen.Packets;

namespace MeraGen.Tool.Commands;

internal sealed class DecodeCommand : MessageCommand
{
    private readonly Option<bool> search = new("--search")
    {
        Description = "Find the frames and their sign anywhere in the signal, and again after a slip.",
    };
    private readonly Option<bool> all = new("--all") { Description = "Write every message of the signal, in order." };
    private readonly Option<bool> partial = new("--partial")
    {
        Description = "Keep the output file even if parts are lost; they are zeros.",
    };
    private readonly Option<long?> hold = Flags.Count(
        "--hold",
        "In format 2, the bytes that may wait behind a gap for repair or a repeat. Default 16 MiB.",
        0,
        1 << 30
    );

    public DecodeCommand(Terminal terminal)
        : base("decode", "Decode what encode wrote, from hard or soft bits.", terminal) =>
        AddAll(search, all, partial, hold);

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        MessageOptions options = ReadOptions(parsed);
        options.Search = parsed.GetValue(search);
        options.HoldBytes = (int?)parsed.GetValue(hold) ?? options.HoldBytes;
        UserError.ThrowIf(
            parsed.GetValue(hold) is not null && options.Version == 1,
            "--hold needs format 2; give --format-version 2, or leave it out."
        );
        bool keepsParts = parsed.GetValue(partial);
        string partialAdvice = keepsParts ? "" : " Add --partial to keep the rest in a file.";
        string? failure = null;
        Transfer(parsed, options, parsed.GetValue(all) ? DecodeAll : DecodeOne, cancellation);
        UserError.ThrowIf(failure is not null, failure!);

        async Task<bool> DecodeOne(MessageCodec codec, SignalFormat format, Stream signal, Stream message)
        {
            MessageReport report = await codec.DecodeOnlyAsync(signal, format, message, cancellation);
            string text = report.Describe(FlagsFor);
            failure =
                report.FurtherMessages > 0
                    ? $"The signal holds more than one message; add --all to write each in order. The first: {text}"
                : report.IsComplete ? null
                : text + (report.IsEmpty ? "" : partialAdvice);
            if (failure is null && IsNoteworthy(report))
            {
                Terminal.Error.WriteLine($"meragen: {text}");
            }

            return failure is null || keepsParts;
        }

        async Task<bool> DecodeAll(MessageCodec codec, SignalFormat format, Stream signal, Stream messages)
        {
            long count = 0,
                incomplete = 0;
            MessageReport whole = await codec.DecodeAllAsync(signal, format, messages, Note, cancellation);
            failure =
                whole.IsEmpty ? whole.Describe(FlagsFor)
                : incomplete > 0 ? $"{incomplete} of {count} messages lost bytes.{partialAdvice}"
                : null;
            return failure is null || keepsParts;

            // The lengths tell where each message ends in the output.
            void Note(MessageReport report)
            {
                incomplete += report.IsComplete ? 0 : 1;
                Terminal.Error.WriteLine($"meragen: message {++count}, {report.Length} bytes: {report}");
            }
        }
    }

    private static bool IsNoteworthy(MessageReport report) =>
        report.DamagedFrames
            + report.SurplusFrames
            + report.ReorderedFrames
            + report.RepairedFrames
            + report.CorrectedBits
            > 0
        || double.IsFinite(report.EsN0Db ?? double.NaN);

    private static string FlagsFor(Conventions working, Conventions given) =>
        string.Join(
            " and ",
            working
                .ChangesFrom(given)
                .Select(change =>
                    change switch
                    {
                        (_, SignalFormat format) => $"--format {Names.Of(format)}",
                        (nameof(working.Interleave), var depth) => $"--interleave {depth}",
                        (nameof(working.Version), var version) => $"--format-version {version}",
                        (nameof(working.MsbFirst), bool isSet) => Switch("--msb-first", isSet),
                        (nameof(working.InvertSign), bool isSet) => Switch("--invert-sign", isSet),
                        _ => "--search",
                    }
                )
        );

    private static string Switch(string flag, bool isSet) => isSet ? flag : $"no {flag}";
}
