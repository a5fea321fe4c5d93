using System.Runtime.InteropServices;

namespace MeraGen.Messages;

/// <summary>
/// Lets one loop serve both the blocking and the asynchronous methods. When it blocks, every task that it returns is
/// complete. Cancelling also ends the wait for a stream that ignores the token, as pipes often do.
/// </summary>
internal readonly struct StreamAccess(bool isAsync, CancellationToken cancellation)
{
    /// <summary>WebAssembly has one thread, which must not wait for a task.</summary>
    private static readonly bool HasThreads =
        !RuntimeInformation.IsOSPlatform(OSPlatform.Create("BROWSER"))
        && !RuntimeInformation.IsOSPlatform(OSPlatform.Create("WASI"));

    public static StreamAccess Blocking => default;

    public bool IsAsync => isAsync;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Starts a read that can be timed. Without threads, a blocking one has ended when this returns.</summary>
    public Task<int> StartRead(Stream stream, byte[] buffer)
    {
        if (isAsync)
        {
            return stream.ReadAsync(buffer, 0, buffer.Length, cancellation);
        }

        // A busy thread pool would make a prompt stream look as if it had paused.
        return HasThreads
            ? Task.Factory.StartNew(
                Read,
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            )
            : Task.FromResult(Read());

        int Read() => stream.Read(buffer, 0, buffer.Length);
    }

    public Task WriteAsync(Stream stream, ArraySegment<byte> bytes)
    {
        if (isAsync)
        {
            return WaitAsync(stream.WriteAsync(bytes.Array!, bytes.Offset, bytes.Count, cancellation));
        }

        stream.Write(bytes.Array!, bytes.Offset, bytes.Count);
        return Task.CompletedTask;
    }

    public Task FlushAsync(Stream stream)
    {
        if (isAsync)
        {
            return WaitAsync(stream.FlushAsync(cancellation));
        }

        stream.Flush();
        return Task.CompletedTask;
    }

    public async Task WaitAsync(Task task)
    {
        if (!isAsync)
        {
            task.GetAwaiter().GetResult();
            return;
        }

        await EndsWithinAsync(task, Timeout.InfiniteTimeSpan).ConfigureAwait(false);
        await task.ConfigureAwait(false);
    }

    /// <summary>Whether a task ends in time, in any way.</summary>
    public async Task<bool> EndsWithinAsync(Task task, TimeSpan time)
    {
        if (task.IsCompleted || time == TimeSpan.Zero)
        {
            return task.IsCompleted;
        }

        if (!isAsync)
        {
            return Task.WaitAny([task], time) >= 0;
        }

        using CancellationTokenSource timer = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        await Task.WhenAny(task, Task.Delay(time, timer.Token)).ConfigureAwait(false);
        timer.Cancel();
        if (!task.IsCompleted)
        {
            cancellation.ThrowIfCancellationRequested();
        }

        return task.IsCompleted;
    }
}
