using MeraGen.Packets;

namespace MeraGen.Tests;

internal static class TestPackets
{
    public static Packets.Packet Make(this PacketFormat format, PacketKind kind, long number, uint name, byte[] data)
    {
        Packets.Packet packet = new(format);
        data.CopyTo(packet.Bytes, format.HeaderBytes);
        format.Seal(kind, number, name, packet.Bytes);
        return packet;
    }
}
