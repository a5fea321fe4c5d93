namespace MeraGen.Tool.Files;

/// <summary>How datagrams are parted in a stream of bytes.</summary>
internal enum FramingKind
{
    Lines,
    Kiss,
}

/// <summary>Cuts a stream into datagrams as its bytes come, and puts datagrams into one. It holds one datagram at most.</summary>
/// <param name="onDatagram">Gets each that is whole.</param>
/// <param name="onSkip">Is told of each that is left out, and why.</param>
internal abstract class Splitter(Action<ReadOnlyMemory<byte>> onDatagram, Action<string> onSkip)
{
    private readonly byte[] held = new byte[DatagramCodec.MaxPayloadBytes];
    private long number = 1;

    /// <summary>The bytes of the current datagram, of which only the first are held.</summary>
    protected long Length { get; private set; }

    protected abstract string Noun { get; }

    public static Splitter For(FramingKind kind, Action<ReadOnlyMemory<byte>> onDatagram, Action<string> onSkip) =>
        kind == FramingKind.Kiss ? new KissSplitter(onDatagram, onSkip) : new LineSplitter(onDatagram, onSkip);

    public static byte[] Frame(FramingKind kind, ReadOnlySpan<byte> payload) =>
        kind == FramingKind.Kiss ? KissSplitter.Frame(payload) : [.. payload, LineSplitter.Break];

    public abstract void Add(byte value);

    /// <summary>A stream that was <paramref name="cutOff"/> has no end that could stand for that of a datagram.</summary>
    public abstract void End(bool cutOff);

    protected void Hold(byte value)
    {
        if (Length < held.Length)
        {
            held[Length] = value;
        }

        Length++;
    }

    protected void Finish(string? fault = null)
    {
        fault ??= Length > held.Length ? $"has {Length} bytes, but a datagram takes at most {held.Length}" : null;
        if (fault is null)
        {
            onDatagram(held.AsMemory(0, (int)Length));
        }
        else
        {
            onSkip($"{Noun} {number} {fault}; it was skipped.");
        }

        (number, Length) = (number + 1, 0);
    }
}

/// <summary>A datagram is the bytes before a line feed. A carriage return is one of them.</summary>
internal sealed class LineSplitter(Action<ReadOnlyMemory<byte>> onDatagram, Action<string> onSkip)
    : Splitter(onDatagram, onSkip)
{
    public const byte Break = (byte)'\n';

    protected override string Noun => "Line";

    public override void Add(byte value)
    {
        if (value == Break)
        {
            Finish();
        }
        else
        {
            Hold(value);
        }
    }

    public override void End(bool cutOff)
    {
        if (Length > 0)
        {
            Finish(cutOff ? "was cut off" : null);
        }
    }
}

/// <summary>The KISS protocol of Chepponis and Karn. A datagram is a data frame, without the byte that says so.</summary>
internal sealed class KissSplitter(Action<ReadOnlyMemory<byte>> onDatagram, Action<string> onSkip)
    : Splitter(onDatagram, onSkip)
{
    private const byte FrameEnd = 0xC0;
    private const byte Escape = 0xDB;
    private const byte EscapedEnd = 0xDC;
    private const byte EscapedEscape = 0xDD;

    /// <summary>The low half of a frame's first byte is 0 for data, and up to this for a setting of the radio.</summary>
    private const int LastSetting = 6;
    private const byte LeaveKiss = 0xFF;

    private byte? type;
    private bool isEscaped;
    private string? fault;

    protected override string Noun => "KISS frame";

    public static byte[] Frame(ReadOnlySpan<byte> payload)
    {
        List<byte> frame = [FrameEnd, 0];
        foreach (byte value in payload)
        {
            frame.AddRange(
                value switch
                {
                    FrameEnd => [Escape, EscapedEnd],
                    Escape => [Escape, EscapedEscape],
                    _ => (byte[])[value],
                }
            );
        }

        return [.. frame, FrameEnd];
    }

    public override void Add(byte value)
    {
        if (isEscaped && value is not (EscapedEnd or EscapedEscape))
        {
            fault ??= $"has the byte 0x{value:X2} after an escape";
        }

        bool wasEscaped = isEscaped;
        isEscaped = value == Escape && !wasEscaped;
        if (value == FrameEnd)
        {
            EndFrame();
        }
        else if (!isEscaped)
        {
            Take(
                !wasEscaped ? value
                : value == EscapedEnd ? FrameEnd
                : Escape
            );
        }
    }

    public override void End(bool cutOff)
    {
        fault = "has no end";
        EndFrame();
    }

    private void Take(byte value)
    {
        if (type is null)
        {
            type = value;
            fault ??= (value & 0xF) > LastSetting && value != LeaveKiss ? $"has the unknown type 0x{value:X2}" : null;
        }
        else if ((type & 0xF) == 0)
        {
            Hold(value);
        }
    }

    private void EndFrame()
    {
        if (type is not null && (fault is not null || (type & 0xF) == 0))
        {
            Finish(fault);
        }

        (type, fault) = (null, null);
    }
}
