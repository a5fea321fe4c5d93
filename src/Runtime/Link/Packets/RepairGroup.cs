namespace MeraGen.Packets;

/// <summary>
/// A run of data packets that is repaired together. They are dealt into columns, so that a burst is shared, and each
/// column is a Cauchy Reed-Solomon code: any of its repair packets mend as many of its losses. The code does not depend
/// on how many are sent.
/// </summary>
internal readonly struct RepairGroup(long number, int count, bool isLast)
{
    public const int MostPackets = 1 << FieldBits;

    private const int FieldBits = 11;
    private const int NumberBits = 32 - 2 * FieldBits;

    /// <summary>Half of the field's elements name a column's data packets, and half its repair packets.</summary>
    private const int MostRows = 128;

    public long Number => number;

    public int Count => count;

    public bool IsLast => isLast;

    public long First => number * MostPackets;

    public int Columns => (count + MostRows - 1) / MostRows;

    public static RepairGroup Of(Packet repair, long nearPacket) =>
        new(
            PacketFormat.Unwrap(repair.Number >> 2 * FieldBits, NumberBits, nearPacket / MostPackets),
            (int)(repair.Number >> FieldBits) % MostPackets + 1,
            repair.Kind == PacketKind.LastRepair
        );

    /// <summary>The repair packets that follow a group of so many data packets.</summary>
    public static int RepairPacketsFor(int count, double percent) => (int)Math.Ceiling(count * percent / 100);

    public static int IndexOf(Packet repair) => (int)(repair.Number % MostPackets);

    /// <summary>Whether a sender could have made this repair packet.</summary>
    public bool Allows(int index) => index < count && (isLast || count == MostPackets);

    public long NumberOf(int index) => (number << FieldBits | (long)(count - 1)) << FieldBits | (long)index;

    public int ColumnOf(int index) => index % Columns;

    public int ColumnOfPacket(long packetNumber) => ColumnOf((int)(packetNumber - First));

    /// <summary>The factor of a data packet in a repair packet of its column, both counted within the group.</summary>
    public byte Coefficient(int index, int member) =>
        GaloisField.Inverse((byte)(MostRows + index / Columns ^ member / Columns));
}
