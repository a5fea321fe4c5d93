using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
#endif

namespace MeraGen.Packets;

/// <summary>GF(256), modulo x⁸ + x⁴ + x³ + x² + 1.</summary>
internal static class GaloisField
{
    /// <summary>For each factor, its products with the 16 low nibbles, and then with the 16 high ones.</summary>
    private static readonly byte[] Nibbles =
    [
        .. Enumerable.Range(0, 256 * 32).Select(i => Product(i / 32, i % 32 < 16 ? i % 16 : i % 16 << 4)),
    ];

    private static readonly byte[] Inverses =
    [
        .. Enumerable
            .Range(0, 256)
            .Select(a => (byte)Enumerable.Range(0, 256).FirstOrDefault(b => Times((byte)a, (byte)b) == 1)),
    ];

    public static byte Inverse(byte value) => Inverses[value];

    [MethodImpl(Jit.Inline)]
    public static byte Times(byte a, byte b) => (byte)(Nibbles[32 * a + (b & 15)] ^ Nibbles[32 * a + 16 + (b >> 4)]);

    [MethodImpl(Jit.Hot)]
    public static void AddMultiple(Span<byte> sums, ReadOnlySpan<byte> values, byte factor)
    {
        int i = 0;
#if NET
        if (Vector128.IsHardwareAccelerated)
        {
            Vector128<byte> low = Vector128.Create(Nibbles, 32 * factor);
            Vector128<byte> high = Vector128.Create(Nibbles, 32 * factor + 16);
            for (; i + 16 <= values.Length; i += 16)
            {
                Vector128<byte> bytes = Vector128.Create(values[i..]);
                Vector128<byte> products =
                    Vector128.ShuffleNative(low, bytes & Vector128.Create((byte)15))
                    ^ Vector128.ShuffleNative(high, bytes >>> 4);
                (Vector128.Create<byte>(sums[i..]) ^ products).CopyTo(sums[i..]);
            }
        }
#endif
        for (; i < values.Length; i++)
        {
            sums[i] ^= Times(factor, values[i]);
        }
    }

    private static byte Product(int a, int b)
    {
        int product = 0;
        for (; b != 0; b >>= 1, a = a << 1 ^ (a >> 7) * 0x11D)
        {
            product ^= a * (b & 1);
        }

        return (byte)product;
    }
}
