using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Payloads;
using MeraGen.Lanes;

namespace MeraGen.Decoding.SC;

/// <summary>
/// A bit for each frame of a group: whether it passed its CRC, and whether the exact metric ran out of range.
/// </summary>
internal readonly struct Outcome(ulong valid, ulong outOfRange)
{
    public ulong Valid => valid;

    public ulong OutOfRange => outOfRange;
}

/// <summary>
/// One pass of the plain decoder over as many frames as a slot holds values of <typeparamref name="T"/>: bytes, 16-bit
/// integers or floats for max-log, or doubles for the exact metric in <typeparamref name="TDomain"/>.
/// </summary>
internal static unsafe class FrameGroup<TProgram, TLlr, T, TSlot, TDomain>
    where TProgram : struct, ICodeProgram
    where TLlr : unmanaged
    where T : unmanaged
    where TSlot : unmanaged
{
    public static int Capacity
    {
        [MethodImpl(Jit.Inline)]
        get => sizeof(TSlot) / sizeof(T);
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public static Outcome Decode(TLlr* llrs, int frames, byte* messages, long workspace)
    {
        if (typeof(T) == typeof(byte))
        {
            GroupLoader<TProgram, TSlot>.LoadBytes((sbyte*)llrs, frames, workspace);
        }
        else
        {
            GroupLoader<TProgram, TSlot>.Load<TLlr, T, TDomain>(llrs, frames, workspace);
        }

        *Exact.Suspects(workspace) = 0;
        int slot =
            typeof(T) == typeof(double)
                ? Widths<T, TSlot>.RunLevels<ExactJob<TProgram, NoList, TDomain>>(workspace)
                : SCLanes<TProgram, T, TSlot>.Run(workspace);
        long bits = workspace + (long)slot * sizeof(TSlot);
        ulong suspects = *Exact.Suspects(workspace);
        return new(
            Capacity == 1 ? ExtractOne(bits, messages) : ExtractAll(bits, frames, messages, workspace),
            suspects
        );
    }

    /// <summary>
    /// Turns the decided bits into words for each frame, which <see cref="Payload{TProgram}.Extract"/> takes, and
    /// returns their address.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static long Unpack(long bits, long workspace)
    {
        TProgram program = default;
        int packedBytes = WorkspaceLayout.PackedBytes(program.Size);
        long packed = workspace + (long)WorkspaceLayout.BatchSlots(program.Size, program.Slots) * sizeof(TSlot);
        long codewords = packed + packedBytes * WorkspaceLayout.WidestVector;
        Widths<T, TSlot>.LoopOnLevel(new PackInLanes<T>(bits, program.Size, packed), 1);
        InverseCircuit<TProgram, TSlot>.Apply(packed, 8 * sizeof(T), program.OutputLayers);
        Transposer<T>.Transpose(packed, sizeof(TSlot), packedBytes / sizeof(T), Capacity, codewords, packedBytes);
        return codewords;
    }

    [MethodImpl(Jit.Hot)]
    private static ulong ExtractOne(long bits, byte* message)
    {
        ulong* words = stackalloc ulong[Payload<TProgram>.CodewordWords + 1];
        Loops<T>.PackSigns((T*)bits, default(TProgram).Size, words);
        InverseCircuit<TProgram, ulong>.Apply((long)words, 64, default(TProgram).OutputLayers);
        return Extract(words, message);
    }

    [MethodImpl(Jit.Hot)]
    private static ulong ExtractAll(long bits, int frames, byte* messages, long workspace)
    {
        int packedBytes = WorkspaceLayout.PackedBytes(default(TProgram).Size);
        long codewords = Unpack(bits, workspace);
        ulong valid = 0;
        for (int frame = 0; frame < frames; frame++)
        {
            valid |=
                Extract((ulong*)(codewords + frame * packedBytes), messages + frame * Payload<TProgram>.MessageBytes)
                << frame;
        }

        return valid;
    }

    [MethodImpl(Jit.Inline)]
    private static ulong Extract(ulong* words, byte* message) =>
        Payload<TProgram>.Extract(
            new(words, Payload<TProgram>.CodewordWords),
            new(message, Payload<TProgram>.MessageBytes)
        )
            ? 1UL
            : 0;
}
