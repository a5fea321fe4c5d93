using System.Diagnostics;
using MeraGen.Packets;

namespace MeraGen.Messages;

internal delegate void ByteSink(ReadOnlySpan<byte> bytes);

/// <summary>Reads a stream to its end, and notices when a live one pauses.</summary>
internal sealed class InputPump(Stream input, StreamAccess access)
{
    private const int MostPreviewed = 16 << 20;

    /// <summary>No sample waits for a full batch for longer than this.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(20);

    private static readonly TimeSpan PreviewTime = TimeSpan.FromMilliseconds(500);

    private readonly byte[] buffer = new byte[1 << 16];
    private readonly Queue<byte[]> previewed = [];
    private Task<int>? pending;

    /// <summary>
    /// The checksum of all that is left, without consuming it, or null for a stream that cannot seek and does not end
    /// soon after its first bytes.
    /// </summary>
    public async Task<uint?> PreviewChecksumAsync()
    {
        uint checksum = uint.MaxValue;
        if (input.CanSeek)
        {
            // A device may claim to seek, and never end.
            long start = input.Position,
                left = input.Length - start;
            for (int count; left >= 0 && (count = await ReadAsync().ConfigureAwait(false)) > 0; left -= count)
            {
                checksum = PacketFormat.Checksum(buffer.AsSpan(0, count), checksum);
            }

            input.Position = start;
            return left >= 0 ? checksum : null;
        }

        Stopwatch sinceFirst = new();
        for (long total = 0; total <= MostPreviewed; sinceFirst.Start())
        {
            pending = access.IsAsync ? StartRead() : Task.Run(() => input.Read(buffer, 0, buffer.Length));
            if (
                sinceFirst.IsRunning
                && !await CompletesAsync(pending, PreviewTime - sinceFirst.Elapsed).ConfigureAwait(false)
            )
            {
                return null;
            }

            int count = await ReadAsync().ConfigureAwait(false);
            if (count == 0)
            {
                pending = Task.FromResult(0);
                return checksum;
            }

            previewed.Enqueue(buffer.AsSpan(0, count).ToArray());
            checksum = PacketFormat.Checksum(buffer.AsSpan(0, count), checksum);
            total += count;
        }

        return null;
    }

    /// <summary>
    /// Gives each piece to <paramref name="take"/>, and then calls <paramref name="deliver"/>, with true whenever the
    /// input may have paused. That returns whether to read on.
    /// </summary>
    public async Task RunAsync(ByteSink take, Func<bool, Task<bool>> deliver)
    {
        Stopwatch sinceHurry = Stopwatch.StartNew();
        while (previewed.Count > 0)
        {
            take(previewed.Dequeue());
            await deliver(false).ConfigureAwait(false);
        }

        for (bool wantsMore = true; wantsMore; wantsMore = await deliver(false).ConfigureAwait(false))
        {
            // A blocking read cannot be timed, so each one could be a pause.
            pending ??= access.IsAsync ? StartRead() : null;
            if (
                !input.CanSeek
                && !(
                    access.IsAsync
                    && await CompletesAsync(pending!, Patience - sinceHurry.Elapsed).ConfigureAwait(false)
                )
            )
            {
                sinceHurry.Reset();
                if (!await deliver(true).ConfigureAwait(false))
                {
                    return;
                }
            }

            int count = await ReadAsync().ConfigureAwait(false);
            if (count == 0)
            {
                return;
            }

            sinceHurry.Start();
            take(buffer.AsSpan(0, count));
        }
    }

    private Task<int> StartRead() => input.ReadAsync(buffer, 0, buffer.Length, access.Cancellation);

    private async Task<int> ReadAsync()
    {
        (Task<int>? read, pending) = (pending ?? (access.IsAsync ? StartRead() : null), null);
        if (read is null)
        {
            return input.Read(buffer, 0, buffer.Length);
        }

        await access.WaitAsync(read).ConfigureAwait(false);
        return await read.ConfigureAwait(false);
    }

    private async Task<bool> CompletesAsync(Task task, TimeSpan time)
    {
        if (task.IsCompleted || time <= TimeSpan.Zero)
        {
            return task.IsCompleted;
        }

        using CancellationTokenSource timer = new();
        await access.WaitAsync(Task.WhenAny(task, Task.Delay(time, timer.Token))).ConfigureAwait(false);
        timer.Cancel();
        return task.IsCompleted;
    }
}
