using MeraGen.Packets;

namespace MeraGen.Reassembly;

/// <summary>What the trackers of one receiver share.</summary>
/// <param name="Format">The packets' format.</param>
/// <param name="Budget">What the messages may hold.</param>
/// <param name="Queue">Where a message goes once it is known to be one.</param>
/// <param name="Unclaimed">The counts that no message has yet taken as its own.</param>
/// <param name="KeepRepeats">Whether every repeat is a message.</param>
/// <param name="OnRepeat">Hears of each repeat that is not delivered.</param>
internal sealed record SortingContext(
    PacketFormat Format,
    HoldBudget Budget,
    OutputQueue Queue,
    Tally Unclaimed,
    bool KeepRepeats,
    Action OnRepeat
);

/// <summary>
/// Follows the messages that come under one name; in format 1, that is all of them. A data packet does one of these:
/// <list type="bullet">
/// <item>It lies ahead, and continues the current message.</item>
/// <item>It contradicts that message, and begins the next.</item>
/// <item>
/// It goes back, and joins a <see cref="SecondPass"/>. That ends by filling the message's gaps, by turning out to be
/// the start of the next message, or as a repeat.
/// </item>
/// </list>
/// </summary>
internal sealed class NameTracker(uint name, SortingContext context)
{
    private readonly PacketFormat format = context.Format;
    private SecondPass? pass;

    /// <summary>
    /// In format 1, a packet that contradicts an unfinished message. The next one shows whether a message starts with
    /// it.
    /// </summary>
    private Packet? stray;

    /// <summary>The number of the latest data packet, near which the next is unwrapped.</summary>
    private long latestNumber;

    /// <summary>The place in sending order of the latest repair packet since a data packet, or −1.</summary>
    private long latestRepair = -1;

    /// <summary>The damaged frames since the current message's own last packet.</summary>
    private long damaged;

    public uint Name => name;

    /// <summary>The latest message of this name, which may be over.</summary>
    public IncomingMessage? Current { get; private set; }

    /// <summary>
    /// Without names or a match to vouch for them, a few packets among many damaged could be anyone's.
    /// </summary>
    private bool IsPassCredible => format.HasNames || pass!.HasMatch || pass.IsVerified || pass.Fills > damaged;

    /// <summary>Only a plain repeat of the newest message is left out.</summary>
    private bool IsPassWanted
    {
        get
        {
            bool followsAnother = !pass!.HasMended && Current != context.Queue.Newest;
            return context.KeepRepeats || !Current!.IsIntact || followsAnother;
        }
    }

    public void NoteDamaged(int frames) => damaged += frames;

    public void Accept(Packet packet)
    {
        SettleStray(following: packet);
        if (packet.IsRepair)
        {
            AcceptRepair(packet);
        }
        else
        {
            AcceptData(packet);
        }

        SettleWholePass();
    }

    /// <summary>Frees the memory of a second pass. Returns false if there is none.</summary>
    public bool ShedPass()
    {
        if (pass is null)
        {
            return false;
        }

        if (!Current!.IsOpen && pass.Copy.CanWrite && IsPassWanted)
        {
            Begin(TakePassAsMessage());
        }
        else
        {
            EndPass();
        }

        return true;
    }

    /// <summary>No more packets of this name will come.</summary>
    public void Close()
    {
        SettleStray(following: null);
        EndPass();
        Current?.Abandon();
    }

    private void AcceptData(Packet packet)
    {
        long number = PacketFormat.Unwrap(packet.Number, format.NumberBits, latestNumber);
        if (packet.IsLast && !format.FitsAsLast(number, packet.Data))
        {
            CountSurplus(1);
            return;
        }

        latestRepair = -1;
        Relation relation = Current?.RelationOf(number, packet.Data, packet.IsLast) ?? Relation.Foreign;
        bool isOpen = Current is { IsOpen: true };
        if (relation == Relation.Foreign && isOpen && CouldBeStray(packet))
        {
            stray = packet.Copy();
        }
        else if (relation == Relation.Foreign)
        {
            BeginAnotherWith(packet);
        }
        else if (!isOpen && (context.KeepRepeats || relation is Relation.Ahead or Relation.Missing))
        {
            BeginWith(packet, number);
        }
        else if (relation == Relation.Ahead)
        {
            Continue(packet, number);
        }
        else
        {
            GoBack(packet, number, relation);
        }
    }

    private void Continue(Packet packet, long number)
    {
        // A repeat that supplies a lost end is still a message of its own, if repeats are kept.
        if (context.KeepRepeats && pass is { HasMatch: true } && pass.Latest + 1 == number)
        {
            pass.Add(number, packet.Data, packet.IsLast, Relation.Ahead);
            pass.FillGapsOf(Current!);
        }
        else
        {
            EndPass();
        }

        // The gaps that were just filled may have let repair packets rebuild this one.
        if (Current!.RelationOf(number, packet.Data, packet.IsLast) is Relation.Ahead or Relation.Missing)
        {
            Current.Add(number, packet.Data, packet.IsLast);
        }

        (latestNumber, damaged) = (number, 0);
    }

    private void GoBack(Packet packet, long number, Relation relation)
    {
        if (pass is not null && StartsAnotherPass(packet, number))
        {
            EndPass();
            relation = Current!.RelationOf(number, packet.Data, packet.IsLast);
            if (relation == Relation.Foreign || (context.KeepRepeats && !Current.IsOpen))
            {
                BeginWith(packet, number);
                return;
            }
        }

        latestNumber = number;
        pass ??= new(NewMessage());
        if (pass.Copy.RelationOf(number, packet.Data, packet.IsLast) == Relation.Repeat)
        {
            CountSurplus(1);
            return;
        }

        pass.Add(number, packet.Data, packet.IsLast, relation);
        if (relation == Relation.Missing && Current!.HasLastPacket && pass.Fills >= Current.Missing)
        {
            TryLastGaps();
        }
        else if (relation == Relation.Repeat && pass.IsVerified)
        {
            pass.FillGapsOf(Current!);
        }
    }

    private bool StartsAnotherPass(Packet packet, long number)
    {
        // Late packets come in any order, but a repeat rises.
        bool mustRise = pass!.HasMatch || !Current!.IsOpen;
        bool contradictsPass = pass.Copy.RelationOf(number, packet.Data, packet.IsLast) == Relation.Foreign;
        return (mustRise && number <= pass.Latest) || contradictsPass;
    }

    /// <summary>The pass covers every gap, so the message's checksum can tell whose packets they are.</summary>
    private void TryLastGaps()
    {
        bool? verifies = Current!.VerifiesWith(pass!.Copy);
        if (verifies == false)
        {
            MarkMixed();
            Begin(TakePassAsMessage());
            Current.MayBeMixed = true;
        }
        else if (format.HasNames)
        {
            pass.FillGapsOf(Current);
        }
        else
        {
            // Records that end in their own CRC can fool the checksum, so the next packet gets its chance to object.
            pass.IsVerified = verifies == true;
        }
    }

    private void AcceptRepair(Packet packet)
    {
        RepairGroup shape = RepairGroup.Of(packet, latestNumber);
        int index = RepairGroup.IndexOf(packet);
        if (!shape.Allows(index))
        {
            CountSurplus(1);
            return;
        }

        long place = shape.First + index;
        bool followsOn = place > latestRepair;
        latestRepair = place;
        if (Current is { IsOpen: true })
        {
            pass?.FillGapsOf(Current);
            Current.AddRepair(shape, packet);
            if (context.KeepRepeats)
            {
                pass?.Copy.AddRepair(shape, packet);
            }
        }
        else if (Current is null || (!followsOn && context.KeepRepeats))
        {
            EndPass();
            Begin(NewMessage());
            Current!.AddRepair(shape, packet);
        }
        else if (!followsOn || pass is not null)
        {
            pass ??= new(NewMessage());
            pass.Copy.AddRepair(shape, packet);
        }
    }

    private void SettleWholePass()
    {
        if (pass is not { Copy.IsWhole: true })
        {
            return;
        }

        bool isAnother = Current!.Contradicts(pass.Copy);
        if (!isAnother)
        {
            pass.FillGapsOf(Current);
        }

        if (isAnother || IsPassWanted)
        {
            Begin(pass.Copy);
            pass = null;
        }
        else
        {
            EndPass();
        }
    }

    /// <summary>Ends a pass that is no message of its own.</summary>
    private void EndPass()
    {
        if (pass is null)
        {
            return;
        }

        if (IsPassCredible)
        {
            pass.FillGapsOf(Current!);
        }

        if (!Current!.IsOpen && !pass.HasMended && pass.Copy.HasLastPacket)
        {
            context.OnRepeat();
        }

        DropPass();
    }

    private void DropPass()
    {
        if (pass is not null)
        {
            CountSurplus(pass.Unused);
            pass.Copy.Discard();
            (pass, damaged) = (null, 0);
        }
    }

    /// <summary>Only the packets that came in rising order at the end can be the start of a message.</summary>
    private IncomingMessage TakePassAsMessage()
    {
        IncomingMessage message = pass!.Copy;
        if (pass.IsShuffled)
        {
            message = NewMessage();
            pass.Unused -= message.AddFrom(pass.Copy, pass.RisingFrom, pass.Latest);
            DropPass();
        }

        pass = null;
        return message;
    }

    private bool CouldBeStray(Packet packet) => !format.HasNames && !Current!.HasLastPacket && !packet.IsLast;

    private void SettleStray(Packet? following)
    {
        if (stray is not { } packet)
        {
            return;
        }

        stray = null;
        bool continuesMessage =
            following is not null
            && PacketFormat.Unwrap(following.Number, format.NumberBits, latestNumber) == Current!.Highest + 1
            && following.Number != packet.Number + 1;
        if (continuesMessage)
        {
            CountSurplus(1);
        }
        else
        {
            BeginAnotherWith(packet);
        }
    }

    /// <summary>Two messages share this name, so it no longer vouches for the packets of either.</summary>
    private void BeginAnotherWith(Packet packet)
    {
        bool sharesName = Current is not null;
        MarkMixed();
        BeginWith(packet, packet.Number);
        Current!.MayBeMixed |= sharesName;
    }

    private void MarkMixed() => Current?.MayBeMixed = true;

    /// <summary>
    /// The packets that led up to this one were the new message's, also where they equal the old one's.
    /// </summary>
    private void BeginWith(Packet packet, long number)
    {
        bool passLeadsUp =
            pass is not null
            && pass.Latest < number
            && (pass.IsShuffled || pass.Copy.RelationOf(number, packet.Data, packet.IsLast) != Relation.Foreign);
        IncomingMessage message = passLeadsUp ? TakePassAsMessage() : NewMessage();
        DropPass();
        Begin(message);
        if (message.RelationOf(number, packet.Data, packet.IsLast) is Relation.Ahead or Relation.Missing)
        {
            message.Add(number, packet.Data, packet.IsLast);
        }

        latestNumber = number;
    }

    private void Begin(IncomingMessage message)
    {
        Current?.Abandon();
        Current = message;
        context.Queue.Add(message);
        damaged = 0;
    }

    private IncomingMessage NewMessage() => new(format, context.Budget);

    private void CountSurplus(long packets) => context.Unclaimed.Surplus += packets * format.Frames;
}
