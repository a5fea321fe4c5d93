using System.Buffers.Binary;
using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using MeraGen.Decoding.Payloads;
#endif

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
#if NET
        if (Pclmulqdq.IsSupported && Ssse3.IsSupported && bytes.Length >= 2 * Vector128<byte>.Count)
        {
            return ByFolding(bytes, state);
        }
#endif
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

#if NET
    /// <summary>
    /// Sixteen bytes are worth their product with a power of x in the sixteen that follow, so all fold into the last.
    /// Leading zeros change nothing, and fill up the first block.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private static uint ByFolding(ReadOnlySpan<byte> bytes, uint state)
    {
        // x^160 and x^96 modulo the divisor, reflected.
        Vector128<ulong> powers = Vector128.Create(0x1751997D0UL, 0x0CCAA009E);
        int head = (bytes.Length - 1) % 16 + 1;
        Vector128<byte> first = Vector128.Create(bytes) ^ Vector128.CreateScalar(state).AsByte();
        Vector128<ulong> block = Ssse3
            .Shuffle(first, Vector128<byte>.Indices + Vector128.Create((byte)(head - 16)))
            .AsUInt64();
        Vector128<ulong> restOfState = Vector128.CreateScalar(head < sizeof(uint) ? (ulong)state >> 8 * head : 0);
        for (bytes = bytes[head..]; !bytes.IsEmpty; bytes = bytes[16..])
        {
            Vector128<ulong> next = Vector128.Create(bytes).AsUInt64() ^ restOfState;
            block =
                Pclmulqdq.CarrylessMultiply(block, powers, 0x00)
                ^ Pclmulqdq.CarrylessMultiply(block, powers, 0x11)
                ^ next;
            restOfState = default;
        }

        return CarrylessCrc.Of([block[0], block[1]], 0, Crc.Of(CrcKind.Crc32));
    }
#endif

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
