using System.CommandLine;

namespace MeraGen.Tool.Commands;

/// <summary>What encode and decode share: a code with a CRC, and the options of messages.</summary>
internal abstract class MessageCommand : SignalCommand
{
    private readonly CodeFlags code = new(defaultN: 1024, defaultCrc: CrcKind.Crc16);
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

    protected MessageCommand(string name, string description, Terminal terminal)
        : base(name, description, terminal) => AddAll([version, interleave, .. code.All]);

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
            MsbFirst = IsMsbFirst(parsed),
            InvertSign = InvertsSign(parsed),
        };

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

        Transfer(
            parsed,
            inputPath,
            (source, target) => convert(new((ICheckedCodec)Cache.Get(options, cancellation), wire), source, target),
            cancellation
        );
    }
}
