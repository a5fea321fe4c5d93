using MeraGen.Packets;

namespace MeraGen.Reassembly;

/// <summary>Writes a message's bytes in order, with zeros for missing packets, and keeps the list of those.</summary>
internal sealed class MessageWriter(PacketStore packets, int dataBytes)
{
    /// <summary>
    /// Past this many ranges, the last grows to cover all later losses, so that memory stays bounded.
    /// </summary>
    private const int MostRanges = 1 << 16;

    private readonly List<LostRange> lost = [];

    /// <summary>The bytes that have been written.</summary>
    public long Length { get; private set; }

    /// <summary>Their CRC, for as long as none is lost.</summary>
    public uint Checksum { get; private set; } = Crc32.Initial;

    public IReadOnlyList<LostRange> Lost => lost;

    public void WriteUpTo(long end, Outbox outbox)
    {
        while (Length < end)
        {
            long number = Math.DivRem(Length, dataBytes, out long skipped);
            if (packets.TryGet(number, out ArraySegment<byte> data))
            {
                int start = data.Offset + (int)skipped;
                int count = (int)Math.Min(dataBytes - skipped, end - Length);
                outbox.Add(data.Array!, start, count);
                Checksum = Crc32.Of(data.Array.AsSpan(start, count), Checksum);
                Length += count;
            }
            else
            {
                long gapEnd = Math.Min(end, packets.FirstFrom(number) * dataBytes ?? end);
                outbox.AddZeros(gapEnd - Length);
                MarkLost(Length, gapEnd);
                Length = gapEnd;
            }
        }
    }

    public void MarkLost(long start, long end)
    {
        LostRange? previous = lost.Count > 0 ? lost[lost.Count - 1] : null;
        if (previous is not null && (previous.End == start || lost.Count == MostRanges))
        {
            lost[lost.Count - 1] = new(previous.Offset, end - previous.Offset);
        }
        else if (end > start)
        {
            lost.Add(new(start, end - start));
        }
    }
}
