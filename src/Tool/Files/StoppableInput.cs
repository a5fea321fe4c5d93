using System.Diagnostics;

namespace MeraGen.Tool.Files;

/// <summary>
/// An input that simply ends when the user stops it or it fails, so that what has arrived can be finished.
/// </summary>
internal sealed class StoppableInput : OneWayStream
{
    /// <summary>After a stop, what the pipe still holds is read, for at most this long.</summary>
    private static readonly TimeSpan DrainTime = TimeSpan.FromMilliseconds(250);

    /// <summary>After a stop, what has been read is decoded, for at most this long.</summary>
    private static readonly TimeSpan DecodingTime = TimeSpan.FromMilliseconds(600);

    private readonly Stream input;
    private readonly CancellationToken stop;
    private readonly CancellationTokenSource giveUp = new();
    private readonly CancellationTokenRegistration onStop;
    private readonly Stopwatch sinceStop = new();

    /// <summary>A read that is left behind must not write to its caller's buffer.</summary>
    private readonly byte[] own = new byte[1 << 16];

    public StoppableInput(Stream input, CancellationToken stop)
        : base(FileAccess.Read)
    {
        (this.input, this.stop) = (input, stop);
        onStop = stop.Register(() => giveUp.CancelAfter(DecodingTime));
    }

    /// <summary>Follows a stop, once the user has waited long enough.</summary>
    public CancellationToken GiveUp => giveUp.Token;

    /// <summary>Whether a stop left a part of a file unread. A live input has no end to fall short of.</summary>
    public bool LeftFileUnread { get; private set; }

    public IOException? Failure { get; private set; }

    // A receiver reads a file in full batches, and knows one by these.
    public override bool CanSeek => input.CanSeek;

    public override long Length => input.Length;

    public override long Position => input.Position;

    public override async Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
    {
        try
        {
            int read = await ReadUntilStoppedAsync(Math.Min(count, own.Length));
            Array.Copy(own, 0, buffer, offset, read);
            return read;
        }
        catch (IOException error)
        {
            Failure = error;
            return 0;
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            onStop.Dispose();
            giveUp.Dispose();
        }

        base.Dispose(disposing);
    }

    private async Task<int> ReadUntilStoppedAsync(int count)
    {
        if (
            stop.IsCancellationRequested
            && (input.CanSeek || giveUp.IsCancellationRequested || TimeLeft() == TimeSpan.Zero)
        )
        {
            return EndEarly();
        }

        Task<int> read = input.ReadAsync(own, 0, count, CancellationToken.None);
        await ((Task)read.WaitAsync(stop)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!read.IsCompleted && await Task.WhenAny(read, Task.Delay(TimeLeft(), CancellationToken.None)) != read)
        {
            return EndEarly();
        }

        return await read;
    }

    private int EndEarly()
    {
        LeftFileUnread = input.CanSeek && input.Position < input.Length;
        return 0;
    }

    private TimeSpan TimeLeft()
    {
        sinceStop.Start();
        TimeSpan left = DrainTime - sinceStop.Elapsed;
        return left > TimeSpan.Zero ? left : TimeSpan.Zero;
    }
}
