using System.Diagnostics.CodeAnalysis;
using MeraGen.Messages;
using MeraGen.Packets;
using MeraGen.Samples;
using MeraGen.Synchronization;
using static System.FormattableString;

namespace MeraGen;

/// <summary>
/// Carries a message of any length across the frames of a code with a CRC, in bounded memory. The receiver gets the
/// exact bytes, or a report of which were lost. No stream needs to seek, and all stay open. An instance is thread-safe.
/// </summary>
/// <remarks>
/// A signal in a stream may start with a WAV or .npy header, which then gives its format. If a decoding call is
/// cancelled or its input fails, it first writes all that it recovered; <see cref="MessageReport.FromException"/> has
/// the report, and the next call on that stream goes on from the next sample.
/// </remarks>
public sealed class MessageCodec
{
    private const int LongestArray = 0x7FFFFFC7;
    private const int Piece = 1 << 16;

    private readonly Wire wire;
    private readonly MessageOptions options;

    /// <summary>Uses a code with a CRC, such as <c>Link.Codec</c> or a <see cref="RuntimeCodec"/>, with the default options.</summary>
    public MessageCodec(ICheckedCodec codec)
        : this(codec, new()) { }

    /// <summary>Uses a code with a CRC, such as <c>Link.Codec</c> or a <see cref="RuntimeCodec"/>.</summary>
    /// <exception cref="ArgumentException">The code has no CRC, or an option is out of range or needs format 2.</exception>
    public MessageCodec(ICheckedCodec codec, MessageOptions options)
    {
        if (Require(codec, nameof(codec)).Definition.Crc == CrcKind.None)
        {
            throw new ArgumentException("Messages need a code with a CRC, such as CrcKind.Crc16.", nameof(codec));
        }

        this.options = Require(options, nameof(options)).Copy();
        if (this.options.Fault is { } fault)
        {
            throw new ArgumentException(Invariant(fault));
        }

        wire = new(codec, this.options.Version, this.options.Interleave);
    }

    /// <summary>
    /// Encodes a message into packed bits: N for each frame, back to back, and then zeros to fill the last byte.
    /// </summary>
    /// <exception cref="ArgumentException">The signal would not fit in an array.</exception>
    public byte[] Encode(ReadOnlySpan<byte> message) => EncodeToArray(message, name: null);

    /// <summary>Like <see cref="Encode(ReadOnlySpan{byte})"/>, under a name of the caller's choice.</summary>
    /// <param name="message">The bytes to send.</param>
    /// <param name="name">
    /// For format 2, from 0 to 2²⁷ − 1. Equal bytes under two names are two messages. Give different bytes different
    /// names.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The name is out of range or needs format 2, or the signal would not fit in an array.
    /// </exception>
    public byte[] Encode(ReadOnlySpan<byte> message, int name) => EncodeToArray(message, RequireName(name));

    /// <summary>
    /// Encodes all that is left of <paramref name="message"/>. Whenever a live input pauses, the whole blocks so far
    /// are written.
    /// </summary>
    public void Encode(Stream message, Stream signal, SignalFormat format) =>
        SendAsync(message, signal, format, name: null, idle: null, StreamAccess.Blocking).GetAwaiter().GetResult();

    /// <summary>
    /// Like <see cref="Encode(Stream, Stream, SignalFormat)"/>, under a name as in
    /// <see cref="Encode(ReadOnlySpan{byte}, int)"/>.
    /// </summary>
    /// <exception cref="ArgumentException">The name is out of range, or needs format 2.</exception>
    public void Encode(Stream message, Stream signal, SignalFormat format, int name) =>
        SendAsync(message, signal, format, name, idle: null, StreamAccess.Blocking).GetAwaiter().GetResult();

    /// <summary>
    /// Like <see cref="Encode(Stream, Stream, SignalFormat)"/>. Cancelling also ends the wait for a silent stream.
    /// </summary>
    [SuppressMessage(
        "ApiDesign",
        "RS0027",
        Justification = "The longer overload has no default, so no call is ambiguous."
    )]
    public Task EncodeAsync(
        Stream message,
        Stream signal,
        SignalFormat format,
        CancellationToken cancellationToken = default
    ) => SendAsync(message, signal, format, name: null, idle: null, new(isAsync: true, cancellationToken));

    /// <summary>
    /// Like <see cref="Encode(Stream, Stream, SignalFormat, int)"/>. Cancelling also ends the wait for a silent stream.
    /// </summary>
    /// <exception cref="ArgumentException">The name is out of range, or needs format 2.</exception>
    public Task EncodeAsync(
        Stream message,
        Stream signal,
        SignalFormat format,
        int name,
        CancellationToken cancellationToken
    ) => SendAsync(message, signal, format, name, idle: null, new(isAsync: true, cancellationToken));

    /// <summary>
    /// Reads all that is left of <paramref name="signal"/>, and writes its first message. The report counts any others.
    /// </summary>
    /// <exception cref="InvalidDataException">
    /// The message is in a format of a later release, or a file's header cannot be read.
    /// </exception>
    public MessageReport Decode(Stream signal, SignalFormat format, Stream message) =>
        ReceiveAsync(signal, format, new(message), StreamAccess.Blocking).GetAwaiter().GetResult();

    /// <summary>
    /// Like <see cref="Decode(Stream, SignalFormat, Stream)"/>. Cancelling also ends the wait for a silent stream.
    /// </summary>
    /// <exception cref="InvalidDataException">
    /// The message is in a format of a later release, or a file's header cannot be read.
    /// </exception>
    public Task<MessageReport> DecodeAsync(
        Stream signal,
        SignalFormat format,
        Stream message,
        CancellationToken cancellationToken = default
    ) => ReceiveAsync(signal, format, new(message), new(isAsync: true, cancellationToken));

    /// <summary>
    /// Writes every message of a signal to <paramref name="messages"/>, and calls <paramref name="onMessage"/> after
    /// the last byte of each.
    /// </summary>
    /// <returns>What <see cref="MessageReceiver.Finish"/> does.</returns>
    /// <exception cref="InvalidDataException">
    /// The message is in a format of a later release, or a file's header cannot be read.
    /// </exception>
    public Task<MessageReport> DecodeAllAsync(
        Stream signal,
        SignalFormat format,
        Stream messages,
        Action<MessageReport> onMessage,
        CancellationToken cancellationToken = default
    ) => ReceiveAsync(signal, format, ForAll(messages, onMessage), new(isAsync: true, cancellationToken));

    /// <summary>
    /// Makes a receiver that writes every message to <paramref name="messages"/>, and calls
    /// <paramref name="onMessage"/> after the last byte of each.
    /// </summary>
    public MessageReceiver CreateReceiver(SignalFormat format, Stream messages, Action<MessageReport> onMessage) =>
        Receiver(format, ForAll(messages, onMessage), StreamAccess.Blocking);

    /// <summary>
    /// Decodes the first message in packed hard bits, as <see cref="Encode(ReadOnlySpan{byte})"/> returns them.
    /// </summary>
    /// <exception cref="InvalidDataException">The message is in a format of a later release.</exception>
    public MessageReport Decode(ReadOnlySpan<byte> bits, Stream message)
    {
        MessageReceiver receiver = Receiver(SignalFormat.Bits, new(message), StreamAccess.Blocking);
        receiver.Write(bits);
        return receiver.Finish();
    }

    /// <summary>Decodes the first message in one LLR for each bit that was sent. A positive one means 0.</summary>
    /// <exception cref="InvalidDataException">The message is in a format of a later release.</exception>
    public MessageReport Decode(ReadOnlySpan<float> llrs, Stream message)
    {
        MessageReceiver receiver = Receiver(SignalFormat.Float32, new(message), StreamAccess.Blocking);
        receiver.Write(llrs);
        return receiver.Finish();
    }

    /// <summary>
    /// Decodes the first message in one LLR, at any scale, for each bit that was sent. A positive one means 0.
    /// </summary>
    /// <exception cref="InvalidDataException">The message is in a format of a later release.</exception>
    public MessageReport Decode(ReadOnlySpan<sbyte> llrs, Stream message)
    {
        MessageReceiver receiver = Receiver(SignalFormat.Int8, new(message), StreamAccess.Blocking);
        receiver.Write(llrs);
        return receiver.Finish();
    }

    internal Task SendAsync(
        Stream message,
        Stream signal,
        SignalFormat format,
        int? name,
        TimeSpan? idle,
        StreamAccess access
    )
    {
        StreamSender sender = new(wire, SamplesOf(format), options.Repair, Require(signal, nameof(signal)), access)
        {
            Name = name is { } given ? RequireName(given) : null,
            Idle = idle,
        };
        return sender.SendAsync(Require(message, nameof(message)));
    }

    internal Task<MessageReport> ReceiveAsync(
        Stream signal,
        SignalFormat format,
        Recipient recipient,
        StreamAccess access,
        FileHeader? header = null
    ) => Receiver(format, recipient, access, header).ReceiveAsync(Require(signal, nameof(signal)));

    private static T Require<T>(T value, string name) => value ?? throw new ArgumentNullException(name);

    private static Recipient ForAll(Stream messages, Action<MessageReport> onMessage) =>
        new(messages) { OnMessage = Require(onMessage, nameof(onMessage)) };

    private uint RequireName(int name)
    {
        if (!wire.Packets.HasNames)
        {
            throw new ArgumentException("A name needs format 2; set Version to 2 at both ends.", nameof(name));
        }

        return (uint)name <= PacketFormat.LargestName
            ? (uint)name
            : throw new ArgumentOutOfRangeException(
                nameof(name),
                Invariant($"The name is {name}, but must be from 0 to {PacketFormat.LargestName}.")
            );
    }

    private SampleFormat SamplesOf(SignalFormat format) =>
        SampleFormat.Of(format) with
        {
            IsMsbFirst = options.MsbFirst && format == SignalFormat.Bits,
            IsInverted = options.InvertSign,
        };

    private MessageReceiver Receiver(
        SignalFormat format,
        Recipient recipient,
        StreamAccess access,
        FileHeader? header = null
    )
    {
        Require(recipient.Output, "message");
        FrontEnd frontEnd = new(wire, SamplesOf(format), options.Search, recipient.GiveUp);
        if (header is not null)
        {
            frontEnd.Obey(header);
        }

        return new(frontEnd, options, recipient, access);
    }

    private byte[] EncodeToArray(ReadOnlySpan<byte> message, uint? name)
    {
        long length = MessageSender.PackedBytesFor(message.Length, wire, options.Repair);
        if (length > LongestArray)
        {
            throw new ArgumentException(
                Invariant(
                    $"A message of {message.Length} bytes makes a signal of {length}, but an array holds at most "
                ) + Invariant($"{LongestArray}; encode it to a stream."),
                nameof(message)
            );
        }

        name ??= wire.Packets.HasNames ? ContentHash.Of(message).Name : 0;
        MessageSender sender = new(wire, SamplesOf(SignalFormat.Bits), name.Value, options.Repair);
        byte[] signal = new byte[length];
        int written = 0;
        while (!message.IsEmpty)
        {
            int count = Math.Min(Piece, message.Length);
            sender.Write(message.Slice(0, count));
            message = message.Slice(count);
            TakeSignal();
        }

        sender.Finish();
        TakeSignal();
        return signal;

        void TakeSignal()
        {
            while (sender.TryTake(hurry: false, out ArraySegment<byte> bytes))
            {
                bytes.AsSpan().CopyTo(signal.AsSpan(written));
                written += bytes.Count;
            }
        }
    }
}
