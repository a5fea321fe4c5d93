using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.Payloads;
using MeraGen.Decoding.SC;

namespace MeraGen.Decoding;

/// <summary>
/// Decodes a frame of packed hard decisions. Only one with errors becomes LLRs, and those live on the stack.
/// </summary>
internal static unsafe class HardBitDecoder<TProgram>
    where TProgram : struct, ICodeProgram
{
    private const ulong EachByte = 0x0101010101010101;
    private const sbyte Strength = 32;

    /// <summary>It works on a copy of the codeword, so the message may take its place.</summary>
    [MethodImpl(Jit.Hot)]
    public static bool Decode(ReadOnlySpan<byte> codeword, Span<byte> message, Span<byte> workspace)
    {
        int n = default(TProgram).N;
        int last = (n - 1) / 64;
        ulong* sent = stackalloc ulong[CleanFrame<TProgram>.Words];
        codeword.CopyTo(new(sent, codeword.Length));
        sent[last] &= ulong.MaxValue >> (-n & 63);
        fixed (byte* output = message)
        fixed (byte* memory = workspace)
        {
            return CleanFrame<TProgram>.TryReadBits(sent, output)
                || Correct((byte*)sent, output, memory, workspace.Length);
        }
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private static bool Correct(byte* bits, byte* message, byte* memory, int memoryBytes)
    {
        ulong* llrs = stackalloc ulong[Payload<TProgram>.CodewordBytes];
        for (int i = 0; i < Payload<TProgram>.CodewordBytes; i++)
        {
            // Each byte keeps its own bit, which the addition carries to its top.
            ulong ones = ((bits[i] * EachByte & 0x8040201008040201) + 0x7F * EachByte) >> 7 & EachByte;
            llrs[i] = (byte)Strength * EachByte ^ ones * unchecked((byte)(Strength ^ -Strength));
        }

        StageDriver<TProgram, Plain<sbyte>, Alone> driver = new(new(llrs, message, memory, memoryBytes), null);
        driver.DecodeNoisy(0);
        return driver.Passed == 1;
    }
}
