namespace MeraGen.Samples;

/// <summary>Keeps the first bytes after the last packet, so that a diagnosis can try other ways to read them.</summary>
internal sealed class UndecodedBytes
{
    public const int MostBytes = 4 << 20;

    private byte[] kept = [];
    private int count;

    /// <summary>The offset of the first byte that is kept, or that will be.</summary>
    public long Start { get; private set; }

    /// <summary>The bytes that have come.</summary>
    public long Total { get; private set; }

    public ReadOnlyMemory<byte> Bytes => kept.AsMemory(0, count);

    public void Add(ReadOnlySpan<byte> bytes)
    {
        long skipped = Start + count - Total;
        Total += bytes.Length;
        if (skipped < 0 || skipped >= bytes.Length)
        {
            return;
        }

        ReadOnlySpan<byte> taken = bytes.Slice((int)skipped, Math.Min(bytes.Length - (int)skipped, MostBytes - count));
        if (count + taken.Length > kept.Length)
        {
            Array.Resize(ref kept, Math.Min(MostBytes, 2 * (count + taken.Length)));
        }

        taken.CopyTo(kept.AsSpan(count));
        count += taken.Length;
    }

    /// <summary>Drops the bytes before an offset. What is kept still starts on a sample.</summary>
    public void KeepFrom(long offset, int unitBytes)
    {
        if (offset <= Start)
        {
            return;
        }

        if (Start + count == Total && offset <= Total)
        {
            int dropped = (int)(offset - Start);
            count -= dropped;
            Array.Copy(kept, dropped, kept, 0, count);
            Start = offset;
        }
        else
        {
            long unitsMissed = Math.Max(0, Total - offset + unitBytes - 1) / unitBytes;
            Start = offset + unitsMissed * unitBytes;
            count = 0;
        }
    }
}
