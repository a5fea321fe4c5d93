using System.Buffers.Binary;

namespace MeraGen.Packets;

/// <summary>Cuts a message into numbered packets, and follows each group of them with its repair packets.</summary>
internal sealed class PacketWriter(PacketFormat format, uint name, double repairPercent)
{
    private readonly byte[] data = new byte[format.DataBytes];
    private readonly List<Packet> group = [];
    private uint checksum = Crc32.Initial;
    private long number;
    private int used;

    public Queue<Packet> Ready { get; } = [];

    /// <summary>The data and repair packets of a message of a given length.</summary>
    public static long PacketsFor(long length, PacketFormat format, double repairPercent)
    {
        long data = (length + PacketFormat.TrailerBytes + format.DataBytes - 1) / format.DataBytes;
        long fullGroups = Math.DivRem(data, RepairGroup.MostPackets, out long rest);
        long repair = fullGroups * RepairGroup.RepairPacketsFor(RepairGroup.MostPackets, repairPercent);
        return data + repair + RepairGroup.RepairPacketsFor((int)rest, repairPercent);
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        checksum = Crc32.Of(bytes, checksum);
        while (!bytes.IsEmpty)
        {
            int count = Math.Min(bytes.Length, data.Length - used);
            bytes.Slice(0, count).CopyTo(data.AsSpan(used));
            bytes = bytes.Slice(count);
            used += count;
            if (used == data.Length)
            {
                Send(PacketKind.Data);
            }
        }
    }

    public void Finish()
    {
        int padding = data.Length - PacketFormat.TrailerBytes - used;
        if (padding < 0)
        {
            padding += data.Length;
            Send(PacketKind.Data);
        }

        Span<byte> trailer = data.AsSpan(data.Length - PacketFormat.TrailerBytes);
        BinaryPrimitives.WriteUInt16LittleEndian(trailer, (ushort)padding);
        BinaryPrimitives.WriteUInt32LittleEndian(trailer.Slice(sizeof(ushort)), checksum);
        Send(PacketKind.Last);
    }

    private void Send(PacketKind kind)
    {
        Packet packet = format.Seal(kind, number++, name, data);
        Ready.Enqueue(packet);
        Array.Clear(data, 0, data.Length);
        used = 0;
        if (repairPercent > 0)
        {
            group.Add(packet);
            if (packet.IsLast || group.Count == RepairGroup.MostPackets)
            {
                SendRepair(new((number - 1) / RepairGroup.MostPackets, group.Count, packet.IsLast));
                group.Clear();
            }
        }
    }

    private void SendRepair(RepairGroup shape)
    {
        PacketKind kind = shape.IsLast ? PacketKind.LastRepair : PacketKind.Repair;
        int count = RepairGroup.RepairPacketsFor(shape.Count, repairPercent);
        for (int index = 0; index < count; index++)
        {
            for (int member = shape.ColumnOf(index); member < shape.Count; member += shape.Columns)
            {
                GaloisField.AddMultiple(data, group[member].Data, shape.Coefficient(index, member));
            }

            Ready.Enqueue(format.Seal(kind, shape.NumberOf(index), name, data));
            Array.Clear(data, 0, data.Length);
        }
    }
}
