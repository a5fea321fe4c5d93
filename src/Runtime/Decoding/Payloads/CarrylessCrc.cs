#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MeraGen.Decoding.Payloads;

/// <summary>Any CRC over words, for a processor that multiplies without carries.</summary>
internal static class CarrylessCrc
{
    /// <summary>
    /// Adds the multiple of the divisor that clears each word. What that leaves above the word is the next state.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static uint Of(ReadOnlySpan<ulong> words, uint state, Crc crc)
    {
        Vector128<ulong> constants = Vector128.Create(crc.Inverse, crc.Divisor);
        Vector128<ulong> product = Vector128.Create((ulong)state);
        foreach (ulong word in words)
        {
            Vector128<ulong> quotient = Pclmulqdq.CarrylessMultiply(product ^ Vector128.Create(word), constants, 0x01);
            product = Pclmulqdq.CarrylessMultiply(quotient, constants, 0x10);
        }

        return (uint)product.GetElement(1);
    }

    /// <summary>The same for the low bits of a word. Zeros before them leave a state of zero as it is.</summary>
    [MethodImpl(Jit.Inline)]
    public static uint OfBits(ulong word, int bits, uint state, Crc crc)
    {
        Vector128<ulong> constants = Vector128.Create(crc.Inverse, crc.Divisor);
        Vector128<ulong> atTop = Vector128.CreateScalarUnsafe((word ^ state) << 64 - bits);
        Vector128<ulong> quotient = Pclmulqdq.CarrylessMultiply(atTop, constants, 0x00);
        return (uint)(Pclmulqdq.CarrylessMultiply(quotient, constants, 0x10).GetElement(1) ^ (ulong)state >> bits);
    }
}
#endif
