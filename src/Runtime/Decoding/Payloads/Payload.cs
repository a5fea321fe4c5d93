using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MeraGen.CompilerServices;

namespace MeraGen.Decoding.Payloads;

/// <summary>
/// Moves between the caller's bytes and the words that a program works on, and adds or checks the CRC.
/// </summary>
internal static class Payload<TProgram>
    where TProgram : struct, ICodeProgram
{
    private const int InWordLayers = 6;

    public static int MessageBytes
    {
        [MethodImpl(Jit.Inline)]
        get => (default(TProgram).K + 7) / 8;
    }

    public static int CodewordBytes
    {
        [MethodImpl(Jit.Inline)]
        get => (default(TProgram).N + 7) / 8;
    }

    public static int CodewordWords
    {
        [MethodImpl(Jit.Inline)]
        get => (default(TProgram).Size + 63) / 64;
    }

    /// <summary>The message's whole words, and two more for its last bits and the CRC.</summary>
    public static int PayloadWords
    {
        [MethodImpl(Jit.Inline)]
        get => default(TProgram).K / 64 + 2;
    }

    [MethodImpl(Jit.Hot)]
    public static void Encode(ReadOnlySpan<byte> messages, Span<byte> codewords, int frames)
    {
        TProgram program = default;
        int last = program.K / 64;
        int used = program.K % 64;
        Span<ulong> payload = stackalloc ulong[PayloadWords];
        Span<ulong> words = stackalloc ulong[2 * CodewordWords + InWordLayers];
        for (int frame = 0; frame < frames; frame++)
        {
            payload[last] = payload[last + 1] = 0;
            messages.Slice(frame * MessageBytes, MessageBytes).CopyTo(MemoryMarshal.AsBytes(payload));
            payload[last] &= (1UL << used) - 1;
            if (program.Crc != CrcKind.None)
            {
                ulong crc = MessageCrc<TProgram>.Of(payload);
                payload[last] |= crc << used;
                payload[last + 1] = crc >> 1 >> (63 - used);
            }

            program.Encode(payload, words);
            if (program.Punctured != 0)
            {
                DropPunctured(words);
            }

            MemoryMarshal.AsBytes(words).Slice(0, CodewordBytes).CopyTo(codewords.Slice(frame * CodewordBytes));
        }
    }

    /// <summary>
    /// Writes the message that the inputs hold, or the codeword if it is systematic, and says whether the CRC held.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static bool Extract(ReadOnlySpan<ulong> words, Span<byte> message)
    {
        Span<ulong> payload = stackalloc ulong[PayloadWords];
        payload[PayloadWords - 2] = payload[PayloadWords - 1] = 0;
        default(TProgram).Extract(words, payload);
        return Check(payload, message);
    }

    /// <summary>The same for a message and its CRC that are collected already. The bits after them may be any.</summary>
    [MethodImpl(Jit.Inline)]
    public static bool Check(ReadOnlySpan<ulong> payload, Span<byte> message)
    {
        TProgram program = default;
        int last = program.K / 64;
        int used = program.K % 64;
        ulong rest = payload[last] >> used | payload[last + 1] << 1 << (63 - used);
        MemoryMarshal.AsBytes(payload).Slice(0, MessageBytes).CopyTo(message);
        if (program.K % 8 != 0)
        {
            message[MessageBytes - 1] &= (byte)((1 << program.K % 8) - 1);
        }

        return program.Crc == CrcKind.None
            || (rest & (1UL << Crc.Of(program.Crc).Bits) - 1) == MessageCrc<TProgram>.Of(payload);
    }

    /// <summary>Writes the codeword that is on the wires.</summary>
    [MethodImpl(Jit.Inline)]
    public static unsafe void CopySentBits(ulong* wires, Span<byte> codeword) =>
        PackedBits.Copy(
            new(wires, CodewordWords * sizeof(ulong)),
            default(TProgram).Punctured,
            codeword,
            0,
            default(TProgram).N
        );

    /// <summary>Moves the first bit that is sent to the start. A spare word must follow the wires.</summary>
    [MethodImpl(Jit.Hot)]
    public static void DropPunctured(Span<ulong> words)
    {
        int skipped = default(TProgram).Punctured / 64;
        int shift = default(TProgram).Punctured % 64;
        words[CodewordWords] = 0;
        for (int word = skipped; word < CodewordWords; word++)
        {
            words[word - skipped] = words[word] >> shift | words[word + 1] << 1 << (63 - shift);
        }
    }
}
