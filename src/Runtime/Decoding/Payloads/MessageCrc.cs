using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MeraGen.CompilerServices;
#if NET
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
            state = CarrylessCrc.Of(words.Slice(0, program.K / 64), state, crc);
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
}
