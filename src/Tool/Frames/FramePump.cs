using System.Buffers;
using System.Runtime.ExceptionServices;

namespace MeraGen.Tool.Frames;

/// <summary>One thread's way from a batch of rows to its results.</summary>
internal interface IFrameWorker
{
    /// <summary>Takes rows as the reader gave them, and the number of those before them.</summary>
    void Take(ReadOnlySpan<byte> values, int rows, long before);

    ReadOnlyMemory<byte> Result(OutputKind kind);
}

/// <summary>
/// Takes batches from the input to the outputs. Threads read in turn, work side by side, and write in the order of
/// their reading, so the memory stays the same and the first error in the input is the one that is reported.
/// </summary>
internal sealed class FramePump(RowReader reader, int width, RowWriter[] writers, Action<long> report)
{
    private readonly Lock reading = new();
    private readonly object writing = new();
    private long rowsRead;
    private long rowsWritten;
    private bool hasEnded;
    private ExceptionDispatchInfo? failure;

    /// <summary>Returns the rows that it wrote.</summary>
    public long Run(int threads, int batchRows, Func<IFrameWorker> makeWorker)
    {
        int running = threads;
        for (int thread = 0; thread < threads; thread++)
        {
            new Thread(() =>
            {
                Work(batchRows, makeWorker);
                lock (writing)
                {
                    running--;
                    Monitor.PulseAll(writing);
                }
            })
            {
                IsBackground = true,
            }.Start();
        }

        // After a failure, a thread may be left waiting for a pipe. It writes nothing more.
        lock (writing)
        {
            while (running > 0 && failure is null)
            {
                Monitor.Wait(writing);
            }
        }

        failure?.Throw();
        return rowsWritten;
    }

    private void Work(int batchRows, Func<IFrameWorker> makeWorker)
    {
        byte[] values = new byte[batchRows * width * (reader.GivesBytes ? 1 : sizeof(float))];
        ArrayBufferWriter<byte>[] rooms = [.. writers.Select(_ => new ArrayBufferWriter<byte>())];
        ReadOnlyMemory<byte>[] results = new ReadOnlyMemory<byte>[writers.Length];
        IFrameWorker? worker = null;
        long before = 0;
        try
        {
            while (Volatile.Read(ref failure) is null && Read(values, out before) is > 0 and int rows)
            {
                worker ??= makeWorker();
                worker.Take(values, rows, before);
                for (int output = 0; output < writers.Length; output++)
                {
                    results[output] = writers[output].Format(worker.Result(writers[output].Kind), rooms[output]);
                }

                InTurn(before, () => Write(results, rows));
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            InTurn(before, () => failure = ExceptionDispatchInfo.Capture(error));
        }
    }

    private int Read(byte[] values, out long before)
    {
        lock (reading)
        {
            before = rowsRead;
            if (hasEnded)
            {
                return 0;
            }

            // It stays ended if the reader throws.
            hasEnded = true;
            int rows = reader.Read(values);
            (hasEnded, rowsRead) = (rows == 0, rowsRead + rows);
            return rows;
        }
    }

    private void Write(ReadOnlyMemory<byte>[] results, int rows)
    {
        for (int output = 0; output < writers.Length; output++)
        {
            writers[output].Write(results[output]);
        }

        report(rowsWritten + rows);
        rowsWritten += rows;
    }

    /// <summary>Acts once all the earlier rows are written, unless one of those has failed.</summary>
    private void InTurn(long before, Action act)
    {
        lock (writing)
        {
            while (rowsWritten < before && failure is null)
            {
                Monitor.Wait(writing);
            }

            if (failure is null)
            {
                act();
                Monitor.PulseAll(writing);
            }
        }
    }
}
