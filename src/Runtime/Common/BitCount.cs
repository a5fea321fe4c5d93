using System.Runtime.CompilerServices;

namespace MeraGen;

/// <summary>The number of bits that are set, which netstandard2.0 has no method for.</summary>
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
}
