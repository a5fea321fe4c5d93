using System.Diagnostics;
using System.Runtime.CompilerServices;
using MeraGen.Packets;

namespace MeraGen.Messages;

/// <summary>
/// Reads a stream piece by piece, and notices when a live one pauses. A call that is interrupted leaves its pump with
/// the stream, so the next call gets what was read or is still being read.
/// </summary>
internal sealed class InputPump
{
    private const int MostPreviewed = 16 << 20;

    /// <summary>No sample waits for a full batch for longer than this.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(20);

    private static readonly TimeSpan PreviewTime = TimeSpan.FromMilliseconds(500);
    private static readonly ConditionalWeakTable<Stream, InputPump> Suspended = new();

    private readonly Stream input;
    private readonly byte[] buffer = new byte[1 << 16];
    private readonly Queue<byte[]> previewed = [];
    private readonly Stopwatch sincePause = new();

    /// <summary>Whether the stream has a known end. A device may claim to seek, but then has no length.</summary>
    private readonly bool isFile;
    private StreamAccess access;
    private Task<int>? pending;
    private Task<int>? suspendedRead;
    private long suspendedAt;

    private InputPump(Stream input)
    {
        this.input = input;
        isFile = HasKnownEnd(input);
    }

    /// <summary>What an interrupted call left for the next one.</summary>
    public object? Remains { get; private set; }

    public static InputPump For(Stream input, StreamAccess access)
    {
        InputPump? pump;
        lock (Suspended)
        {
            Suspended.TryGetValue(input, out pump);
            Suspended.Remove(input);
        }

        // A file that the caller has moved since starts afresh.
        if (pump is null || (pump.isFile && pump.suspendedAt != input.Position))
        {
            pump = new(input);
        }

        pump.access = access;
        return pump;
    }

    /// <summary>
    /// Keeps what has been read, and <paramref name="remains"/>, for the next call on the same stream.
    /// </summary>
    public async Task SuspendAsync(object? remains)
    {
        if (isFile && pending is not null)
        {
            await Task.WhenAny(pending).ConfigureAwait(false);
        }

        // A stream that was closed has no position, and no next call.
        if (input.CanRead)
        {
            suspendedAt = isFile ? input.Position : 0;
            suspendedRead = pending;
            Remains = remains;
            lock (Suspended)
            {
                Suspended.Remove(input);
                Suspended.Add(input, this);
            }
        }
    }

    /// <summary>The next piece, which holds until the next call. It is empty at the end.</summary>
    public async Task<ArraySegment<byte>> ReadAsync() =>
        previewed.Count > 0 ? new(previewed.Dequeue()) : await ReadStreamAsync().ConfigureAwait(false);

    /// <summary>
    /// Whether the input may have paused. A blocking read cannot be timed, so each one could be a pause.
    /// </summary>
    public async Task<bool> IsPausedAsync()
    {
        if (isFile || previewed.Count > 0)
        {
            return false;
        }

        if (access.IsAsync && await ArrivesWithinAsync(Patience - sincePause.Elapsed).ConfigureAwait(false))
        {
            return false;
        }

        sincePause.Reset();
        return true;
    }

    /// <summary>Whether more bytes, or the end, come in time.</summary>
    public Task<bool> ArrivesWithinAsync(TimeSpan time) =>
        access.EndsWithinAsync(PendingRead(), time > TimeSpan.Zero ? time : TimeSpan.Zero);

    /// <summary>
    /// The hash of all that is left, without consuming it. It is null for a stream that cannot be read twice, unless
    /// that ends soon after its first bytes.
    /// </summary>
    public async Task<ContentHash?> PreviewHashAsync()
    {
        ContentHash hash = default;
        long total = 0;
        foreach (byte[] piece in previewed)
        {
            hash.Add(piece);
            total += piece.Length;
        }

        Stopwatch sinceFirst = new();
        while (total <= MostPreviewed)
        {
            if (
                sinceFirst.IsRunning
                && !await ArrivesWithinAsync(PreviewTime - sinceFirst.Elapsed).ConfigureAwait(false)
            )
            {
                return null;
            }

            long before = isFile ? input.Position : 0;
            byte[] piece = (await ReadStreamAsync().ConfigureAwait(false)).AsSpan().ToArray();
            previewed.Enqueue(piece);
            hash.Add(piece);
            total += piece.Length;
            if (piece.Length == 0)
            {
                return hash;
            }

            // Only a position that follows the reads can be trusted to go back.
            if (isFile && input.Position == before + piece.Length && input.Position <= input.Length)
            {
                return await HashRestOfFileAsync(hash).ConfigureAwait(false);
            }

            sinceFirst.Start();
        }

        return null;
    }

    private static bool HasKnownEnd(Stream stream)
    {
        try
        {
            return stream.CanSeek && stream.Length > stream.Position;
        }
        catch (Exception error) when (error is NotSupportedException or IOException)
        {
            return false;
        }
    }

    /// <summary>Null for a file that grows while it is read.</summary>
    private async Task<ContentHash?> HashRestOfFileAsync(ContentHash hash)
    {
        long start = input.Position;
        try
        {
            for (long left = input.Length - start; left >= 0; )
            {
                ArraySegment<byte> piece = await ReadStreamAsync().ConfigureAwait(false);
                if (piece.Count == 0)
                {
                    return hash;
                }

                hash.Add(piece);
                left -= piece.Count;
            }

            return null;
        }
        finally
        {
            await Task.WhenAny(pending ?? Task.CompletedTask).ConfigureAwait(false);
            pending = null;
            input.Position = start;
        }
    }

    private Task<int> PendingRead()
    {
        if (pending is null)
        {
            access.Cancellation.ThrowIfCancellationRequested();
            pending = access.StartRead(input, buffer);
        }

        return pending;
    }

    private async Task<ArraySegment<byte>> ReadStreamAsync()
    {
        int count;
        if (pending is null && !access.IsAsync)
        {
            count = input.Read(buffer, 0, buffer.Length);
        }
        else
        {
            Task<int> read = PendingRead();
            await access.EndsWithinAsync(read, Timeout.InfiniteTimeSpan).ConfigureAwait(false);
            bool isOfEarlierCall = read == suspendedRead;
            pending = null;
            try
            {
                count = await read.ConfigureAwait(false);
            }
            catch (OperationCanceledException) when (isOfEarlierCall)
            {
                // That call cancelled it, so it took nothing.
                return await ReadStreamAsync().ConfigureAwait(false);
            }
        }

        sincePause.Start();
        return new(buffer, 0, count);
    }
}
