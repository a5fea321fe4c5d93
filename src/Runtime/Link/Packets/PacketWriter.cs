using System.Buffers.Binary;

namespace MeraGen.Packets;

/// <summary>Cuts a message into numbered packets, and follows each group of them with its repair packets.</summary>
internal sealed class PacketWriter(PacketFormat format, uint message, double repairPercent)
{
    private readonly byte[] data = new byte[format.DataBytes];
    private readonly List<Packet> group = [];
    private uint checksum = uint.MaxValue;
    private long number;
    private int used;

    public Queue<Packet> Ready { get; } = [];

    public void Write(ReadOnlySpan<byte> bytes)
    {
        checksum = PacketFormat.Checksum(bytes, checksum);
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
        Packet packet = format.Seal(kind, number++, message, data);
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
        for (int index = 0, count = (int)Math.Ceiling(shape.Count * repairPercent / 100); index < count; index++)
        {
            for (int member = shape.ColumnOf(index); member < shape.Count; member += shape.Columns)
            {
                Galois.AddMultiple(data, group[member].Data, shape.Coefficient(index, member));
            }

            Ready.Enqueue(
                format.Seal(
                    shape.IsLast ? PacketKind.LastRepair : PacketKind.Repair,
                    shape.NumberOf(index),
                    message,
                    data
                )
            );
            Array.Clear(data, 0, data.Length);
        }
    }
}
