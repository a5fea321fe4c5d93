using static System.FormattableString;

namespace MeraGen.Packets;

/// <summary>
/// Decides which message each packet belongs to, and reports each message as it ends. One message comes in at a time.
/// </summary>
internal sealed class MessageSorter(PacketFormat format, int mostWaiting, bool ignoresNoise)
{
    // A packet number must not be able to demand any amount of zeros.
    private const long GapAllowance = 16 << 20;
    private const int GapPerByteReceived = 16;

    private readonly Tally total = new(),
        tally = new();
    private readonly SecondPass pass = new();
    private IncomingMessage? current;
    private MessageReport? first;
    private bool isReported;
    private long earlierBytes,
        framesOfOthers;
    private int? foreignVersion;

    /// <summary>
    /// In format 1, a packet that contradicts an unfinished message. The next one shows whether a new message starts
    /// with it.
    /// </summary>
    private Packet? stray;

    public Outbox Outbox { get; } = new();

    /// <summary>The messages that have begun.</summary>
    public long Messages { get; private set; }

    public void Accept(Arrival arrival)
    {
        // In a search, frames that fail between messages are just noise.
        int damaged = ignoresNoise && (current is null || isReported || arrival.Packet is null) ? 0 : arrival.Damaged;
        int ownFrames = arrival.Packet is null ? 0 : format.Frames;
        tally.Frames += (long)damaged + arrival.Fillers + ownFrames;
        tally.Damaged += damaged;
        tally.Quality += arrival.Quality;
        pass.Damaged += arrival.Damaged;
        if (arrival.Packet is { } packet)
        {
            SettleStray(packet);
            Sort(packet);
            framesOfOthers += Messages > 1 ? ownFrames : 0;
        }
    }

    /// <summary>Ends the signal, and returns the report of its first message with the counts of all of it.</summary>
    public MessageReport Finish()
    {
        if (current is null && foreignVersion is { } version)
        {
            throw new InvalidDataException(
                Invariant(
                    $"The packets say format version {version}, which this release of MeraGen cannot read as format {format.Version}; update it."
                )
            );
        }

        SettleStray(null);
        EndPass(pass.IsCredible);
        EndMessage();
        tally.MoveTo(total);
        total.Surplus = Math.Max(total.Surplus, framesOfOthers);
        return (first ?? new(total) { IsEmpty = true }).ForWholeSignal(total, Math.Max(0, Messages - 1));
    }

    private void Sort(Packet packet)
    {
        if (packet.Version != format.Version)
        {
            foreignVersion = packet.Version;
            tally.Surplus += format.Frames;
        }
        else if (packet.IsRepair)
        {
            SortRepair(packet);
        }
        else
        {
            SortData(packet, current?.RelationOf(packet) ?? Relation.Foreign);
        }

        if (current is { Assembler.HasEnded: true })
        {
            EndMessage();
        }
    }

    private void SortRepair(Packet packet)
    {
        IncomingMessage? owner = current?.Owns(packet) == true ? current : null;
        RepairGroup shape = RepairGroup.Of(packet, Math.Max(0, owner?.Highest ?? 0));
        if (!shape.Allows(RepairGroup.IndexOf(packet)) || IsTooFar(shape.First, isNew: owner is null))
        {
            tally.Surplus += format.Frames;
            return;
        }

        (owner ?? Begin(packet)).AddRepair(packet, shape);
    }

    private void SortData(Packet packet, Relation relation)
    {
        long number =
            relation == Relation.Foreign
                ? PacketFormat.Unwrap(packet.Number, format.NumberBits, 0)
                : current!.NumberOf(packet);
        if (
            number < 0
            || IsTooFar(number, isNew: relation == Relation.Foreign)
            || (packet.IsLast && !format.FitsAsLast(packet, number))
        )
        {
            tally.Surplus += format.Frames;
        }
        else if (relation == Relation.Foreign)
        {
            if (format.Version == 1 && current is { HasLastPacket: false } && !packet.IsLast)
            {
                stray = packet;
            }
            else
            {
                BeginWith(packet);
            }
        }
        else if (relation == Relation.Ahead || (relation == Relation.Missing && format.Version > 1))
        {
            EndPass(pass.IsCredible);
            AddIfWanted(packet);
        }
        else if (format.Version > 1)
        {
            tally.Surplus += format.Frames;
        }
        else
        {
            AddToPass(packet, number, relation);
        }
    }

    private void AddToPass(Packet packet, long number, Relation relation)
    {
        bool startsAgain = pass.HasRepeat && packet.Number <= pass.Packets[pass.Packets.Count - 1].Number;
        if (startsAgain || pass.IsFull)
        {
            EndPass(pass.IsCredible);
            relation = current!.RelationOf(packet);
        }

        pass.Add(packet, number, relation);
        switch (relation == Relation.Missing ? current!.VerifiesWith(pass.Fills) : null)
        {
            case true:
                EndPass(fillsGaps: true);
                break;
            case false:
                pass.Packets.RemoveAt(pass.Packets.Count - 1);
                BeginWith(packet);
                break;
        }
    }

    private void EndPass(bool fillsGaps)
    {
        foreach (Packet packet in pass.Packets)
        {
            if (fillsGaps)
            {
                AddIfWanted(packet);
            }
            else
            {
                tally.Surplus += format.Frames;
            }
        }

        pass.Clear();
    }

    private void AddIfWanted(Packet packet)
    {
        if (current!.RelationOf(packet) is Relation.Ahead or Relation.Missing)
        {
            current.Add(packet);
        }
        else
        {
            tally.Surplus += format.Frames;
        }
    }

    private void SettleStray(Packet? following)
    {
        if (stray is not { } packet)
        {
            return;
        }

        stray = null;
        if (
            following is not null
            && current!.NumberOf(following) == current.Highest + 1
            && following.Number != packet.Number + 1
        )
        {
            tally.Surplus += format.Frames;
        }
        else
        {
            BeginWith(packet);
        }
    }

    /// <summary>
    /// The packets that led up to this one were the new message's, also where they equal the old one's.
    /// </summary>
    private void BeginWith(Packet packet)
    {
        int rising = pass.RisingBelow(packet.Number);
        List<Packet> own = [.. pass.Packets.Skip(pass.Packets.Count - rising), packet];
        pass.Packets.RemoveRange(pass.Packets.Count - rising, rising);
        EndPass(fillsGaps: false);
        Begin(packet);
        own.ForEach(AddIfWanted);
    }

    private IncomingMessage Begin(Packet packet)
    {
        EndMessage();
        earlierBytes += current?.Assembler.Length ?? 0;
        Messages++;
        isReported = false;
        return current = new(format, packet.Message, mostWaiting, Outbox, tally);
    }

    private void EndMessage()
    {
        if (current is null || isReported)
        {
            return;
        }

        current.Finish();
        MessageReport report = current.Assembler.Report(tally.MoveTo(total));
        Outbox.Add(report);
        first ??= report;
        isReported = true;
    }

    private bool IsTooFar(long number, bool isNew)
    {
        long packetsBefore = isNew ? (current?.Highest ?? -1) + 1 : 0;
        long received = (total.Frames + tally.Frames) / format.Frames * format.DataBytes;
        return earlierBytes + (packetsBefore + number) * format.DataBytes
            > GapAllowance + GapPerByteReceived * received;
    }
}
