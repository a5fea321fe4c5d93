namespace MeraGen.Packets;

/// <summary>
/// In format 1, packets that go back over numbers which a message has passed. They may be late ones, a repeat or the
/// next message, so they fill no gap until that shows.
/// </summary>
internal sealed class SecondPass
{
    private const int MostPackets = 1 << 16;
    private const int MostBytes = 16 << 20;

    private readonly Dictionary<long, Packet> fills = [];

    public List<Packet> Packets { get; } = [];

    public IReadOnlyDictionary<long, Packet> Fills => fills;

    /// <summary>Whether a packet was the same as the message's own.</summary>
    public bool HasRepeat { get; private set; }

    /// <summary>The damaged frames since the message's own last packet.</summary>
    public long Damaged { get; set; }

    public bool IsFull =>
        Packets.Count == MostPackets
        || (Packets.Count > 0 && (long)Packets.Count * Packets[0].Bytes.Length > MostBytes);

    /// <summary>
    /// With no repeat to vouch for them, a few packets among many damaged ones could be of any message.
    /// </summary>
    public bool IsCredible => HasRepeat || fills.Count > Damaged;

    /// <summary>
    /// The packets at the end that run upwards, and stay below a number: the start of a message that has that one.
    /// </summary>
    public int RisingBelow(long number)
    {
        int count = 0;
        for (int index = Packets.Count - 1; index >= 0 && Packets[index].Number < number; index--, count++)
        {
            number = Packets[index].Number;
        }

        return count;
    }

    public void Add(Packet packet, long number, Relation relation)
    {
        Packets.Add(packet);
        HasRepeat |= relation == Relation.Repeat;
        if (relation == Relation.Missing && !fills.ContainsKey(number))
        {
            fills[number] = packet;
        }
    }

    public void Clear()
    {
        Packets.Clear();
        fills.Clear();
        (HasRepeat, Damaged) = (false, 0);
    }
}
