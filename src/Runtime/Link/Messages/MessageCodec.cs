using MeraGen.Framing;
using MeraGen.Messages;
using MeraGen.Packets;
using MeraGen.Samples;
using static System.FormattableString;

namespace MeraGen;

/// <summary>
/// Carries a message of any length across the frames of a code with a CRC, in bounded memory. The receiver gets the
/// exact bytes, or a report of which were lost. No stream needs to seek, and all stay open. An instance is thread-safe.
/// </summary>
public sealed class MessageCodec
{
    private const int MostInterleaved = 1024;
    private const int MostHeld = 1 << 30;

    /// <summary>In format 1, this many packets can overtake one before it is given up.</summary>
    private const int LeastWaiting = 64;

    private readonly Wire wire;
    private readonly bool msbFirst,
        invertSign,
        search;
    private readonly double repair;
    private readonly int mostWaiting;

    /// <summary>Uses a generated code, such as <c>Link.Codec</c>, with the default options.</summary>
    public MessageCodec(ICheckedCodec codec)
        : this(codec, new()) { }

    /// <summary>Uses a generated code, such as <c>Link.Codec</c>.</summary>
    /// <exception cref="ArgumentException">An option is out of range, or needs format 2.</exception>
    public MessageCodec(ICheckedCodec codec, MessageOptions options)
    {
        _ = codec ?? throw new ArgumentNullException(nameof(codec));
        if (FaultOf(options ?? throw new ArgumentNullException(nameof(options))) is { } fault)
        {
            throw new ArgumentException(Invariant(fault));
        }

        wire = new(codec, options.Version, options.Interleave);
        (msbFirst, invertSign, search, repair) = (options.MsbFirst, options.InvertSign, options.Search, options.Repair);
        mostWaiting = Math.Max(LeastWaiting, options.Version == 1 ? 0 : options.HoldBytes / wire.Packets.DataBytes);
    }

    /// <summary>
    /// Encodes a message into packed bits: N for each frame, back to back, and then zeros to fill the last byte.
    /// </summary>
    public byte[] Encode(ReadOnlySpan<byte> message)
    {
        using MemoryStream source = new(message.ToArray()),
            signal = new();
        Encode(source, signal, SignalFormat.Bits);
        return signal.ToArray();
    }

    /// <summary>
    /// Encodes all that is left of <paramref name="message"/>. Whenever a live input pauses, the whole blocks so far
    /// are written.
    /// </summary>
    public void Encode(Stream message, Stream signal, SignalFormat format) =>
        SendAsync(message, signal, format, StreamAccess.Blocking).GetAwaiter().GetResult();

    /// <summary>
    /// Like <see cref="Encode(Stream, Stream, SignalFormat)"/>. Cancelling also ends the wait for a silent stream.
    /// </summary>
    public Task EncodeAsync(
        Stream message,
        Stream signal,
        SignalFormat format,
        CancellationToken cancellationToken = default
    ) => SendAsync(message, signal, format, new(isAsync: true, cancellationToken));

    /// <summary>
    /// Reads all that is left of <paramref name="signal"/>, and writes its first message. The report counts any others.
    /// </summary>
    /// <exception cref="InvalidDataException">The message is in a format of a later release.</exception>
    public MessageReport Decode(Stream signal, SignalFormat format, Stream message) =>
        ReceiveAsync(signal, Receiver(format, message, null, StreamAccess.Blocking), StreamAccess.Blocking)
            .GetAwaiter()
            .GetResult();

    /// <summary>
    /// Like <see cref="Decode(Stream, SignalFormat, Stream)"/>. Cancelling also ends the wait for a silent stream.
    /// </summary>
    /// <exception cref="InvalidDataException">The message is in a format of a later release.</exception>
    public Task<MessageReport> DecodeAsync(
        Stream signal,
        SignalFormat format,
        Stream message,
        CancellationToken cancellationToken = default
    )
    {
        StreamAccess access = new(isAsync: true, cancellationToken);
        return ReceiveAsync(signal, Receiver(format, message, null, access), access);
    }

    /// <summary>
    /// Writes every message of a signal to <paramref name="messages"/>, and calls <paramref name="onMessage"/> after
    /// the last byte of each.
    /// </summary>
    /// <returns>What <see cref="MessageReceiver.Finish"/> does.</returns>
    /// <exception cref="InvalidDataException">The message is in a format of a later release.</exception>
    public Task<MessageReport> DecodeAllAsync(
        Stream signal,
        SignalFormat format,
        Stream messages,
        Action<MessageReport> onMessage,
        CancellationToken cancellationToken = default
    )
    {
        StreamAccess access = new(isAsync: true, cancellationToken);
        return ReceiveAsync(signal, Receiver(format, messages, Require(onMessage, nameof(onMessage)), access), access);
    }

    /// <summary>
    /// Makes a receiver that writes every message to <paramref name="messages"/>, and calls
    /// <paramref name="onMessage"/> after the last byte of each.
    /// </summary>
    public MessageReceiver CreateReceiver(SignalFormat format, Stream messages, Action<MessageReport> onMessage) =>
        Receiver(format, messages, Require(onMessage, nameof(onMessage)), StreamAccess.Blocking);

    /// <summary>
    /// Decodes the first message in packed hard bits, as <see cref="Encode(ReadOnlySpan{byte})"/> returns them.
    /// </summary>
    /// <exception cref="InvalidDataException">The message is in a format of a later release.</exception>
    public MessageReport Decode(ReadOnlySpan<byte> bits, Stream message)
    {
        MessageReceiver receiver = Receiver(SignalFormat.Bits, message, null, StreamAccess.Blocking);
        receiver.Write(bits);
        return receiver.Finish();
    }

    /// <summary>Decodes the first message in one LLR for each bit that was sent. A positive one means 0.</summary>
    /// <exception cref="InvalidDataException">The message is in a format of a later release.</exception>
    public MessageReport Decode(ReadOnlySpan<float> llrs, Stream message)
    {
        MessageReceiver receiver = Receiver(SignalFormat.Float32, message, null, StreamAccess.Blocking);
        receiver.Write(llrs);
        return receiver.Finish();
    }

    /// <summary>
    /// Decodes the first message in one LLR, at any scale, for each bit that was sent. A positive one means 0.
    /// </summary>
    /// <exception cref="InvalidDataException">The message is in a format of a later release.</exception>
    public MessageReport Decode(ReadOnlySpan<sbyte> llrs, Stream message)
    {
        MessageReceiver receiver = Receiver(SignalFormat.Int8, message, null, StreamAccess.Blocking);
        receiver.Write(llrs);
        return receiver.Finish();
    }

    /// <summary>
    /// Like <see cref="DecodeAsync"/>, but it stops reading once a second message begins, which a live signal needs.
    /// </summary>
    internal Task<MessageReport> DecodeOnlyAsync(
        Stream signal,
        SignalFormat format,
        Stream message,
        CancellationToken cancellation
    )
    {
        StreamAccess access = new(isAsync: true, cancellation);
        return ReceiveAsync(signal, Receiver(format, message, null, access), access, mostMessages: 1);
    }

    private static FormattableString? FaultOf(MessageOptions options) =>
        options switch
        {
            { Version: not (1 or 2) } => $"Version is {options.Version}; set it to 1 or 2.",
            { Interleave: < 1 or > MostInterleaved } =>
                $"Interleave is {options.Interleave}; set it from 1 to {MostInterleaved} frames.",
            { Repair: not (0 or (>= 1 and <= 100)) } =>
                $"Repair is {options.Repair}; set it to a percentage from 1 to 100, or to 0 for none.",
            { Repair: > 0, Version: 1 } => $"Repair needs format 2; set Version to 2 at both ends.",
            { HoldBytes: < 0 or > MostHeld } => $"HoldBytes is {options.HoldBytes}; set it from 0 to {MostHeld}.",
            _ => (FormattableString?)null,
        };

    private static T Require<T>(T value, string name) => value ?? throw new ArgumentNullException(name);

    private static SignalFormat Require(SignalFormat format) =>
        format is >= SignalFormat.Bits and <= SignalFormat.Complex64
            ? format
            : throw new ArgumentOutOfRangeException(
                nameof(format),
                Invariant($"The format is {format}; use Bits, Unpacked, Float32, Complex64, Int8 or UInt8.")
            );

    private static async Task<MessageReport> ReceiveAsync(
        Stream signal,
        MessageReceiver receiver,
        StreamAccess access,
        long mostMessages = long.MaxValue
    )
    {
        await new InputPump(Require(signal, nameof(signal)), access)
            .RunAsync(receiver.Append, async hurry =>
            {
                if (hurry)
                {
                    receiver.Hurry();
                }

                await receiver.DeliverAsync(flush: hurry).ConfigureAwait(false);
                return receiver.Messages <= mostMessages;
            })
            .ConfigureAwait(false);
        MessageReport report = receiver.End();
        await receiver.DeliverAsync(flush: true).ConfigureAwait(false);
        return report;
    }

    private async Task SendAsync(Stream message, Stream signal, SignalFormat format, StreamAccess access)
    {
        SampleFormat samples = new(Require(format), msbFirst, invertSign);
        InputPump input = new(Require(message, nameof(message)), access);
        Require(signal, nameof(signal));

        // Equal messages get equal names, so that one sent again counts as a repeat. A live stream cannot be named by
        // its contents.
        uint identity =
            wire.Packets.Version == 1
                ? 0
                : await input.PreviewChecksumAsync().ConfigureAwait(false) ?? (uint)Guid.NewGuid().GetHashCode();
        MessageSender sender = new(wire, samples, identity & PacketFormat.MessageMask, repair);
        await input.RunAsync(sender.Write, DeliverAsync).ConfigureAwait(false);
        sender.Finish();
        await DeliverAsync(hurry: true).ConfigureAwait(false);

        async Task<bool> DeliverAsync(bool hurry)
        {
            while (sender.TryTake(hurry, out ArraySegment<byte> bytes))
            {
                await access.WriteAsync(signal, bytes).ConfigureAwait(false);
            }

            if (hurry)
            {
                await access.FlushAsync(signal).ConfigureAwait(false);
            }

            return true;
        }
    }

    private MessageReceiver Receiver(
        SignalFormat format,
        Stream message,
        Action<MessageReport>? onMessage,
        StreamAccess access
    )
    {
        Conventions conventions = new(
            Require(format),
            msbFirst,
            invertSign,
            wire.Layout.Interleave,
            wire.Packets.Version,
            search
        );
        return new(wire, conventions, mostWaiting, new(Require(message, nameof(message)), onMessage, access));
    }
}
