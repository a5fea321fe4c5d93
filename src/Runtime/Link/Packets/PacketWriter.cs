using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace MeraGen.Packets;

/// <summary>Cuts a message into numbered packets, and follows each group of them with its repair packets.</summary>
internal sealed class PacketWriter(PacketFormat format, uint name, double repairPercent)
{
    private readonly SlidingArray<byte> packets = new();

    /// <summary>The data of the repair group's packets so far.</summary>
    private readonly SlidingArray<byte> group = new();
    private readonly byte[] unfinished = new byte[format.DataBytes];
    private uint checksum = Crc32.Initial;
    private long number;
    private int used;

    /// <summary>The packets that wait, of <see cref="PacketFormat.PaddedBytes"/> each.</summary>
    public ReadOnlySpan<byte> Ready => packets.Values;

    /// <summary>The data and repair packets of a message of a given length.</summary>
    public static long PacketsFor(long length, PacketFormat format, double repairPercent)
    {
        long data = (length + PacketFormat.TrailerBytes + format.DataBytes - 1) / format.DataBytes;
        long fullGroups = Math.DivRem(data, RepairGroup.MostPackets, out long rest);
        long repair = fullGroups * RepairGroup.RepairPacketsFor(RepairGroup.MostPackets, repairPercent);
        return data + repair + RepairGroup.RepairPacketsFor((int)rest, repairPercent);
    }

    /// <summary>Forgets the first packets that are ready.</summary>
    public void Drop(int count) => packets.Drop(count * format.PaddedBytes);

    [MethodImpl(Jit.Hot)]
    public void Write(ReadOnlySpan<byte> bytes)
    {
        checksum = Crc32.Of(bytes, checksum);
        int size = format.DataBytes;
        while (used + bytes.Length >= size)
        {
            ReadOnlySpan<byte> data = bytes.Slice(0, size - used);
            bytes = bytes.Slice(data.Length);
            if (used > 0)
            {
                data.CopyTo(unfinished.AsSpan(used));
                data = unfinished;
                used = 0;
            }

            SendData(PacketKind.Data, data);
        }

        bytes.CopyTo(unfinished.AsSpan(used));
        used += bytes.Length;
    }

    public void Finish()
    {
        unfinished.AsSpan(used).Clear();
        int padding = unfinished.Length - PacketFormat.TrailerBytes - used;
        if (padding < 0)
        {
            padding += unfinished.Length;
            SendData(PacketKind.Data, unfinished);
            unfinished.AsSpan().Clear();
        }

        Span<byte> trailer = unfinished.AsSpan(unfinished.Length - PacketFormat.TrailerBytes);
        BinaryPrimitives.WriteUInt16LittleEndian(trailer, (ushort)padding);
        BinaryPrimitives.WriteUInt32LittleEndian(trailer.Slice(sizeof(ushort)), checksum);
        SendData(PacketKind.Last, unfinished);
    }

    [MethodImpl(Jit.Inline)]
    private void SendData(PacketKind kind, ReadOnlySpan<byte> data)
    {
        Send(kind, number++, data);
        if (repairPercent > 0)
        {
            data.CopyTo(group.Extend(data.Length));
            bool isLast = kind == PacketKind.Last;
            if (isLast || number % RepairGroup.MostPackets == 0)
            {
                SendRepair(new((number - 1) / RepairGroup.MostPackets, group.Count / data.Length, isLast));
                group.Drop(group.Count);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Send(PacketKind kind, long itsNumber, ReadOnlySpan<byte> data)
    {
        Span<byte> packet = packets.Extend(format.PaddedBytes);
        packet[packet.Length - 1] = 0;
        data.CopyTo(packet.Slice(format.HeaderBytes));
        format.Seal(kind, itsNumber, name, packet);
    }

    private void SendRepair(RepairGroup shape)
    {
        PacketKind kind = shape.IsLast ? PacketKind.LastRepair : PacketKind.Repair;
        int count = RepairGroup.RepairPacketsFor(shape.Count, repairPercent);
        byte[] sum = new byte[format.DataBytes];
        for (int index = 0; index < count; index++)
        {
            sum.AsSpan().Clear();
            for (int member = shape.ColumnOf(index); member < shape.Count; member += shape.Columns)
            {
                ReadOnlySpan<byte> data = group.Values.Slice(member * sum.Length, sum.Length);
                GaloisField.AddMultiple(sum, data, shape.Coefficient(index, member));
            }

            Send(kind, shape.NumberOf(index), sum);
        }
    }
}
