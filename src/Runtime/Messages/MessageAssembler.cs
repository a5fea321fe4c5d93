using System.Buffers.Binary;

namespace MeraGen.Messages;

/// <summary>Writes the data of packets that come in order, with zeros for those that are missing, and checks the whole.</summary>
internal sealed class MessageAssembler(PacketFormat format, Stream output, MessageReport report)
{
    /// <summary>Past this many ranges, the last one grows to cover all later losses, so that memory stays bounded.</summary>
    private const int MostRanges = 1 << 16;

    private readonly List<LostRange> lost = [];
    private readonly byte[] zeros = new byte[format.Bytes];
    private uint checksum = uint.MaxValue;

    // The latest packet waits for the next, since the padding of the last can reach back into it. The zeros stand for a lost one.
    private byte[]? held;

    public bool HasEnded { get; private set; }

    public bool FitsAsLast(byte[] packet, long number) => Remainder(packet) is var bytes && bytes > -PacketFormat.TrailerBytes && (bytes >= 0 || number > 0);

    public void Append(byte[] packet, long missingBefore)
    {
        for (long missing = 0; missing < missingBefore; missing++)
        {
            Hold(zeros, format.DataBytes);
        }

        if (!PacketFormat.ReadHeader(packet).IsLast)
        {
            Hold(packet, format.DataBytes);
            return;
        }

        int remainder = Remainder(packet);
        Hold(packet, format.DataBytes + Math.Min(0, remainder));
        Hold(null, Math.Max(0, remainder));
        HasEnded = true;
        if (lost.Count == 0 && checksum != BinaryPrimitives.ReadUInt32LittleEndian(format.DataOf(packet).Slice(format.DataBytes - sizeof(uint))))
        {
            report.ChecksumFailed = true;
            MarkLost(0, report.Length);
        }
    }

    public void Finish()
    {
        // Without the end, the last bytes at hand could be its padding.
        Hold(null, format.DataBytes - (PacketFormat.TrailerBytes - 1));
        report.Lost = lost.AsReadOnly();
        output.Flush();
    }

    /// <summary>The message bytes in a last packet; negative if its padding reaches back into the one before.</summary>
    private int Remainder(byte[] packet)
    {
        int room = format.DataBytes - PacketFormat.TrailerBytes;
        return room - BinaryPrimitives.ReadUInt16LittleEndian(format.DataOf(packet).Slice(room));
    }

    /// <summary>Writes the first <paramref name="count"/> data bytes of the packet that was held, and holds another.</summary>
    private void Hold(byte[]? packet, int count)
    {
        if (held is not null)
        {
            output.Write(held, PacketFormat.HeaderBytes, count);
            checksum = PacketFormat.Checksum(held.AsSpan(PacketFormat.HeaderBytes, count), checksum);
            MarkLost(report.Length, held == zeros ? count : 0);
            report.Length += count;
        }

        held = packet;
    }

    private void MarkLost(long offset, long length)
    {
        if (length == 0)
        {
            return;
        }

        if (lost.Count > 0 && lost[lost.Count - 1] is var last && (last.Offset + last.Length == offset || lost.Count == MostRanges))
        {
            lost[lost.Count - 1] = new(last.Offset, offset + length - last.Offset);
        }
        else
        {
            lost.Add(new(offset, length));
        }
    }
}
