using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace MeraGen;

/// <summary>Bits in bytes, least significant first.</summary>
internal static class PackedBits
{
    /// <summary>The bit as 0 or 1, for loops that would mispredict a branch on it.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Bit(ReadOnlySpan<byte> bytes, int index) => bytes[index >> 3] >> (index & 7) & 1;

    [MethodImpl(Jit.Inline)]
    public static bool Get(ReadOnlySpan<byte> bytes, int index) => Bit(bytes, index) != 0;

    /// <summary>Copies bits, and leaves the rest of the target as it is.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Copy(ReadOnlySpan<byte> source, int sourceBit, Span<byte> target, int targetBit, int count)
    {
        int done = (sourceBit | targetBit) % 8 == 0 ? count & -8 : 0;
        source.Slice(sourceBit / 8, done / 8).CopyTo(target.Slice(targetBit / 8));
        while (done < count)
        {
            ReadOnlySpan<byte> from = source.Slice(sourceBit + done >> 3);
            Span<byte> to = target.Slice(targetBit + done >> 3);
            int fromBit = sourceBit + done & 7;
            int toBit = targetBit + done & 7;
            if (toBit == 0 && count - done >= 64)
            {
                // Seven bytes of the word are whole, and the next round writes the eighth again.
                BinaryPrimitives.WriteUInt64LittleEndian(to, BinaryPrimitives.ReadUInt64LittleEndian(from) >> fromBit);
                done += 56;
                continue;
            }

            int length = Math.Min(count - done, 8 - toBit);
            int bits = fromBit + length > 8 ? from[0] | from[1] << 8 : from[0];
            int mask = (1 << length) - 1 << toBit;
            to[0] = (byte)(to[0] & ~mask | bits >> fromBit << toBit & mask);
            done += length;
        }
    }

    public static bool[] Unpack(ReadOnlySpan<byte> bytes, int count)
    {
        bool[] bits = new bool[count];
        for (int i = 0; i < count; i++)
        {
            bits[i] = Get(bytes, i);
        }

        return bits;
    }

    public static void Pack(ReadOnlySpan<bool> bits, int count, Span<byte> bytes)
    {
        bytes.Slice(0, (count + 7) / 8).Clear();
        for (int i = 0; i < count; i++)
        {
            bytes[i >> 3] |= (byte)(bits[i] ? 1 << (i & 7) : 0);
        }
    }
}
