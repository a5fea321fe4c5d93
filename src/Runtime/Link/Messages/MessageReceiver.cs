using System.Runtime.InteropServices;
using MeraGen.CompilerServices;
using MeraGen.Framing;
using MeraGen.Messages;
using MeraGen.Packets;
using MeraGen.Samples;

namespace MeraGen;

/// <summary>
/// Takes the samples of a signal as they come, and delivers every message in it, in order.
/// <see cref="MessageCodec.CreateReceiver"/> makes one. Each call decodes all the frames that are in, so larger pieces
/// are faster. An instance serves one thread at a time.
/// </summary>
public sealed class MessageReceiver
{
    /// <summary>Input is taken in pieces of so many samples, which bounds the memory.</summary>
    private const int Piece = 1 << 16;

    private readonly Wire wire;
    private readonly Conventions conventions;
    private readonly SampleFormat format;
    private readonly SampleBuffer buffer;
    private readonly MessageSorter sorter;
    private readonly Framer framer;
    private readonly Delivery delivery;

    /// <summary>The start of the signal, for as long as nothing has decoded.</summary>
    private List<byte[]>? head = [];
    private int headBytes;
    private bool isFinished;

    internal MessageReceiver(Wire wire, Conventions conventions, int mostWaiting, Delivery delivery)
    {
        (this.wire, this.conventions, this.delivery) = (wire, conventions, delivery);
        format = new(conventions.Format, conventions.MsbFirst, conventions.InvertSign);
        buffer = new(format);
        sorter = new(wire.Packets, mostWaiting, ignoresNoise: conventions.Search);
        framer = conventions.Search ? new SearchingFramer(wire, buffer, sorter) : new Framer(wire, buffer, sorter);
    }

    /// <summary>The messages that have begun so far.</summary>
    internal long Messages => sorter.Messages;

    /// <summary>Takes bytes in the receiver's format. They may end in the middle of a sample.</summary>
    /// <exception cref="InvalidOperationException">The receiver is finished.</exception>
    public void Write(ReadOnlySpan<byte> signal) => Write(signal, isOwnFormat: true);

    /// <summary>
    /// Takes samples for <see cref="SignalFormat.Float32"/>, or their real and imaginary parts for
    /// <see cref="SignalFormat.Complex64"/>.
    /// </summary>
    /// <exception cref="InvalidOperationException">The receiver has another format, or is finished.</exception>
    public void Write(ReadOnlySpan<float> samples) =>
        Write(samples, format.Kind is SignalFormat.Float32 or SignalFormat.Complex64);

    /// <summary>Takes samples for <see cref="SignalFormat.Int8"/>.</summary>
    /// <exception cref="InvalidOperationException">The receiver has another format, or is finished.</exception>
    public void Write(ReadOnlySpan<sbyte> samples) => Write(samples, format.Kind == SignalFormat.Int8);

    /// <summary>Ends the signal, and delivers a message that is still incomplete.</summary>
    /// <returns>
    /// The report of the first message, with the counts of the whole signal. If there was none, it says why.
    /// </returns>
    /// <exception cref="InvalidOperationException">The receiver is finished already.</exception>
    /// <exception cref="InvalidDataException">The message is in a format of a later release.</exception>
    public MessageReport Finish()
    {
        MessageReport report = End();
        DeliverAsync(flush: true).GetAwaiter().GetResult();
        return report;
    }

    internal MessageReport End()
    {
        RequireOpen();
        isFinished = true;
        MessageReport report = framer.Finish();
        if (report.IsEmpty && buffer.End > 0)
        {
            Diagnosis diagnosis = new(wire.Codec, conventions, [.. head!.SelectMany(bytes => bytes)]);
            report.Remedy = (conventions, new(() => wire.Codec is IScanningCodec ? diagnosis.Find() : null));
        }

        return report;
    }

    /// <summary>Takes at most a piece, and decodes only full batches.</summary>
    internal void Append(ReadOnlySpan<byte> bytes)
    {
        head = sorter.Messages == 0 ? head : null;
        if (head is not null && headBytes < Diagnosis.HeadBytes)
        {
            head.Add(bytes.ToArray());
            headBytes += bytes.Length;
        }

        buffer.Append(bytes);
        framer.Advance(Urgency.None);
    }

    internal void Hurry() => framer.Advance(Urgency.Pause);

    internal Task DeliverAsync(bool flush) => delivery.DrainAsync(sorter.Outbox, flush);

    private void Write<T>(ReadOnlySpan<T> signal, bool isOwnFormat)
        where T : struct
    {
        RequireOpen();
        if (!isOwnFormat)
        {
            throw new InvalidOperationException($"This receiver takes {format.Kind}, not values of {typeof(T).Name}.");
        }

        for (
            int count;
            (count = Math.Min(Piece / format.SamplesPerUnit, signal.Length)) > 0;
            signal = signal.Slice(count)
        )
        {
            Append(MemoryMarshal.AsBytes(signal.Slice(0, count)));
            DeliverAsync(flush: false).GetAwaiter().GetResult();
        }

        Hurry();
        DeliverAsync(flush: true).GetAwaiter().GetResult();
    }

    private void RequireOpen()
    {
        if (isFinished)
        {
            throw new InvalidOperationException("This receiver is finished; create another for the next signal.");
        }
    }
}
