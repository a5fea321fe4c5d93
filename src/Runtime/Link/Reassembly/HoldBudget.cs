using MeraGen.Packets;

namespace MeraGen.Reassembly;

/// <summary>What all the open messages of a receiver hold together, and how much they may.</summary>
internal sealed class HoldBudget
{
    /// <summary>This many packets can always overtake one before its gap is given up.</summary>
    private const int LeastBehindGap = 64;

    /// <summary>Format 1 has no HoldBytes. It holds this much of what may be a repeat, or the next message.</summary>
    private const int RepeatBytesOfFormatOne = 16 << 20;

    private const int SpareBytes = 1 << 20;

    private readonly long mostBytes;

    public HoldBudget(PacketFormat format, int holdBytes)
    {
        int bytes = format.HasNames ? holdBytes : RepeatBytesOfFormatOne;
        MostPackets = bytes / format.DataBytes;
        MostBehindGap = format.HasNames ? Math.Max(LeastBehindGap, MostPackets) : LeastBehindGap;

        // Scattered packets leave pages half empty, and a repair group is kept until its last packet is written.
        mostBytes = 2L * bytes + 2L * RepairGroup.MostPackets * format.DataBytes + SpareBytes;
    }

    /// <summary>The packets that may wait in all messages together.</summary>
    public int MostPackets { get; }

    /// <summary>The packets that may wait in one message.</summary>
    public int MostBehindGap { get; }

    /// <summary>The packets that are not yet written.</summary>
    public long Packets { get; set; }

    /// <summary>The memory that they take.</summary>
    public long Bytes { get; set; }

    public PagePool Pages { get; } = new();

    public bool IsExceeded(bool hasSeveralMessages)
    {
        int mostPackets = hasSeveralMessages ? MostPackets : Math.Max(MostPackets, MostBehindGap);
        return Packets > mostPackets || Bytes > mostBytes;
    }
}
