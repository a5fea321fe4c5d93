using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MeraGen.CompilerServices;
#if NET
using System.Runtime.Intrinsics.X86;
#endif

namespace MeraGen.Decoding.Payloads;

/// <summary>
/// Computes a program's CRC: by words where the processor multiplies without carries, and elsewhere by bytes.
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
#if NET
        if (Pclmulqdq.IsSupported)
        {
            state = CarrylessCrc.Of(words.Slice(0, program.K / 64), state, crc);
            if (program.K % 64 != 0)
            {
                state = CarrylessCrc.OfBits(words[program.K / 64], program.K % 64, state, crc);
            }

            return state ^ crc.FinalXor;
        }
#endif
        ReadOnlySpan<byte> message = MemoryMarshal.AsBytes(words);
        ReadOnlySpan<byte> table = program.CrcTable;
        foreach (byte value in message.Slice(0, program.K / 8))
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
}
