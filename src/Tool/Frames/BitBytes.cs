using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MeraGen.Tool.Frames;

/// <summary>Moves rows between packed bits, each row from a new byte on, and a byte for each bit.</summary>
internal static class BitBytes
{
    private const int Step = 16;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Unpack(ReadOnlySpan<byte> packed, int width, Span<byte> bits)
    {
        Vector128<byte> byteOfBit = Vector128.Create(0, 0x0101010101010101).AsByte();
        Vector128<byte> places = Vector128.Create(0x8040201008040201).AsByte();
        for (; !bits.IsEmpty; bits = bits[width..], packed = packed[((width + 7) / 8)..])
        {
            int i = 0;
            for (; i + Step <= width; i += Step)
            {
                Vector128<byte> word = Vector128.Create(MemoryMarshal.Read<ushort>(packed[(i / 8)..])).AsByte();
                Vector128.Min(Vector128.Shuffle(word, byteOfBit) & places, Vector128<byte>.One).CopyTo(bits[i..]);
            }

            for (; i < width; i++)
            {
                bits[i] = (byte)PackedBits.Bit(packed, i);
            }
        }
    }

    /// <summary>Each byte must be 0 or 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Pack(ReadOnlySpan<byte> bits, int width, Span<byte> packed)
    {
        for (; !bits.IsEmpty; bits = bits[width..], packed = packed[((width + 7) / 8)..])
        {
            int i = 0;
            for (; i + Step <= width; i += Step)
            {
                MemoryMarshal.Write(
                    packed[(i / 8)..],
                    (ushort)(Vector128.Create(bits[i..]) << 7).ExtractMostSignificantBits()
                );
            }

            PackedBits.Pack(MemoryMarshal.Cast<byte, bool>(bits[i..]), width - i, packed[(i / 8)..]);
        }
    }
}
