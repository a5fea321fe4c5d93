using MeraGen.Tool.Files;

namespace MeraGen.Tool.Frames;

/// <summary>A file or pipe whose start can be looked at. A stop ends a pipe, and abandons a file.</summary>
internal sealed class FrameInput(Stream source, CancellationToken stop) : OneWayStream(FileAccess.Read)
{
    private readonly StoppableInput? pipe = source.CanSeek ? null : new(source, stop);
    private readonly byte[] piece = new byte[1 << 16];

    /// <summary>What has been read and not yet taken.</summary>
    private ReadOnlyMemory<byte> ahead;
    private FileStream? copy;

    public bool IsPipe => pipe is not null;

    public bool IsStopped => stop.IsCancellationRequested;

    public CancellationToken Stop => stop;

    /// <summary>It waits for no more bytes than it needs to tell.</summary>
    public bool StartsWith(ReadOnlySpan<byte> start)
    {
        while (ahead.Length < start.Length && start.StartsWith(ahead.Span))
        {
            byte[] before = ahead.ToArray();
            ahead = (byte[])[.. before, .. ReadPiece().Span];
            if (ahead.Length == before.Length)
            {
                break;
            }
        }

        return ahead.Span.StartsWith(start);
    }

    /// <summary>The rest of the input with random access. A pipe's goes to a temporary file first.</summary>
    public Stream AsFile()
    {
        if (!IsPipe)
        {
            source.Position -= ahead.Length;
            return source;
        }

        copy = new(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None,
            0,
            FileOptions.DeleteOnClose
        );
        CopyTo(copy);
        stop.ThrowIfCancellationRequested();
        copy.Position = 0;
        return copy;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        if (ahead.IsEmpty && !IsPipe)
        {
            stop.ThrowIfCancellationRequested();
            return source.Read(buffer);
        }

        ahead = ahead.IsEmpty ? ReadPiece() : ahead;
        int count = Math.Min(ahead.Length, buffer.Length);
        ahead.Span[..count].CopyTo(buffer);
        ahead = ahead[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            pipe?.Dispose();
            copy?.Dispose();
        }

        base.Dispose(disposing);
    }

    private ReadOnlyMemory<byte> ReadPiece()
    {
        int count = pipe?.ReadAsync(piece, 0, piece.Length, CancellationToken.None).GetAwaiter().GetResult()
            ?? source.Read(piece);
        return pipe?.Failure is { } failure ? throw failure : piece.AsMemory(0, count);
    }
}
