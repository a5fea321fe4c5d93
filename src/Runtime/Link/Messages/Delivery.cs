using MeraGen.Reassembly;

namespace MeraGen.Messages;

/// <summary>Who is told what while a signal is received, and how much of it is wanted.</summary>
internal sealed record Recipient(Stream Output)
{
    /// <summary>Is called after the last byte of each message. Without it, only the first message is written.</summary>
    public Action<MessageReport>? OnMessage { get; init; }

    /// <summary>Is called when repeats have been left out, with their number so far.</summary>
    public Action<long>? OnRepeats { get; init; }

    /// <summary>Reading stops once this many messages are written.</summary>
    public long MostMessages { get; init; } = long.MaxValue;

    /// <summary>Whether reading stops once a second message begins, which a live signal needs.</summary>
    public bool StopsAtSecond { get; init; }

    /// <summary>The user has stopped, and waits for no diagnosis.</summary>
    public CancellationToken Stop { get; init; }

    /// <summary>The user waits no longer even for the samples that have arrived.</summary>
    public CancellationToken GiveUp { get; init; }
}

/// <summary>Writes messages to the recipient's stream, and reports each after its last byte.</summary>
internal sealed class Delivery(Recipient recipient, StreamAccess access)
{
    /// <summary>Once a call is cancelled, an output that takes nothing for this long is left.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly byte[] buffer = new byte[1 << 16];
    private readonly long mostWritten = recipient.OnMessage is null ? 1 : recipient.MostMessages;

    /// <summary>Cancelling must not tear a write, or drop what was recovered.</summary>
    private readonly StreamAccess uncancelled = new(access.IsAsync, CancellationToken.None);
    private bool isFlushed = true;

    /// <summary>The messages that are written and reported.</summary>
    public long Messages { get; private set; }

    public async Task DrainAsync(Outbox outbox, bool flush)
    {
        while (outbox.TryTake(buffer, out int count, out MessageReport? report))
        {
            if (Messages == mostWritten)
            {
                continue;
            }

            if (count > 0)
            {
                await WaitAsync(uncancelled.WriteAsync(recipient.Output, new(buffer, 0, count))).ConfigureAwait(false);
                isFlushed = false;
            }

            if (report is not null)
            {
                await FlushAsync().ConfigureAwait(false);
                Messages++;
                recipient.OnMessage?.Invoke(report);
            }
        }

        if (flush)
        {
            await FlushAsync().ConfigureAwait(false);
        }
    }

    private Task FlushAsync()
    {
        if (isFlushed)
        {
            return Task.CompletedTask;
        }

        isFlushed = true;
        return WaitAsync(uncancelled.FlushAsync(recipient.Output));
    }

    private async Task WaitAsync(Task write)
    {
        try
        {
            await access.EndsWithinAsync(write, Timeout.InfiniteTimeSpan).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            if (!await uncancelled.EndsWithinAsync(write, Grace).ConfigureAwait(false))
            {
                throw;
            }
        }

        await write.ConfigureAwait(false);
    }
}
