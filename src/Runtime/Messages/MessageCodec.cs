using System.Runtime.InteropServices;
using MeraGen.Messages;
using static System.FormattableString;

namespace MeraGen;

/// <summary>
/// Carries a message of any length across the frames of a code with a CRC, in bounded memory. The receiver gets the exact bytes, or a
/// report of which were lost. An instance is thread-safe.
/// </summary>
public sealed class MessageCodec
{
    private const int MostInterleaved = 1024;

    private readonly ICheckedCodec codec;
    private readonly Wire wire;

    /// <summary>Uses a generated code, such as <c>Link.Codec</c>, with the default options.</summary>
    public MessageCodec(ICheckedCodec codec)
        : this(codec, new())
    {
    }

    /// <summary>Uses a generated code, such as <c>Link.Codec</c>.</summary>
    /// <exception cref="ArgumentException">The interleaving is out of range.</exception>
    public MessageCodec(ICheckedCodec codec, MessageOptions options)
    {
        this.codec = codec ?? throw new ArgumentNullException(nameof(codec));
        wire = (options ?? throw new ArgumentNullException(nameof(options))).Interleave is >= 1 and <= MostInterleaved
            ? new(codec.Definition.N, options.Interleave, options.MsbFirst, options.InvertSign)
            : throw new ArgumentException(Invariant($"Interleave is {options.Interleave}; set it from 1 to {MostInterleaved} frames."));
    }

    /// <summary>Encodes a message into packed bits: N for each frame, back to back, and then zeros to fill the last byte.</summary>
    public byte[] Encode(ReadOnlySpan<byte> message)
    {
        using MemoryStream signal = new();
        PacketWriter packets = Sender(signal, SignalFormat.Bits);
        packets.Write(message);
        packets.Finish();
        return signal.ToArray();
    }

    /// <summary>Encodes all that is left of <paramref name="message"/>. Neither stream needs to seek, and both stay open.</summary>
    public void Encode(Stream message, Stream signal, SignalFormat format)
    {
        PacketWriter packets = Sender(Require(signal, nameof(signal)), Require(format));
        Pump(Require(message, nameof(message)), packets.Write);
        packets.Finish();
    }

    /// <summary>Decodes all that is left of <paramref name="signal"/> into <paramref name="message"/>. Neither stream needs to seek, and both stay open.</summary>
    /// <exception cref="InvalidDataException">The message is in a format of a later release.</exception>
    public MessageReport Decode(Stream signal, SignalFormat format, Stream message)
    {
        SignalReader reader = Receiver(Require(format), message);
        Pump(Require(signal, nameof(signal)), reader.Write);
        return reader.Finish();
    }

    /// <summary>Decodes packed hard bits, as <see cref="Encode(ReadOnlySpan{byte})"/> returns them.</summary>
    /// <exception cref="InvalidDataException">The message is in a format of a later release.</exception>
    public MessageReport Decode(ReadOnlySpan<byte> bits, Stream message) => Decode(bits, SignalFormat.Bits, message);

    /// <summary>Decodes one LLR for each bit that was sent. A positive one means 0.</summary>
    /// <exception cref="InvalidDataException">The message is in a format of a later release.</exception>
    public MessageReport Decode(ReadOnlySpan<float> llrs, Stream message) => Decode(llrs, SignalFormat.Float32, message);

    /// <summary>Decodes one LLR, at any scale, for each bit that was sent. A positive one means 0.</summary>
    /// <exception cref="InvalidDataException">The message is in a format of a later release.</exception>
    public MessageReport Decode(ReadOnlySpan<sbyte> llrs, Stream message) => Decode(llrs, SignalFormat.Int8, message);

    private static Stream Require(Stream stream, string name) => stream ?? throw new ArgumentNullException(name);

    private static SignalFormat Require(SignalFormat format) => format is >= SignalFormat.Bits and <= SignalFormat.Int8
        ? format
        : throw new ArgumentOutOfRangeException(nameof(format), Invariant($"The format is {format}; use Bits, Float32 or Int8."));

    private static void Pump(Stream source, ByteSink sink)
    {
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = source.Read(buffer, 0, buffer.Length)) > 0;)
        {
            sink(buffer.AsSpan(0, count));
        }
    }

    private MessageReport Decode<T>(ReadOnlySpan<T> signal, SignalFormat format, Stream message)
        where T : struct
    {
        // In pieces, since a span of floats can hold more bytes than a span of bytes.
        const int Piece = 1 << 20;
        SignalReader reader = Receiver(format, message);
        for (; !signal.IsEmpty; signal = signal.Slice(Math.Min(Piece, signal.Length)))
        {
            reader.Write(MemoryMarshal.AsBytes(signal.Slice(0, Math.Min(Piece, signal.Length))));
        }

        return reader.Finish();
    }

    private PacketWriter Sender(Stream signal, SignalFormat format) => new(new(codec.Definition.K), new SignalWriter(codec, wire, format, signal));

    private SignalReader Receiver(SignalFormat format, Stream message) =>
        new(codec, wire, format, new PacketReader(new(codec.Definition.K), Require(message, nameof(message))));

    private delegate void ByteSink(ReadOnlySpan<byte> bytes);
}
