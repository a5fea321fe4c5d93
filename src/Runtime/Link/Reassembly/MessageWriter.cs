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

    /// <summary>The latest bytes of one page, which the CRC takes faster together. They are not yet in it.</summary>
    private byte[] page = [];
    private int pageStart;
    private int pageEnd;
    private uint checksum = Crc32.Initial;

    /// <summary>The bytes that have been written.</summary>
    public long Length { get; private set; }

    /// <summary>Their CRC, for as long as none is lost.</summary>
    public uint Checksum => Crc32.Of(page.AsSpan(pageStart, pageEnd - pageStart), checksum);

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
                if (data.Array != page || start != pageEnd)
                {
                    checksum = Checksum;
                    page = data.Array!;
                    pageStart = start;
                }

                pageEnd = start + count;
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
