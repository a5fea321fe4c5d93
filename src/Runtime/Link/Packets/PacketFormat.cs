using System.Buffers.Binary;

namespace MeraGen.Packets;

/// <summary>
/// The packets of a message format, which docs/message-formats.md defines. A packet is one frame, or as many as hold
/// 256 bits. It has a CRC-32 of its own, since a short frame CRC passes some wrong frames.
/// </summary>
internal sealed class PacketFormat(int k, int version)
{
    /// <summary>The last packet's data ends in the count of padding bytes, and the message's CRC-32.</summary>
    public const int TrailerBytes = 6;

    public const uint LargestName = (1 << 27) - 1;

    private const int CheckBytes = 4;
    private const int VersionBits = 3;
    private const int SmallestBits = 256;

    public int Version => version;

    /// <summary>Whether a packet says which message it belongs to.</summary>
    public bool HasNames => version > 1;

    public int K => k;

    public int FrameBytes => (k + 7) / 8;

    public int Frames { get; } = (SmallestBits + k - 1) / k;

    public int Bytes => Frames * k / 8;

    public int HeaderBytes => version == 1 ? 4 : 8;

    public int DataBytes => Bytes - HeaderBytes - CheckBytes;

    public int NumberBits => version == 1 ? 28 : 32;

    private int KindBits => version == 1 ? 1 : 2;

    /// <summary>The number nearest to <paramref name="near"/> that has these low bits, and is not negative.</summary>
    public static long Unwrap(long low, int bits, long near)
    {
        int spareBits = 64 - bits;
        long distance = (low - near) << spareBits >> spareBits;
        return near + distance >= 0 ? near + distance : low;
    }

    /// <summary>Copies bits, and leaves the rest of the target as it is.</summary>
    public static void CopyBits(ReadOnlySpan<byte> source, int sourceBit, Span<byte> target, int targetBit, int count)
    {
        int wholeBytes = (sourceBit | targetBit) % 8 == 0 ? count / 8 : 0;
        source.Slice(sourceBit / 8, wholeBytes).CopyTo(target.Slice(targetBit / 8));
        for (int i = 8 * wholeBytes; i < count; i++)
        {
            int place = (targetBit + i) % 8;
            ref byte bits = ref target[(targetBit + i) / 8];
            bits = (byte)(bits & ~(1 << place) | PackedBits.Bit(source, sourceBit + i) << place);
        }
    }

    public Packet Seal(PacketKind kind, long number, uint name, ReadOnlySpan<byte> data)
    {
        uint lowBits = (uint)(number & (1L << NumberBits) - 1);
        ulong header = name;
        header = header << NumberBits | lowBits;
        header = header << KindBits | (uint)kind;
        header = header << VersionBits | (uint)version;

        byte[] bytes = new byte[Bytes + 1];
        BinaryPrimitives.WriteUInt64LittleEndian(bytes, header);
        data.CopyTo(bytes.AsSpan(HeaderBytes, DataBytes));
        uint crc = Crc32.Of(bytes.AsSpan(0, Bytes - CheckBytes));
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(Bytes - CheckBytes), crc);
        return new(this, bytes, version, kind, lowBits, name);
    }

    /// <summary>Null if the packet's CRC fails.</summary>
    public Packet? Open(byte[] bytes)
    {
        if (Crc32.Of(bytes.AsSpan(0, Bytes)) != 0)
        {
            return null;
        }

        ulong header = BinaryPrimitives.ReadUInt64LittleEndian(bytes);
        int itsVersion = (int)TakeField(VersionBits);
        PacketKind kind = (PacketKind)TakeField(KindBits);
        uint number = TakeField(NumberBits);
        return new(this, [.. bytes], itsVersion, kind, number, HasNames ? (uint)header : 0);

        uint TakeField(int bits)
        {
            uint field = (uint)(header & (1UL << bits) - 1);
            header >>= bits;
            return field;
        }
    }

    /// <summary>The length of a message, from its last packet. The padding can reach into the packet before.</summary>
    public long MessageLength(long number, ReadOnlySpan<byte> lastData) =>
        (number + 1) * DataBytes - TrailerBytes - PaddingOf(lastData);

    /// <summary>Whether a sender could have made this last packet.</summary>
    public bool FitsAsLast(long number, ReadOnlySpan<byte> data) =>
        PaddingOf(data) < DataBytes && MessageLength(number, data) >= 0;

    public uint MessageChecksum(ReadOnlySpan<byte> lastData) =>
        BinaryPrimitives.ReadUInt32LittleEndian(lastData.Slice(DataBytes - sizeof(uint)));

    private int PaddingOf(ReadOnlySpan<byte> lastData) =>
        BinaryPrimitives.ReadUInt16LittleEndian(lastData.Slice(DataBytes - TrailerBytes));
}
