using System.Buffers;
using System.Globalization;
using System.Runtime.InteropServices;
using MeraGen.Tool.Files;

namespace MeraGen.Tool.Frames;

/// <summary>What an output has for each frame.</summary>
internal enum OutputKind
{
    /// <summary>A byte for each bit of the message or the codeword.</summary>
    Bits,

    /// <summary>A bool.</summary>
    Valid,

    /// <summary>A double.</summary>
    Confidence,

    /// <summary>A float for each bit of the codeword.</summary>
    Soft,
}

/// <summary>Writes a row for each frame: as .npy if <paramref name="separator"/> is null, and otherwise as text.</summary>
internal sealed class RowWriter(Stream stream, OutputKind kind, int width, char? separator)
{
    /// <summary>No number is longer than this, with its separator.</summary>
    private const int LongestNumber = 32;

    public OutputKind Kind => kind;

    /// <summary>A file's header is written again at the end, so only a pipe needs the count now.</summary>
    public void Start(long count) => stream.Write(HeaderFor(count));

    public void Finish(long count)
    {
        stream.Position = 0;
        stream.Write(HeaderFor(count));
    }

    /// <summary>The bytes to write for some rows. Any thread may call this, with room of its own.</summary>
    public ReadOnlyMemory<byte> Format(ReadOnlyMemory<byte> values, ArrayBufferWriter<byte> room)
    {
        if (separator is null)
        {
            return values;
        }

        room.ResetWrittenCount();
        switch (kind)
        {
            case OutputKind.Confidence:
                Format(MemoryMarshal.Cast<byte, double>(values.Span), room);
                break;
            case OutputKind.Soft:
                Format(MemoryMarshal.Cast<byte, float>(values.Span), room);
                break;
            default:
                FormatBits(values.Span, room);
                break;
        }

        return room.WrittenMemory;
    }

    public void Write(ReadOnlyMemory<byte> formatted)
    {
        stream.Write(formatted.Span);
        stream.Flush();
    }

    /// <summary>Bits are signed, so that 1 - 2 * bits is right in NumPy.</summary>
    private byte[] HeaderFor(long count) =>
        kind switch
        {
            _ when separator is not null => [],
            OutputKind.Bits => NpyOutput.Header("|i1", count, width),
            OutputKind.Valid => NpyOutput.Header("|b1", count),
            OutputKind.Confidence => NpyOutput.Header("<f8", count),
            _ => NpyOutput.Header("<f4", count, width),
        };

    private void FormatBits(ReadOnlySpan<byte> bits, ArrayBufferWriter<byte> room)
    {
        Span<byte> text = room.GetSpan(2 * bits.Length)[..(2 * bits.Length)];
        text.Fill((byte)separator!.Value);
        for (int i = 0; i < bits.Length; i++)
        {
            text[2 * i] = (byte)('0' + bits[i]);
        }

        for (int end = 2 * width - 1; end < text.Length; end += 2 * width)
        {
            text[end] = (byte)'\n';
        }

        room.Advance(text.Length);
    }

    private void Format<T>(ReadOnlySpan<T> values, ArrayBufferWriter<byte> room)
        where T : IUtf8SpanFormattable
    {
        // MATLAB and Octave read "Inf" only.
        NumberFormatInfo format = new() { PositiveInfinitySymbol = "Inf", NegativeInfinitySymbol = "-Inf" };
        for (; !values.IsEmpty; values = values[width..])
        {
            Span<byte> text = room.GetSpan(width * LongestNumber);
            int length = 0;
            foreach (T value in values[..width])
            {
                value.TryFormat(text[length..], out int written, default, format);
                text[length + written] = (byte)separator!.Value;
                length += written + 1;
            }

            text[length - 1] = (byte)'\n';
            room.Advance(length);
        }
    }
}
