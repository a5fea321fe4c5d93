using System.Collections.Concurrent;

namespace MeraGen.Tests;

/// <summary>Like a pipe, it cannot seek, gives less than is asked for, and splits values.</summary>
internal sealed class Trickle(byte[] bytes, int piece) : MemoryStream(bytes)
{
    public override bool CanSeek => false;

    public override int Read(byte[] buffer, int offset, int count) => base.Read(buffer, offset, Math.Min(count, piece));
}

/// <summary>A pipe that stays open until it is ended. Like a real one, it ignores cancellation.</summary>
internal sealed class LivePipe : MemoryStream
{
    private readonly BlockingCollection<byte[]> pieces = [];

    public override bool CanSeek => false;

    public void Send(byte[] bytes) => Array.ForEach([.. bytes.Chunk(1 << 16)], pieces.Add);

    /// <summary>Waits until a reader has taken all that was sent.</summary>
    public void WaitUntilRead() => SpinWait.SpinUntil(() => pieces.Count == 0, TimeSpan.FromMinutes(1));

    public void End() => pieces.CompleteAdding();

    public override int Read(byte[] buffer, int offset, int count)
    {
        byte[] piece = pieces.TryTake(out byte[]? taken, Timeout.Infinite) ? taken : [];
        piece.CopyTo(buffer, offset);
        return piece.Length;
    }

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        Task.Factory.StartNew(
            () => Read(buffer, offset, count),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
}

/// <summary>Gives its pieces, and fails wherever one is null. It can be read on afterwards.</summary>
internal sealed class FaultyPipe(IEnumerable<byte[]?> pieces, Func<Exception> fault) : MemoryStream
{
    private readonly Queue<byte[]?> left = new(pieces);

    public override bool CanSeek => false;

    public override int Read(byte[] buffer, int offset, int count)
    {
        if (!left.TryDequeue(out byte[]? piece))
        {
            return 0;
        }

        (piece ?? throw fault()).CopyTo(buffer, offset);
        return piece.Length;
    }
}

/// <summary>Shows only what has been flushed.</summary>
internal sealed class WatchedOutput : MemoryStream
{
    private volatile byte[] flushed = [];

    public override void Flush() => flushed = ToArray();

    /// <summary>The limit only keeps a failure from hanging.</summary>
    public byte[] WaitFor(int length)
    {
        SpinWait.SpinUntil(() => flushed.Length >= length, TimeSpan.FromMinutes(1));
        return flushed;
    }
}
