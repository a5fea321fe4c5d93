using MeraGen.Packets;

namespace MeraGen.Reassembly;

/// <summary>How a data packet stands to a message of the same name.</summary>
internal enum Relation
{
    /// <summary>It lies past every packet so far.</summary>
    Ahead,

    /// <summary>It would fill a gap.</summary>
    Missing,

    /// <summary>The message has a packet of the same number and bytes.</summary>
    Repeat,

    /// <summary>Its gap was given up, or it is too old to compare.</summary>
    Late,

    /// <summary>It cannot be of this message.</summary>
    Foreign,
}

/// <summary>
/// The packets of one message. They wait here until their gaps are filled, repaired or given up, and the message has
/// its turn at the output.
/// </summary>
internal sealed class IncomingMessage
{
    /// <summary>The last bytes of a packet wait for the next, since the padding can reach back into them.</summary>
    private const int TailBytes = PacketFormat.TrailerBytes - 1;

    private const int Overhead = 1024;
    private const long None = -1;

    private readonly PacketFormat format;
    private readonly HoldBudget budget;

    /// <summary>The packets that wait, and those written of the same repair group.</summary>
    private readonly PacketStore packets;
    private readonly Repairer repairer;
    private readonly MessageWriter writer;
    private readonly LossCauses causes = new();

    /// <summary>The first packet that is neither written nor given up.</summary>
    private long next;
    private long lowest = long.MaxValue;
    private long last = None;
    private long oldestGroup;
    private int waiting;

    public IncomingMessage(PacketFormat format, HoldBudget budget)
    {
        this.format = format;
        this.budget = budget;
        packets = new(format.DataBytes, budget);
        repairer = new(packets, format.DataBytes, budget);
        writer = new(packets, format.DataBytes);
        MayBeMixed = !format.HasNames;
        budget.Bytes += Overhead;
    }

    public Tally Tally { get; } = new();

    public PacketDigests Digests { get; } = new();

    /// <summary>The highest packet so far, or −1.</summary>
    public long Highest { get; private set; } = None;

    /// <summary>Whether only the message's checksum can tell that all its packets are its own.</summary>
    public bool MayBeMixed { get; set; }

    /// <summary>Whether it waits for no more packets, though some are missing.</summary>
    public bool IsAbandoned { get; private set; }

    public bool IsReported { get; private set; }

    public bool HasLastPacket => last != None;

    /// <summary>Whether every packet that was not given up is there.</summary>
    public bool IsWhole => HasLastPacket && Missing == 0;

    public bool IsOpen => !IsWhole && !IsAbandoned;

    /// <summary>Whether it has lost nothing.</summary>
    public bool IsIntact => IsWhole && writer.Lost.Count == 0 && !causes.ChecksumFailed;

    /// <summary>Whether it has bytes to write, or a report.</summary>
    public bool CanWrite => IsAbandoned || packets.Contains(next);

    /// <summary>The data and repair packets that wait.</summary>
    public int Held => waiting + repairer.Count;

    /// <summary>The packets before the last one that it still waits for.</summary>
    public long Missing => last + 1 - next - waiting;

    /// <summary>The bytes that <see cref="GiveUpGap"/> would fill with zeros.</summary>
    public long GapBytes => (packets.FirstFrom(next) - next ?? 0) * format.DataBytes;

    public bool HasGap => waiting > 0 && !packets.Contains(next);

    public Relation RelationOf(long number, ReadOnlySpan<byte> data, bool isLast)
    {
        bool endsElsewhere = HasLastPacket ? number > last || isLast != (number == last) : isLast && number <= Highest;
        if (endsElsewhere)
        {
            return Relation.Foreign;
        }

        if (number > Highest)
        {
            return Relation.Ahead;
        }

        bool? isSame = packets.TryGet(number, out ArraySegment<byte> own)
            ? data.SequenceEqual(own)
            : Digests.Match(number, data);
        return isSame switch
        {
            true => Relation.Repeat,
            false => Relation.Foreign,
            null => number < next ? Relation.Late : Relation.Missing,
        };
    }

    /// <summary>Whether this message differs in any packet from another, which has written nothing.</summary>
    public bool Contradicts(IncomingMessage other) =>
        other.Numbers().Any(number => RelationOf(number, other) == Relation.Foreign);

    /// <summary>Takes a packet that is ahead or missing.</summary>
    public void Add(long number, ReadOnlySpan<byte> data, bool isLast)
    {
        Tally.Reordered += number < Highest ? format.Frames : 0;
        Keep(number, data, isLast);
        KeepRebuilt(repairer.AfterData(number));
    }

    /// <summary>Takes those packets of a range that it lacks from another, which has written nothing.</summary>
    public int AddFrom(IncomingMessage other, long first, long final)
    {
        int added = 0;
        foreach (long number in other.Numbers(first).TakeWhile(number => number <= final))
        {
            if (RelationOf(number, other) is Relation.Ahead or Relation.Missing)
            {
                Add(number, other.packets.Get(number), number == other.last);
                added++;
            }
        }

        return added;
    }

    public void AddRepair(RepairGroup shape, Packet repair)
    {
        if (IsOpen && shape.Number >= oldestGroup)
        {
            // Group numbers wrap early, so without a data packet to go by, this group could lie anywhere.
            MayBeMixed |= Highest == None;
            KeepRebuilt(repairer.AddRepair(shape, RepairGroup.IndexOf(repair), repair.Data));
        }
    }

    /// <summary>
    /// Whether the message's checksum would hold with another's packets in all the gaps, or null if it cannot tell.
    /// </summary>
    public bool? VerifiesWith(IncomingMessage other)
    {
        if (!HasLastPacket || writer.Lost.Count > 0 || !packets.TryGet(last, out ArraySegment<byte> lastData))
        {
            return null;
        }

        uint checksum = writer.Checksum;
        long end = format.MessageLength(last, lastData);
        for (long offset = writer.Length; offset < end; )
        {
            long number = Math.DivRem(offset, format.DataBytes, out long skipped);
            if (!packets.TryGet(number, out ArraySegment<byte> data) && !other.packets.TryGet(number, out data))
            {
                return null;
            }

            int count = (int)Math.Min(format.DataBytes - skipped, end - offset);
            checksum = Crc32.Of(data.AsSpan((int)skipped, count), checksum);
            offset += count;
        }

        return checksum == format.MessageChecksum(lastData);
    }

    /// <summary>Writes the packets that no gap holds back.</summary>
    public void Write(Outbox outbox)
    {
        while (waiting > 0 && packets.TryGet(next, out ArraySegment<byte> data))
        {
            bool isLast = next == last;
            long end = isLast ? format.MessageLength(last, data) : (next + 1) * format.DataBytes - TailBytes;
            writer.WriteUpTo(end, outbox);
            if (isLast && writer.Lost.Count == 0 && writer.Checksum != format.MessageChecksum(data))
            {
                causes.ChecksumFailed = true;
                writer.MarkLost(0, end);
            }

            Digests.Add(next, data, isLast);
            ForgetGroupsBefore(next / RepairGroup.MostPackets);
            CountWaiting(-1);
            next++;
        }
    }

    /// <summary>Lets the packets behind the first gap be written.</summary>
    public void GiveUpGap()
    {
        causes.Note(repairer.Explain(next));
        next = packets.FirstFrom(next)!.Value;
    }

    /// <summary>Drops the first packet behind a gap that is too long to fill with zeros.</summary>
    public void DropBehindGap()
    {
        long number = packets.FirstFrom(next)!.Value;
        causes.TooFarFrom ??= number * format.DataBytes;
        Drop(number);
    }

    /// <summary>Drops its newest packet, or else whatever it holds. Returns false if it holds nothing.</summary>
    public bool MakeRoom()
    {
        long? number = Highest >= next && packets.Contains(Highest) ? Highest : packets.FirstFrom(next);
        if (number is null)
        {
            return repairer.Clear();
        }

        Drop(number.Value);
        return true;
    }

    public void NoteLackOfRoom() => causes.RanOutOfRoom = format.HasNames;

    public void Abandon() => IsAbandoned = !IsWhole;

    /// <summary>Says what became of the message, and frees all but its digests.</summary>
    public MessageReport Report()
    {
        causes.Note(HasLastPacket ? null : repairer.Explain(Highest + 1));
        MessageReport report = new(Tally, causes)
        {
            Length = writer.Length,
            Lost = writer.Lost,
            ReachedEnd = HasLastPacket && next > last,
            JoinedAt = lowest == long.MaxValue ? 0 : lowest * format.DataBytes,
            MayBeMixed = MayBeMixed,
        };
        Discard();
        IsReported = true;
        return report;
    }

    public void Discard()
    {
        CountWaiting(-waiting);
        repairer.Clear();
        packets.Clear();
        budget.Bytes -= Overhead;
    }

    private Relation RelationOf(long number, IncomingMessage other) =>
        RelationOf(number, other.packets.Get(number), number == other.last);

    private IEnumerable<long> Numbers(long least = 0)
    {
        for (long? number = packets.FirstFrom(least); number is { } found; number = packets.FirstFrom(found + 1))
        {
            yield return found;
        }
    }

    private void KeepRebuilt(RebuiltPacket[] rebuilt)
    {
        foreach ((long number, ArraySegment<byte> data, bool isLast) in rebuilt)
        {
            bool isWanted = RelationOf(number, data, isLast) is Relation.Ahead or Relation.Missing;
            if (isWanted && (!isLast || format.FitsAsLast(number, data)))
            {
                Tally.Repaired += format.Frames;
                Keep(number, data, isLast);
            }
        }
    }

    private void Keep(long number, ReadOnlySpan<byte> data, bool isLast)
    {
        packets.Add(number, data);
        CountWaiting(1);
        lowest = Math.Min(lowest, number);
        Highest = Math.Max(Highest, number);
        last = isLast ? number : last;
    }

    private void Drop(long number)
    {
        packets.Remove(number);
        CountWaiting(-1);
        Tally.Surplus += format.Frames;
    }

    private void CountWaiting(int change)
    {
        waiting += change;
        budget.Packets += change;
    }

    private void ForgetGroupsBefore(long group)
    {
        if (group > oldestGroup)
        {
            oldestGroup = group;
            repairer.ForgetGroupsBefore(group);
            packets.ForgetBefore(group * RepairGroup.MostPackets);
        }
    }
}
