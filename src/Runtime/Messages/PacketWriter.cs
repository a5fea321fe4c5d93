using System.Buffers.Binary;

namespace MeraGen.Messages;

/// <summary>Cuts a message into numbered packets, and those into frames.</summary>
internal sealed class PacketWriter(PacketFormat format, SignalWriter signal)
{
    // The spare byte holds the zeros that fill the packet's last frame.
    private readonly byte[] packet = new byte[format.Bytes + 1];
    private readonly byte[] frame = new byte[format.FrameBytes];
    private uint checksum = uint.MaxValue;
    private long number;
    private int used;

    public void Write(ReadOnlySpan<byte> bytes)
    {
        checksum = PacketFormat.Checksum(bytes, checksum);
        while (!bytes.IsEmpty)
        {
            int count = Math.Min(bytes.Length, format.DataBytes - used);
            bytes.Slice(0, count).CopyTo(format.DataOf(packet).Slice(used));
            bytes = bytes.Slice(count);
            used += count;
            if (used == format.DataBytes)
            {
                Send(isLast: false);
            }
        }
    }

    public void Finish()
    {
        int padding = format.DataBytes - PacketFormat.TrailerBytes - used;
        if (padding < 0)
        {
            padding += format.DataBytes;
            Send(isLast: false);
        }

        Span<byte> trailer = format.DataOf(packet).Slice(format.DataBytes - PacketFormat.TrailerBytes);
        BinaryPrimitives.WriteUInt16LittleEndian(trailer, (ushort)padding);
        BinaryPrimitives.WriteUInt32LittleEndian(trailer.Slice(sizeof(ushort)), checksum);
        Send(isLast: true);
        signal.Finish();
    }

    private void Send(bool isLast)
    {
        format.Seal(packet, number++, isLast);
        for (int index = 0; index < format.Frames; index++)
        {
            PacketFormat.CopyBits(packet, index * format.K, frame, 0, format.K);
            signal.Write(frame);
        }

        Array.Clear(packet, 0, packet.Length);
        used = 0;
    }
}
