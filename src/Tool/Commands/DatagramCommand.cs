using System.CommandLine;
using MeraGen.Samples;
using MeraGen.Tool.Files;

namespace MeraGen.Tool.Commands;

/// <summary>What the two commands for datagrams share.</summary>
internal abstract class DatagramCommand : SignalCommand
{
    protected const string Interrupted = "Interrupted before the end of the input.";

    private readonly Option<FramingKind?> framing = Flags.Choice<FramingKind>(
        "--framing",
        "How datagrams are parted on the side of the bytes. Default lines."
    );
    private readonly Option<bool> noMarker = Flags.Switch(
        "--no-marker",
        "Bursts have no marker, and lie back to back. For a radio with its own sync word."
    );
    private readonly Option<CrcKind?> crc = Flags.Choice<CrcKind>(
        "--crc",
        "The check on each datagram. Default crc16."
    );
    private readonly Option<long?> listSize = Flags.Count(
        "--list-size",
        "Paths that the decoder keeps: a power of two up to 1024. Default 32.",
        1,
        CodeRules.MaxListSize
    );

    protected DatagramCommand(string name, string description, Terminal terminal)
        : base(name, description, terminal) => AddAll(framing, noMarker, crc, listSize);

    /// <summary>The options for two flags, of which a null one keeps its default.</summary>
    public static DatagramOptions Checked(CrcKind? crc, long? listSize)
    {
        DatagramOptions options = new();
        options.Crc = crc ?? options.Crc;
        options.ListSize = (int?)listSize ?? options.ListSize;
        UserError.ThrowIf(
            options.Crc == CrcKind.None,
            "--crc is none, but a datagram needs a CRC to tell whether it has arrived."
        );
        UserError.ThrowIf(
            !int.IsPow2(options.ListSize),
            $"--list-size is {options.ListSize}, but must be a power of two."
        );
        return options;
    }

    protected FramingKind ReadFraming(ParseResult parsed) => parsed.GetValue(framing) ?? default;

    /// <summary>The order and the sign of the bits are left to the samples' format.</summary>
    protected DatagramCodec ReadCodec(ParseResult parsed)
    {
        DatagramOptions options = Checked(parsed.GetValue(crc), parsed.GetValue(listSize));
        options.Marker = !parsed.GetValue(noMarker);
        return new(options);
    }

    protected SampleFormat SamplesOf(ParseResult parsed, SignalFormat format) =>
        SampleFormat.Of(format) with
        {
            IsMsbFirst = IsMsbFirst(parsed),
            IsInverted = InvertsSign(parsed),
        };

    /// <summary>Hands on each piece of the input as it comes, and returns why the input was cut short, if it was.</summary>
    protected static async Task<string?> ReadAllAsync(StoppableInput input, Action<ReadOnlyMemory<byte>> take)
    {
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = await input.ReadAsync(buffer, CancellationToken.None)) > 0; )
        {
            take(buffer.AsMemory(0, count));
        }

        return input.Failure is { } error ? $"The input failed: {error.Message}"
            : input.LeftFileUnread ? Interrupted
            : null;
    }
}
