using MeraGen.Packets;

namespace MeraGen.Messages;

/// <summary>
/// Writes messages to the caller's stream, and reports each after its last byte. With no one to report to, only the
/// first is written.
/// </summary>
internal sealed class Delivery(Stream output, Action<MessageReport>? onMessage, StreamAccess access)
{
    private readonly byte[] buffer = new byte[1 << 16];
    private bool isClosed,
        isFlushed = true;

    public async Task DrainAsync(Outbox outbox, bool flush)
    {
        while (outbox.TryTake(buffer, out int count, out MessageReport? report))
        {
            if (count > 0 && !isClosed)
            {
                await access.WriteAsync(output, new(buffer, 0, count)).ConfigureAwait(false);
                isFlushed = false;
            }

            if (report is not null)
            {
                await FlushAsync().ConfigureAwait(false);
                onMessage?.Invoke(report);
                isClosed = onMessage is null;
            }
        }

        if (flush)
        {
            await FlushAsync().ConfigureAwait(false);
        }
    }

    private Task FlushAsync()
    {
        (bool wasFlushed, isFlushed) = (isFlushed, true);
        return wasFlushed ? Task.CompletedTask : access.FlushAsync(output);
    }
}
