using System.Buffers.Binary;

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
/// The fields of a packet whose CRC holds. Its number is as on the wire, where it wraps. In format 1, every packet has
/// the name 0. A receiver fills one instance again and again, so whoever keeps a packet takes a <see cref="Copy"/>.
/// </summary>
internal sealed class Packet(PacketFormat format)
{
    /// <summary>With a spare byte, for the zeros that fill the packet's last frame.</summary>
    public byte[] Bytes { get; private init; } = new byte[format.Bytes + 1];

    public int Version => (int)Header & (1 << PacketFormat.VersionBits) - 1;

    public PacketKind Kind => (PacketKind)((int)Header >> PacketFormat.VersionBits & (1 << format.KindBits) - 1);

    public uint Number => (uint)(Header >> PacketFormat.VersionBits + format.KindBits & (1UL << format.NumberBits) - 1);

    /// <summary>The name of the message that it belongs to.</summary>
    public uint Name => format.HasNames ? (uint)(Header >> PacketFormat.NameBit) : 0;

    public bool IsLast => Kind == PacketKind.Last;

    public bool IsRepair => Kind >= PacketKind.Repair;

    public ReadOnlySpan<byte> Data => Bytes.AsSpan(format.HeaderBytes, format.DataBytes);

    private ulong Header => BinaryPrimitives.ReadUInt64LittleEndian(Bytes);

    public Packet Copy() => new(format) { Bytes = [.. Bytes] };
}
