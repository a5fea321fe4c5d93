using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MeraGen.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace MeraGen.Decoding.Payloads;

/// <summary>
/// Computes a program's CRC: by words where the processor multiplies without carries, then by bytes, then by bits.
/// </summary>
internal static class MessageCrc<TProgram>
    where TProgram : struct, ICodeProgram
{
    [MethodImpl(Jit.Hot)]
    public static uint Of(ReadOnlySpan<ulong> words)
    {
        TProgram program = default;
        Crc crc = Crc.Of(program.Crc);
        uint state = crc.Initial;
        int done = 0;
#if NET
        if (Pclmulqdq.IsSupported)
        {
            state = OfWholeWords(words.Slice(0, program.K / 64), crc);
            done = program.K / 64 * sizeof(ulong);
        }
#endif
        ReadOnlySpan<byte> message = MemoryMarshal.AsBytes(words);
        ReadOnlySpan<byte> table = program.CrcTable;
        foreach (byte value in message.Slice(done, program.K / 8 - done))
        {
            state =
                state >> 8
                ^ BinaryPrimitives.ReadUInt32LittleEndian(
                    table.Slice(sizeof(uint) * (byte)(state ^ value), sizeof(uint))
                );
        }

        for (int bit = program.K / 8 * 8; bit < program.K; bit++)
        {
            state = crc.Append(state, PackedBits.Get(message, bit));
        }

        return state ^ crc.FinalXor;
    }

#if NET
    /// <summary>
    /// Adds the multiple of the divisor that clears each word. What that leaves above the word is the next state.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private static uint OfWholeWords(ReadOnlySpan<ulong> words, Crc crc)
    {
        Vector128<ulong> constants = Vector128.Create(crc.Inverse, crc.Divisor);
        Vector128<ulong> product = Vector128.Create((ulong)crc.Initial);
        foreach (ulong word in words)
        {
            Vector128<ulong> quotient = Pclmulqdq.CarrylessMultiply(product ^ Vector128.Create(word), constants, 0x01);
            product = Pclmulqdq.CarrylessMultiply(quotient, constants, 0x10);
        }

        return (uint)product.GetElement(1);
    }
#endif
}
