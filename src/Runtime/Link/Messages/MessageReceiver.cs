using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using MeraGen.Messages;
using MeraGen.Reassembly;
using MeraGen.Samples;

namespace MeraGen;

/// <summary>
/// Takes the samples of a signal as they come, and delivers every message in it, one after the other.
/// <see cref="MessageCodec.CreateReceiver"/> makes one. Each call decodes all the frames that are in, so larger pieces
/// are faster. An instance serves one thread at a time.
/// </summary>
public sealed class MessageReceiver
{
    private readonly MessageSorter sorter;
    private readonly Recipient recipient;
    private readonly StreamAccess access;
    private readonly Delivery delivery;
    private FrontEnd frontEnd;
    private long repeatsTold;
    private bool isFinished;

    internal MessageReceiver(FrontEnd frontEnd, MessageOptions options, Recipient recipient, StreamAccess access)
    {
        this.frontEnd = frontEnd;
        this.recipient = recipient;
        this.access = access;
        bool wantsOnlyFirst = recipient.OnMessage is null;
        sorter = new(
            frontEnd.Wire.Packets,
            new(options.HoldBytes, options.KeepRepeats, options.Search, wantsOnlyFirst)
        );
        delivery = new(recipient, access);
        frontEnd.SendTo(sorter.Accept);
    }

    private bool WantsMore =>
        delivery.Messages < recipient.MostMessages && !(recipient.StopsAtSecond && sorter.Messages > 1);

    /// <summary>
    /// Takes bytes in the receiver's format, or those of a WAV or .npy file. They may end in the middle of a sample.
    /// </summary>
    /// <exception cref="InvalidOperationException">The receiver is finished.</exception>
    /// <exception cref="InvalidDataException">A file's header is broken, or its samples cannot be read.</exception>
    public void Write(ReadOnlySpan<byte> signal) => Write(signal, isOwnFormat: true);

    /// <summary>
    /// Takes samples for <see cref="SignalFormat.Float32"/>, or their real and imaginary parts for
    /// <see cref="SignalFormat.Complex64"/>.
    /// </summary>
    /// <exception cref="InvalidOperationException">The receiver has another format, or is finished.</exception>
    public void Write(ReadOnlySpan<float> samples) =>
        Write(samples, frontEnd.Format is { Kind: ValueKind.Float, ValueBytes: sizeof(float) });

    /// <summary>Takes samples for <see cref="SignalFormat.Int8"/>.</summary>
    /// <exception cref="InvalidOperationException">The receiver has another format, or is finished.</exception>
    public void Write(ReadOnlySpan<sbyte> samples) =>
        Write(samples, frontEnd.Format is { Kind: ValueKind.Signed, ValueBytes: sizeof(sbyte) });

    /// <summary>Ends the signal, and delivers the messages that are still incomplete or waiting.</summary>
    /// <returns>
    /// The report of the first message, with the counts of the whole signal. If there was none, it says why.
    /// </returns>
    /// <exception cref="InvalidOperationException">The receiver is finished already.</exception>
    /// <exception cref="InvalidDataException">
    /// The message is in a format of a later release, or the signal ends within a file's header.
    /// </exception>
    public MessageReport Finish()
    {
        RequireOpen();
        return FinishAsync().GetAwaiter().GetResult();
    }

    /// <summary>
    /// Receives all that is left of a stream. If that is interrupted, all that was recovered is delivered first.
    /// </summary>
    internal async Task<MessageReport> ReceiveAsync(Stream signal)
    {
        InputPump input = InputPump.For(signal, access);
        if (input.Remains is FrontEnd earlier && earlier.ReadsLike(frontEnd))
        {
            frontEnd = earlier;
            frontEnd.SendTo(sorter.Accept);
        }

        if (await ReadAllAsync(input).ConfigureAwait(false) is not { } interruption)
        {
            return await FinishAsync().ConfigureAwait(false);
        }

        frontEnd.Hurry();
        frontEnd.SendTo(_ => { });
        await input.SuspendAsync(remains: frontEnd).ConfigureAwait(false);
        MessageReport report = sorter.Finish();
        await DeliverAsync(flush: true).ConfigureAwait(false);
        report.AttachTo(interruption.SourceException);
        interruption.Throw();
        return report;
    }

    /// <summary>Returns what interrupted the input, if anything. A failure of the output is thrown.</summary>
    private async Task<ExceptionDispatchInfo?> ReadAllAsync(InputPump input)
    {
        bool isDelivering = false;
        try
        {
            while (WantsMore)
            {
                ArraySegment<byte> piece = await input.ReadAsync().ConfigureAwait(false);
                if (piece.Count == 0)
                {
                    break;
                }

                frontEnd.Append(piece, mayHoldHeader: true);
                await DeliverOwnAsync(flush: false).ConfigureAwait(false);
                if (WantsMore && await input.IsPausedAsync().ConfigureAwait(false))
                {
                    frontEnd.Hurry();
                    await DeliverOwnAsync(flush: true).ConfigureAwait(false);
                }
            }

            return null;
        }
        catch (Exception error) when (!isDelivering)
        {
            return ExceptionDispatchInfo.Capture(error);
        }

        async Task DeliverOwnAsync(bool flush)
        {
            isDelivering = true;
            await DeliverAsync(flush).ConfigureAwait(false);
            isDelivering = false;
        }
    }

    private async Task<MessageReport> FinishAsync()
    {
        isFinished = true;
        frontEnd.End();
        MessageReport report = sorter.Finish();
        CancellationToken stop = recipient.Stop.CanBeCanceled ? recipient.Stop : access.Cancellation;
        report.Diagnose = frontEnd.DiagnosisFor(report, sorter.HasLost, stop);
        report.IsCutShort = frontEnd.HasGivenUp;
        await DeliverAsync(flush: true).ConfigureAwait(false);
        return report;
    }

    private async Task DeliverAsync(bool flush)
    {
        await delivery.DrainAsync(sorter.Outbox, flush).ConfigureAwait(false);
        if (sorter.Repeats > repeatsTold)
        {
            repeatsTold = sorter.Repeats;
            recipient.OnRepeats?.Invoke(repeatsTold);
        }
    }

    private void Write<T>(ReadOnlySpan<T> signal, bool isOwnFormat)
        where T : struct
    {
        RequireOpen();
        if (!isOwnFormat)
        {
            throw new InvalidOperationException(
                $"This receiver takes {frontEnd.Format.Name}, not values of {typeof(T).Name}."
            );
        }

        // A batch at a time bounds the memory, and leaves no samples to be moved.
        int piece = frontEnd.Wire.Layout.BatchBlocks * frontEnd.Wire.Layout.BlockBits;
        while (!signal.IsEmpty)
        {
            int count = Math.Min(piece / frontEnd.Format.SamplesPerUnit, signal.Length);
            frontEnd.Append(MemoryMarshal.AsBytes(signal.Slice(0, count)), mayHoldHeader: typeof(T) == typeof(byte));
            DeliverAsync(flush: false).GetAwaiter().GetResult();
            signal = signal.Slice(count);
        }

        frontEnd.Hurry();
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
