using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace MeraGen.Packets;

/// <summary>CRC-32/JAMCRC, which checks each packet and each whole message.</summary>
internal static class Crc32
{
    public const uint Initial = uint.MaxValue;

    private const int Slices = 8;

    /// <summary>Slice s holds what a byte adds to the CRC when s more bytes follow it.</summary>
    private static readonly uint[] Table = MakeTable();

    [MethodImpl(Jit.Hot)]
    public static uint Of(ReadOnlySpan<byte> bytes, uint state = Initial)
    {
        uint[] table = Table;
        for (; bytes.Length >= Slices; bytes = bytes.Slice(Slices))
        {
            ulong word = BinaryPrimitives.ReadUInt64LittleEndian(bytes) ^ state;
            state = 0;
            for (int slice = Slices - 1; slice >= 0; slice--, word >>= 8)
            {
                state ^= table[256 * slice + (byte)word];
            }
        }

        foreach (byte value in bytes)
        {
            state = state >> 8 ^ table[(byte)(state ^ value)];
        }

        return state;
    }

    private static uint[] MakeTable()
    {
        uint[] table = new uint[Slices * 256];
        for (int value = 0; value < 256; value++)
        {
            table[value] = Crc.Of(CrcKind.Crc32).TableEntry((byte)value);
        }

        for (int index = 256; index < table.Length; index++)
        {
            uint before = table[index - 256];
            table[index] = before >> 8 ^ table[(byte)before];
        }

        return table;
    }
}
