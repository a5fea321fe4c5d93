using System.Buffers.Binary;
using System.Runtime.CompilerServices;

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
/// A sound packet. Its number is as on the wire, where it wraps; in format 1, every packet's message is 0.
/// </summary>
internal sealed class Packet(PacketFormat format, byte[] bytes, int version, PacketKind kind, uint number, uint message)
{
    /// <summary>With a spare byte, for the zeros that fill the packet's last frame.</summary>
    public byte[] Bytes => bytes;

    public int Version => version;

    public PacketKind Kind => kind;

    public uint Number => number;

    public uint Message => message;

    public bool IsLast => kind == PacketKind.Last;

    public bool IsRepair => kind >= PacketKind.Repair;

    public ReadOnlySpan<byte> Data => bytes.AsSpan(format.HeaderBytes, format.DataBytes);

    /// <summary>Tells packets of the same number apart. It is never 0.</summary>
    public uint Fingerprint =>
        BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(format.HeaderBytes + format.DataBytes)) | 1;
}

/// <summary>
/// The packets of a message format, which docs/message-formats.md defines. A packet is one frame, or as many as hold
/// 256 bits. It has a CRC-32 of its own, since a short frame CRC passes some wrong frames.
/// </summary>
internal sealed class PacketFormat(int k, int version)
{
    /// <summary>The last packet's data ends in the count of padding bytes, and the message's CRC-32.</summary>
    public const int TrailerBytes = 6;

    public const uint MessageMask = (1 << 27) - 1;

    private const int CheckBytes = 4;
    private const int VersionBits = 3;
    private const int SmallestBits = 256;

    private static readonly uint[] Table =
    [
        .. Enumerable.Range(0, 256).Select(index => Crc.Of(CrcKind.Crc32).TableEntry((byte)index)),
    ];

    public int Version => version;

    public int K => k;

    public int FrameBytes => (k + 7) / 8;

    public int Frames { get; } = (SmallestBits + k - 1) / k;

    public int Bytes => Frames * k / 8;

    public int HeaderBytes => version == 1 ? 4 : 8;

    public int DataBytes => Bytes - HeaderBytes - CheckBytes;

    public int NumberBits => version == 1 ? 28 : 32;

    private int KindBits => version == 1 ? 1 : 2;

    [MethodImpl(Jit.Hot)]
    public static uint Checksum(ReadOnlySpan<byte> bytes, uint state = uint.MaxValue)
    {
        uint[] table = Table;
        foreach (byte value in bytes)
        {
            state = state >> 8 ^ table[(byte)(state ^ value)];
        }

        return state;
    }

    /// <summary>The number nearest to <paramref name="near"/> that has these low bits.</summary>
    public static long Unwrap(long low, int bits, long near) => near + ((low - near) << 64 - bits >> 64 - bits);

    /// <summary>Copies bits, and leaves the rest of the target as it is.</summary>
    public static void CopyBits(ReadOnlySpan<byte> source, int sourceBit, Span<byte> target, int targetBit, int count)
    {
        int whole = (sourceBit | targetBit) % 8 == 0 ? count / 8 : 0;
        source.Slice(sourceBit / 8, whole).CopyTo(target.Slice(targetBit / 8));
        for (int i = 8 * whole; i < count; i++)
        {
            int index = targetBit + i,
                mask = 1 << index % 8;
            target[index / 8] = (byte)(
                PackedBits.Get(source, sourceBit + i) ? target[index / 8] | mask : target[index / 8] & ~mask
            );
        }
    }

    public Packet Seal(PacketKind kind, long number, uint message, ReadOnlySpan<byte> data)
    {
        uint low = (uint)(number & (1L << NumberBits) - 1);
        byte[] bytes = new byte[Bytes + 1];
        ulong header = (((ulong)message << NumberBits | low) << KindBits | (uint)kind) << VersionBits | (uint)version;
        BinaryPrimitives.WriteUInt64LittleEndian(bytes, header);
        data.CopyTo(bytes.AsSpan(HeaderBytes, DataBytes));
        BinaryPrimitives.WriteUInt32LittleEndian(
            bytes.AsSpan(Bytes - CheckBytes),
            Checksum(bytes.AsSpan(0, Bytes - CheckBytes))
        );
        return new(this, bytes, version, kind, low, message);
    }

    /// <summary>Null if the packet's CRC fails.</summary>
    public Packet? Open(byte[] bytes)
    {
        if (Checksum(bytes.AsSpan(0, Bytes)) != 0)
        {
            return null;
        }

        ulong header =
            version == 1
                ? BinaryPrimitives.ReadUInt32LittleEndian(bytes)
                : BinaryPrimitives.ReadUInt64LittleEndian(bytes);
        return new(
            this,
            [.. bytes],
            (int)Next(VersionBits),
            (PacketKind)Next(KindBits),
            Next(NumberBits),
            (uint)header
        );

        uint Next(int bits)
        {
            uint field = (uint)(header & (1UL << bits) - 1);
            header >>= bits;
            return field;
        }
    }

    /// <summary>The message bytes in a last packet; negative if its padding reaches back into the one before.</summary>
    public int Remainder(Packet last) =>
        DataBytes - TrailerBytes - BinaryPrimitives.ReadUInt16LittleEndian(last.Data.Slice(DataBytes - TrailerBytes));

    public bool FitsAsLast(Packet last, long number) =>
        Remainder(last) is var bytes && bytes > -TrailerBytes && (bytes >= 0 || number > 0);

    public uint MessageChecksum(Packet last) =>
        BinaryPrimitives.ReadUInt32LittleEndian(last.Data.Slice(DataBytes - sizeof(uint)));
}
