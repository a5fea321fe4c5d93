using System.Runtime.ExceptionServices;
using MeraGen.Tool.Results;

namespace MeraGen.Tool.Simulation;

/// <summary>
/// Simulates one point. Threads take chunks in any order, but chunks are counted in theirs, and the count stops at the
/// very frame that meets a limit. So the counts are always those of the first so many frames, for any number of threads
/// and after any resume.
/// </summary>
internal sealed class PointRun(Link link, Channel channel, long seed, Shard shard, Limits limits, Counts start)
{
    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(200);

    private readonly int framesPerChunk = ChunkRunner.FramesPerChunk(link.Code.N);
    private readonly Dictionary<long, List<FrameError>> early = [];
    private readonly Lock gate = new();
    private Counts counts = start;
    private long nextChunk = start.Frames / ChunkRunner.FramesPerChunk(link.Code.N);

    /// <summary>
    /// Reports from the calling thread, now and then and at the end. When cancelled, it reports what it has and throws.
    /// </summary>
    public Counts Run(int threads, Action<Counts> report, CancellationToken cancellation)
    {
        using CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task[] workers =
        [
            .. Enumerable
                .Range(0, threads)
                .Select(_ =>
                    Task.Factory.StartNew(
                        () => Work(stop),
                        CancellationToken.None,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default
                    )
                ),
        ];
        try
        {
            while (!Task.WaitAll(workers, ReportInterval))
            {
                report(Volatile.Read(ref counts));
            }
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
        finally
        {
            stop.Cancel();
        }

        report(counts);
        cancellation.ThrowIfCancellationRequested();
        return counts;
    }

    private void Work(CancellationTokenSource stop)
    {
        CancellationToken token = stop.Token;
        try
        {
            ChunkRunner runner = new(link, channel, seed);
            while (!token.IsCancellationRequested && !limits.AreMetBy(Volatile.Read(ref counts)))
            {
                long chunk = Interlocked.Increment(ref nextChunk) - 1;
                if (chunk * framesPerChunk >= limits.Frames)
                {
                    return;
                }

                Count(chunk, runner.Run(chunk * shard.Count + shard.Index));
            }
        }
        catch
        {
            // The other threads would wait for this one's chunk forever.
            stop.Cancel();
            throw;
        }
    }

    private void Count(long chunk, List<FrameError> errors)
    {
        lock (gate)
        {
            early[chunk] = errors;
            Counts total = counts;
            while (!limits.AreMetBy(total) && early.Remove(total.Frames / framesPerChunk, out List<FrameError>? next))
            {
                long first = total.Frames / framesPerChunk * framesPerChunk;
                long end = Math.Min(first + framesPerChunk, limits.Frames);
                foreach (FrameError error in next)
                {
                    long frame = first + error.Frame;
                    if (frame >= total.Frames && frame < end)
                    {
                        total += error.Counts;
                        end = total.FrameErrors >= limits.Errors ? frame + 1 : end;
                    }
                }

                total = total with { Frames = end };
            }

            Volatile.Write(ref counts, total);
        }
    }
}
