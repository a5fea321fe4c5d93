using System.Buffers.Binary;

namespace MeraGen.Messages;

/// <summary>
/// Version 1 of the message format, which docs/messages.md defines. A packet is one frame, or as many as hold 256 bits. It has a
/// CRC-32 of its own, since a short frame CRC passes some wrong frames.
/// </summary>
internal sealed class PacketFormat(int k)
{
    public const int Version = 1;
    public const int HeaderBytes = 4;
    public const int NumberBits = 28;

    /// <summary>The last packet's data ends in the count of padding bytes, and the message's CRC-32.</summary>
    public const int TrailerBytes = 6;

    private const int CheckBytes = 4;
    private const int VersionMask = 7;
    private const int LastFlag = 8;
    private const int SmallestBits = 256;

    private static readonly uint[] Table = [.. Enumerable.Range(0, 256).Select(index => Crc.Of(CrcKind.Crc32).TableEntry((byte)index))];

    public int K => k;

    public int FrameBytes => (k + 7) / 8;

    public int Frames => (SmallestBits + k - 1) / k;

    public int Bytes => Frames * k / 8;

    public int DataBytes => Bytes - HeaderBytes - CheckBytes;

    public static uint Checksum(ReadOnlySpan<byte> bytes, uint state = uint.MaxValue)
    {
        foreach (byte value in bytes)
        {
            state = state >> 8 ^ Table[(byte)(state ^ value)];
        }

        return state;
    }

    public static (int Version, bool IsLast, int Number) ReadHeader(ReadOnlySpan<byte> packet)
    {
        uint header = BinaryPrimitives.ReadUInt32LittleEndian(packet);
        return ((int)header & VersionMask, (header & LastFlag) != 0, (int)(header >> (32 - NumberBits)));
    }

    public Span<byte> DataOf(byte[] packet) => packet.AsSpan(HeaderBytes, DataBytes);

    public void Seal(byte[] packet, long number, bool isLast)
    {
        BinaryPrimitives.WriteUInt32LittleEndian(packet, (uint)number << (32 - NumberBits) | (isLast ? LastFlag : 0u) | Version);
        BinaryPrimitives.WriteUInt32LittleEndian(packet.AsSpan(Bytes - CheckBytes), Checksum(packet.AsSpan(0, Bytes - CheckBytes)));
    }

    public bool IsSound(byte[] packet) => Checksum(packet.AsSpan(0, Bytes)) == 0;

    /// <summary>Copies bits, and leaves the rest of the target as it is.</summary>
    public static void CopyBits(ReadOnlySpan<byte> source, int sourceBit, Span<byte> target, int targetBit, int count)
    {
        int whole = (sourceBit | targetBit) % 8 == 0 ? count / 8 : 0;
        source.Slice(sourceBit / 8, whole).CopyTo(target.Slice(targetBit / 8));
        for (int i = 8 * whole; i < count; i++)
        {
            int index = targetBit + i, mask = 1 << index % 8;
            target[index / 8] = (byte)(PackedBits.Get(source, sourceBit + i) ? target[index / 8] | mask : target[index / 8] & ~mask);
        }
    }
}
