using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace MeraGen.Packets;

/// <summary>
/// The packets of a message format, which docs/message-formats.md defines. A packet is one frame, or as many as hold
/// 256 bits. It has a CRC-32 of its own, since a short frame CRC passes some wrong frames.
/// </summary>
internal sealed class PacketFormat(int k, int version)
{
    /// <summary>The last packet's data ends in the count of padding bytes, and the message's CRC-32.</summary>
    public const int TrailerBytes = 6;

    public const int VersionBits = 3;
    public const int NameBit = 37;
    public const uint LargestName = (1 << 64 - NameBit) - 1;

    private const int CheckBytes = 4;
    private const int SmallestBits = 256;

    public int Version => version;

    /// <summary>Whether a packet says which message it belongs to.</summary>
    public bool HasNames => version > 1;

    public int K => k;

    public int FrameBytes => (k + 7) / 8;

    public int Frames { get; } = (SmallestBits + k - 1) / k;

    public int Bytes => Frames * k >> 3;

    /// <summary>The bytes that hold the bits of all its frames.</summary>
    public int PaddedBytes => Frames * k + 7 >> 3;

    public int HeaderBytes => version == 1 ? 4 : 8;

    public int DataBytes => Bytes - HeaderBytes - CheckBytes;

    public int NumberBits => version == 1 ? 28 : 32;

    public int KindBits => version == 1 ? 1 : 2;

    /// <summary>The number nearest to <paramref name="near"/> that has these low bits, and is not negative.</summary>
    public static long Unwrap(long low, int bits, long near)
    {
        int spareBits = 64 - bits;
        long distance = (low - near) << spareBits >> spareBits;
        return near + distance >= 0 ? near + distance : low;
    }

    /// <summary>Writes the header and the CRC around the data that a packet's bytes already hold.</summary>
    [MethodImpl(Jit.Hot)]
    public void Seal(PacketKind kind, long number, uint name, Span<byte> packet)
    {
        ulong header = name;
        header = header << NumberBits | (ulong)number & (1UL << NumberBits) - 1;
        header = header << KindBits | (uint)kind;
        header = header << VersionBits | (uint)version;
        if (HasNames)
        {
            BinaryPrimitives.WriteUInt64LittleEndian(packet, header);
        }
        else
        {
            BinaryPrimitives.WriteUInt32LittleEndian(packet, (uint)header);
        }

        uint crc = Crc32.Of(packet.Slice(0, Bytes - CheckBytes));
        BinaryPrimitives.WriteUInt32LittleEndian(packet.Slice(Bytes - CheckBytes), crc);
    }

    /// <summary>Whether the CRC of a packet's bytes holds.</summary>
    public bool IsSound(ReadOnlySpan<byte> packet) => Crc32.Of(packet.Slice(0, Bytes)) == 0;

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
