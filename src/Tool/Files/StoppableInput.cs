using System.Diagnostics;

namespace MeraGen.Tool.Files;

/// <summary>
/// An input that simply ends when the user stops it or it fails, so that what has arrived can be finished.
/// </summary>
internal sealed class StoppableInput(Stream input, CancellationToken stop) : OneWayStream(FileAccess.Read)
{
    /// <summary>After a stop, what the pipe still holds is read, for at most this long.</summary>
    private static readonly TimeSpan DrainTime = TimeSpan.FromMilliseconds(250);

    private readonly Stopwatch sinceStop = new();

    /// <summary>A read that is left behind must not write to its caller's buffer.</summary>
    private readonly byte[] own = new byte[1 << 16];

    /// <summary>Whether it ended before its input did, because of a stop.</summary>
    public bool WasCutShort { get; private set; }

    /// <summary>Whether a stop left a part of a file unread. A live input has no end to fall short of.</summary>
    public bool LeftFileUnread => WasCutShort && input.CanSeek && input.Position < input.Length;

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

    private async Task<int> ReadUntilStoppedAsync(int count)
    {
        if (stop.IsCancellationRequested && (input.CanSeek || TimeLeft() == TimeSpan.Zero))
        {
            WasCutShort = true;
            return 0;
        }

        Task<int> read = input.ReadAsync(own, 0, count, CancellationToken.None);
        await ((Task)read.WaitAsync(stop)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!read.IsCompleted && await Task.WhenAny(read, Task.Delay(TimeLeft(), CancellationToken.None)) != read)
        {
            WasCutShort = true;
            return 0;
        }

        return await read;
    }

    private TimeSpan TimeLeft()
    {
        sinceStop.Start();
        TimeSpan left = DrainTime - sinceStop.Elapsed;
        return left > TimeSpan.Zero ? left : TimeSpan.Zero;
    }
}
