namespace MeraGen.Reassembly;

/// <summary>
/// Packets that go back over numbers which a message has passed. They may be late ones, a repeat, or the next message
/// of the same name, so they are kept apart until that shows.
/// </summary>
internal sealed class SecondPass(IncomingMessage copy)
{
    private long firstFill = long.MaxValue;
    private long lastFill;

    /// <summary>The packets, as the message that they would be.</summary>
    public IncomingMessage Copy => copy;

    /// <summary>The number of the packet that came last, or −1.</summary>
    public long Latest { get; private set; } = -1;

    /// <summary>The number from which the packets have come in rising order, or 0 if all have.</summary>
    public long RisingFrom { get; private set; }

    /// <summary>Whether the numbers have ever gone down.</summary>
    public bool IsShuffled { get; private set; }

    /// <summary>Whether a packet was the same as the message's own.</summary>
    public bool HasMatch { get; private set; }

    /// <summary>Whether the message's checksum holds with these packets in its gaps.</summary>
    public bool IsVerified { get; set; }

    /// <summary>Whether it has given the message a packet.</summary>
    public bool HasMended { get; set; }

    /// <summary>The packets that would fill gaps, and have not yet.</summary>
    public int Fills { get; private set; }

    /// <summary>The data packets that no message has taken.</summary>
    public long Unused { get; set; }

    public void Add(long number, ReadOnlySpan<byte> data, bool isLast, Relation toMessage)
    {
        copy.Add(number, data, isLast);
        if (number < Latest)
        {
            IsShuffled = true;
            RisingFrom = number;
        }

        Latest = number;
        Unused++;
        HasMatch |= toMessage == Relation.Repeat;
        if (toMessage == Relation.Missing)
        {
            Fills++;
            firstFill = Math.Min(firstFill, number);
            lastFill = Math.Max(lastFill, number);
        }
    }

    public void FillGapsOf(IncomingMessage message)
    {
        if (Fills > 0 && !message.IsAbandoned)
        {
            Unused -= message.AddFrom(copy, firstFill, lastFill);
            HasMended = true;
        }

        Fills = 0;
        firstFill = long.MaxValue;
        lastFill = 0;
    }
}
