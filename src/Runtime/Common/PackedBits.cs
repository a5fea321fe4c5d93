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
