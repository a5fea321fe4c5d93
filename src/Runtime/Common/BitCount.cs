using System.Runtime.CompilerServices;

namespace MeraGen;

/// <summary>Counting and spreading the bits of a word, which netstandard2.0 has no methods for.</summary>
internal static class BitCount
{
    [MethodImpl(Jit.Inline)]
    public static int Of(ulong bits)
    {
#if NET
        return System.Numerics.BitOperations.PopCount(bits);
#else
        bits -= bits >> 1 & 0x5555555555555555;
        bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
        return (int)((bits + (bits >> 4) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56);
#endif
    }

    [MethodImpl(Jit.Inline)]
    public static int TrailingZeros(ulong bits) =>
#if NET
        System.Numerics.BitOperations.TrailingZeroCount(bits);
#else
        Of(~bits & bits - 1);
#endif

    /// <summary>In each group of 2 × <paramref name="run"/> bits, a mask of the lower half.</summary>
    [MethodImpl(Jit.Inline)]
    public static long LowerHalves(int run) =>
        run switch
        {
            1 => 0x5555555555555555,
            2 => 0x3333333333333333,
            4 => 0x0F0F0F0F0F0F0F0F,
            8 => 0x00FF00FF00FF00FF,
            16 => 0x0000FFFF0000FFFF,
            _ => 0x00000000FFFFFFFF,
        };

    /// <summary>Moves each of the low 32 bits i to place 2i.</summary>
    [MethodImpl(Jit.Inline)]
    public static ulong Spread(ulong bits)
    {
        bits = (bits | bits << 16) & 0x0000FFFF0000FFFF;
        bits = (bits | bits << 8) & 0x00FF00FF00FF00FF;
        bits = (bits | bits << 4) & 0x0F0F0F0F0F0F0F0F;
        bits = (bits | bits << 2) & 0x3333333333333333;
        return (bits | bits << 1) & 0x5555555555555555;
    }
}
