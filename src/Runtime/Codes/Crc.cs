using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace MeraGen;

/// <summary>
/// A reflected CRC over any number of bits, least significant first. Its initial value and final XOR are chosen so that
/// what a constant signal decodes to is invalid; docs/codes.md has the cases.
/// </summary>
internal readonly struct Crc(int bits, uint polynomial, ulong inverse, uint initial = 0, uint final = 0)
{
    public int Bits => bits;

    /// <summary>All its coefficients, the highest power in bit 0.</summary>
    public ulong Divisor => (ulong)polynomial << 1 | 1;

    /// <summary>The word whose carry-less product with <see cref="Divisor"/> has 1 in its low 64 bits.</summary>
    public ulong Inverse => inverse;

    public uint Initial => initial;

    public uint FinalXor => final;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Crc Of(CrcKind kind) =>
        kind switch
        {
            CrcKind.Crc4 => new(4, 0x9, 0xF135E26BC4D789AF, final: 0x1),
            CrcKind.Crc6 => new(6, 0x30, 0x83F566ED27179461, final: 0x1F),
            CrcKind.Crc8 => new(8, 0xE0, 0x9177298CD0AD51C1, initial: 0xFF),
            CrcKind.Crc11 => new(11, 0x423, 0x928BE93A25F0BF9B, final: 0x3D),
            CrcKind.Crc16 => new(16, 0x8408, 0x859B040B1C581911, initial: 0xFFFF),
            CrcKind.Crc24 => new(24, 0xDA6000, 0x9DFB391051B4C001, initial: 0xAAAAAA),
            CrcKind.Crc32 => new(32, 0xEDB88320, 0xB4E5B025F7011641, initial: 0xFFFFFFFF),
            _ => default,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Append(uint state, bool bit) => (state >> 1) ^ ((state & 1) != 0 != bit ? polynomial : 0);

    public uint Compute(IEnumerable<bool> message) => message.Aggregate(initial, Append) ^ final;

    /// <summary>The byte-at-a-time table as little-endian words, or nothing if there is no check.</summary>
    public byte[] Table()
    {
        byte[] table = new byte[bits == 0 ? 0 : 256 * sizeof(uint)];
        for (int index = 0; index < table.Length / sizeof(uint); index++)
        {
            BinaryPrimitives.WriteUInt32LittleEndian(table.AsSpan(index * sizeof(uint)), TableEntry((byte)index));
        }

        return table;
    }

    /// <summary>The entry of a byte-at-a-time table.</summary>
    public uint TableEntry(byte index) => Enumerable.Repeat(false, 8).Aggregate((uint)index, Append);
}
