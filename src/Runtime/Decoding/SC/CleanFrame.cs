using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.Payloads;
using MeraGen.Lanes;

namespace MeraGen.Decoding.SC;

/// <summary>
/// Reads a frame whose signs already form a codeword. If none is erased, that codeword alone costs nothing, so every
/// decoder under max-log would find it. Each method returns whether the frame is such a one and passed its CRC.
/// </summary>
internal static unsafe class CleanFrame<TProgram>
    where TProgram : struct, ICodeProgram
{
    private const int WordLayers = 6;

    /// <summary>Those of the wires, and a spare one.</summary>
    public static int Words
    {
        [MethodImpl(Jit.Inline)]
        get => Payload<TProgram>.CodewordWords + 1;
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public static bool TryRead<TInput>(void* llrs, byte* message)
        where TInput : struct, IInput
    {
        int n = default(TProgram).N;
        ulong* sent = stackalloc ulong[Words];
        ulong* payload = stackalloc ulong[Words];
        if (default(TInput).IsBytes)
        {
            Loops<byte>.PackSigns((byte*)llrs, n, sent);
        }
        else
        {
            Loops<float>.PackSigns((float*)llrs, n, sent);
        }

        return IsCodeword(sent, payload) && !FrameStatistics<TInput>.HasErasure(llrs, n) && Extract(payload, message);
    }

    /// <summary>The spare bits of the last word must be zero.</summary>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public static bool TryReadBits(ulong* sent, byte* message)
    {
        ulong* payload = stackalloc ulong[Words];
        return IsCodeword(sent, payload) && Extract(payload, message);
    }

    /// <summary>
    /// Leaves the wires that hold the payload. Only the open circuit is punctured, where no input depends on an earlier
    /// output, so the outputs that were not sent do not matter.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static bool IsCodeword(ulong* sent, ulong* payload)
    {
        TProgram program = default;
        ulong* inputs = stackalloc ulong[Words];
        PutOnWires(sent, inputs);
        int layers = Circuit.Layers(program.Size);
        if (layers > WordLayers)
        {
            InverseCircuit<TProgram, ulong>.Undo((long)inputs, 64, layers, kept: WordLayers);
            if (FailsEarly(inputs))
            {
                return false;
            }
        }

        InverseCircuit<TProgram, ulong>.Undo((long)inputs, 64, Math.Min(layers, WordLayers), kept: 0);
        if (program.Systematic)
        {
            PutOnWires(sent, payload);
        }
        else
        {
            new Span<ulong>(inputs, Words).CopyTo(new(payload, Words));
        }

        return FrozenInputs<TProgram>.AreZero(inputs);
    }

    /// <summary>
    /// Noise nearly always shows in the first word of inputs, which spares a noisy frame the layers within the others.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private static bool FailsEarly(ulong* wires)
    {
        TProgram program = default;
        ulong* first = wires + program.Punctured / 64;
        ulong frozen = BinaryPrimitives.ReadUInt64LittleEndian(program.FrozenBits) << program.Punctured % 64;
        return (InverseCircuit<TProgram, ulong>.UndoWord(first[0], first[1]) & frozen) != 0;
    }

    [MethodImpl(Jit.Inline)]
    private static void PutOnWires(ulong* sent, ulong* wires)
    {
        TProgram program = default;
        int count = (program.N + 63) / 64;
        if (program.N == program.Size)
        {
            new Span<ulong>(sent, count).CopyTo(new(wires, count));
            return;
        }

        int skipped = program.Punctured / 64;
        int shift = program.Punctured % 64;
        new Span<ulong>(wires, Words).Clear();
        for (int word = 0; word < count; word++)
        {
            wires[skipped + word] |= sent[word] << shift;
            wires[skipped + word + 1] = sent[word] >> 1 >> (63 - shift);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static bool Extract(ulong* payload, byte* message) =>
        Payload<TProgram>.Extract(
            new(payload, Payload<TProgram>.CodewordWords),
            new(message, Payload<TProgram>.MessageBytes)
        );
}
