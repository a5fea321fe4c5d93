namespace MeraGen.Packets;

/// <summary>
/// Delivers the data of packets that come in order, with zeros for those that are missing, and checks the whole.
/// </summary>
internal sealed class MessageAssembler(PacketFormat format, Outbox outbox)
{
    /// <summary>
    /// Past this many ranges, the last one grows to cover all later losses, so that memory stays bounded.
    /// </summary>
    private const int MostRanges = 1 << 16;

    /// <summary>
    /// The last bytes of a packet wait for the next, since the padding of the last packet can reach back into them.
    /// </summary>
    private const int TailBytes = PacketFormat.TrailerBytes - 1;

    private readonly List<LostRange> lost = [];
    private uint checksum = uint.MaxValue;
    private bool hasTail,
        checksumFailed;

    /// <summary>The packet that the tail is in, or null if that was lost.</summary>
    private Packet? tailOwner;

    public long Length { get; private set; }

    public bool HasEnded { get; private set; }

    public bool HasLost => lost.Count > 0;

    public void Append(Packet packet, long missingBefore)
    {
        if (missingBefore > 0)
        {
            DeliverTail(TailBytes);
            Deliver(null, 0, missingBefore * format.DataBytes - TailBytes);
            (hasTail, tailOwner) = (true, null);
        }

        int count = packet.IsLast ? format.Remainder(packet) : format.DataBytes - TailBytes;
        DeliverTail(TailBytes + Math.Min(0, count));
        Deliver(packet, 0, Math.Max(0, count));
        (hasTail, tailOwner, HasEnded) = (true, packet, packet.IsLast);
        if (packet.IsLast && !HasLost && checksum != format.MessageChecksum(packet))
        {
            checksumFailed = true;
            MarkLost(0, Length);
        }
    }

    /// <summary>Whether the checksum would hold if all the remaining packets were these.</summary>
    public bool WouldVerify(IReadOnlyList<Packet> rest)
    {
        Packet last = rest[rest.Count - 1];
        byte[] tail = tailOwner is null ? [] : tailOwner.Data.Slice(format.DataBytes - TailBytes).ToArray();
        byte[] bytes = [.. tail, .. rest.SelectMany(packet => packet.Data.ToArray())];
        int length = bytes.Length - format.DataBytes + format.Remainder(last);
        return PacketFormat.Checksum(bytes.AsSpan(0, length), checksum) == format.MessageChecksum(last);
    }

    public MessageReport Report(Tally tally) =>
        new(tally)
        {
            Length = Length,
            Lost = lost.AsReadOnly(),
            ReachedEnd = HasEnded,
            ChecksumFailed = checksumFailed,
        };

    private void DeliverTail(int count)
    {
        if (hasTail)
        {
            Deliver(tailOwner, format.DataBytes - TailBytes, count);
        }
    }

    private void Deliver(Packet? packet, int start, long count)
    {
        if (count == 0)
        {
            return;
        }

        outbox.Add(packet?.Bytes, format.HeaderBytes + start, count);
        if (packet is null)
        {
            MarkLost(Length, count);
        }
        else
        {
            checksum = PacketFormat.Checksum(packet.Data.Slice(start, (int)count), checksum);
        }

        Length += count;
    }

    private void MarkLost(long offset, long length)
    {
        if (length == 0)
        {
            return;
        }

        if (
            lost.Count > 0
            && lost[lost.Count - 1] is var last
            && (last.Offset + last.Length == offset || lost.Count == MostRanges)
        )
        {
            lost[lost.Count - 1] = new(last.Offset, offset + length - last.Offset);
        }
        else
        {
            lost.Add(new(offset, length));
        }
    }
}
