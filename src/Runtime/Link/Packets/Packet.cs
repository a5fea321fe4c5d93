namespace MeraGen.Packets;

internal enum PacketKind
{
    Data,
    Last,
    Repair,

    /// <summary>A repair packet for the group that holds the last packet.</summary>
    LastRepair,
}

/// <summary>
/// A packet whose CRC holds. Its number is as on the wire, where it wraps. In format 1, every packet has the name 0.
/// </summary>
internal sealed class Packet(PacketFormat format, byte[] bytes, int version, PacketKind kind, uint number, uint name)
{
    /// <summary>With a spare byte, for the zeros that fill the packet's last frame.</summary>
    public byte[] Bytes => bytes;

    public int Version => version;

    public PacketKind Kind => kind;

    public uint Number => number;

    /// <summary>The name of the message that it belongs to.</summary>
    public uint Name => name;

    public bool IsLast => kind == PacketKind.Last;

    public bool IsRepair => kind >= PacketKind.Repair;

    public ReadOnlySpan<byte> Data => bytes.AsSpan(format.HeaderBytes, format.DataBytes);
}
