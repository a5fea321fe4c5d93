namespace MeraGen.Messages;

/// <summary>
/// Lets one loop serve both the blocking and the asynchronous methods. When it blocks, every task that it returns is
/// complete. Cancelling also ends the wait for a stream that ignores the token, as pipes often do.
/// </summary>
internal readonly struct StreamAccess(bool isAsync, CancellationToken cancellation)
{
    public static StreamAccess Blocking => default;

    public bool IsAsync => isAsync;

    public CancellationToken Cancellation => cancellation;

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

        if (!task.IsCompleted && cancellation.CanBeCanceled)
        {
            TaskCompletionSource<bool> cancelled = new(TaskCreationOptions.RunContinuationsAsynchronously);
            using CancellationTokenRegistration registration = cancellation.Register(() =>
                cancelled.TrySetResult(true)
            );
            await Task.WhenAny(task, cancelled.Task).ConfigureAwait(false);
        }

        cancellation.ThrowIfCancellationRequested();
        await task.ConfigureAwait(false);
    }
}
