namespace MeraGen.Packets;

/// <summary>How a data packet stands to the message that is coming in.</summary>
internal enum Relation
{
    /// <summary>It lies past every packet so far.</summary>
    Ahead,

    /// <summary>It would fill a gap.</summary>
    Missing,

    Repeat,

    /// <summary>Its gap was given up, or it is too old to compare.</summary>
    Late,

    /// <summary>It cannot be of this message.</summary>
    Foreign,
}

/// <summary>
/// Puts the packets of one message in order. Those behind a gap wait, up to a limit, for it to be filled or repaired.
/// </summary>
internal sealed class IncomingMessage
{
    private const int MostFingerprints = 1 << 20;

    private readonly PacketFormat format;
    private readonly Tally tally;
    private readonly int mostWaiting;
    private readonly uint identity;

    /// <summary>The packets that wait, and those delivered of the same repair group.</summary>
    private readonly Dictionary<long, Packet> known = [];
    private readonly Repairer repairer;
    private readonly List<uint> fingerprints = [];
    private long next,
        last = -1,
        oldestGroup;
    private int waiting;

    public IncomingMessage(PacketFormat format, uint identity, int mostWaiting, Outbox outbox, Tally tally)
    {
        (this.format, this.identity, this.mostWaiting, this.tally) = (format, identity, mostWaiting, tally);
        Assembler = new(format, outbox);
        repairer = new(format, known);
    }

    public MessageAssembler Assembler { get; }

    public long Highest { get; private set; } = -1;

    public bool HasLastPacket => last >= 0;

    public long NumberOf(Packet packet) => PacketFormat.Unwrap(packet.Number, format.NumberBits, next);

    public bool Owns(Packet packet) => packet.Message == identity;

    public Relation RelationOf(Packet packet)
    {
        long number = NumberOf(packet);
        uint fingerprint =
            known.TryGetValue(number, out Packet? same) ? same.Fingerprint
            : number >= 0 && number < fingerprints.Count ? fingerprints[(int)number]
            : 0;
        bool endsElsewhere = packet.IsLast ? number < Highest : HasLastPacket && number >= last;
        if (
            !Owns(packet)
            || endsElsewhere
            || (HasLastPacket && number > last)
            || (fingerprint != 0 && fingerprint != packet.Fingerprint)
        )
        {
            return Relation.Foreign;
        }

        return fingerprint != 0 ? Relation.Repeat
            : number < next ? Relation.Late
            : number < Highest ? Relation.Missing
            : Relation.Ahead;
    }

    /// <summary>Takes a packet that is ahead or missing.</summary>
    public void Add(Packet packet)
    {
        long number = NumberOf(packet);
        tally.Reordered += number < Highest ? format.Frames : 0;
        Keep(number, packet);
        if (repairer.Count > 0)
        {
            KeepRepaired(repairer.AfterData(number));
        }

        Release(mostWaiting);
    }

    public void AddRepair(Packet packet, RepairGroup shape)
    {
        if (!Assembler.HasEnded && shape.Number >= oldestGroup && repairer.Count < mostWaiting)
        {
            KeepRepaired(repairer.AddRepair(packet, shape));
            Release(mostWaiting);
        }
    }

    /// <summary>
    /// Whether the checksum holds with these packets in the gaps, or null if they leave it unchecked.
    /// </summary>
    public bool? VerifiesWith(IReadOnlyDictionary<long, Packet> fills)
    {
        if (!HasLastPacket || Assembler.HasLost || waiting + fills.Count != last + 1 - next)
        {
            return null;
        }

        List<Packet> rest = [];
        for (long number = next; number <= last; number++)
        {
            rest.Add(fills.TryGetValue(number, out Packet? fill) ? fill : known[number]);
        }

        return Assembler.WouldVerify(rest);
    }

    /// <summary>Gives up the gaps that are left.</summary>
    public void Finish() => Release(0);

    private void KeepRepaired(List<(long Number, Packet Packet)> repaired)
    {
        foreach ((long number, Packet packet) in repaired)
        {
            if (
                RelationOf(packet) is Relation.Ahead or Relation.Missing
                && (!packet.IsLast || format.FitsAsLast(packet, number))
            )
            {
                tally.Repaired += format.Frames;
                Keep(number, packet);
            }
        }
    }

    private void Keep(long number, Packet packet)
    {
        known[number] = packet;
        waiting++;
        Highest = Math.Max(Highest, number);
        last = packet.IsLast ? number : last;
    }

    private void Release(int limit)
    {
        while (waiting > limit || known.ContainsKey(next))
        {
            long number = next;
            while (!known.ContainsKey(number))
            {
                number++;
            }

            Packet packet = known[number];
            Assembler.Append(packet, missingBefore: number - next);
            for (; next <= number; next++)
            {
                if (fingerprints.Count < MostFingerprints)
                {
                    fingerprints.Add(next == number ? packet.Fingerprint : 0);
                }
            }

            waiting--;
            ForgetGroupsBefore(number / RepairGroup.MostPackets);
        }
    }

    private void ForgetGroupsBefore(long group)
    {
        for (; oldestGroup < group; oldestGroup++)
        {
            repairer.Forget(oldestGroup);
            for (int member = 0; member < RepairGroup.MostPackets; member++)
            {
                known.Remove(oldestGroup * RepairGroup.MostPackets + member);
            }
        }
    }
}
