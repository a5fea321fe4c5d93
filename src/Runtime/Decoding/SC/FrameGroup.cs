using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.Payloads;
using MeraGen.Lanes;

namespace MeraGen.Decoding.SC;

/// <summary>
/// A bit for each frame of a group: whether it passed its CRC, and whether it must be decoded again, since a guess was
/// wrong or the exact metric ran out of range.
/// </summary>
internal readonly struct Outcome(ulong valid, ulong again)
{
    /// <summary>Whether the pass has written the codewords, if the batch wants them.</summary>
    public bool WroteCodewords { get; init; }

    [MethodImpl(Jit.Inline)]
    public bool IsValid(int lane) => (valid >> lane & 1) != 0;

    [MethodImpl(Jit.Inline)]
    public bool NeedsAnotherPass(int lane) => (again >> lane & 1) != 0;
}

/// <summary>
/// One pass of the plain decoder over as many frames as a slot holds values of <typeparamref name="T"/>: bytes, 16-bit
/// integers or floats for max-log, or doubles for the exact metric in <typeparamref name="TDomain"/>.
/// </summary>
internal static unsafe class FrameGroup<TProgram, TInput, T, TSlot, TDomain>
    where TProgram : struct, ICodeProgram
    where TInput : struct, IInput
    where T : unmanaged
    where TSlot : unmanaged
{
    public static int Capacity
    {
        [MethodImpl(Jit.Inline)]
        get => sizeof(TSlot) / sizeof(T);
    }

    /// <summary>The slots, and for a group its packed bits twice: in lanes, and frame by frame.</summary>
    public static long BytesUsed =>
        Capacity == 1 && !Costs<T>.AreScaledBytes
            ? default(TProgram).Slots * sizeof(TSlot)
            : (long)WorkspaceLayout.BatchSlots(default(TProgram).Size, default(TProgram).Slots) * sizeof(TSlot)
                + 2 * PackedBytes * WorkspaceLayout.WidestVector;

    private static int PackedBytes
    {
        [MethodImpl(Jit.Inline)]
        get => WorkspaceLayout.PackedBytes(default(TProgram).Size);
    }

    /// <summary>Only scaled bytes need their <paramref name="factors"/>, and only integers can guess.</summary>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public static Outcome Decode<TGuesses>(Batch<TProgram, TInput> batch, int* frames, int count, int* factors = null)
        where TGuesses : struct
    {
        long workspace = batch.Workspace;
        batch.AssertRoom(BytesUsed);
        if (Costs<T>.AreScaledBytes)
        {
            GroupLoader<TProgram, TSlot>.LoadBytes((sbyte*)batch.Llrs, frames, factors, count, workspace);
        }
        else
        {
            GroupLoader<TProgram, TSlot>.Load<TInput, T, TDomain>(batch, frames, count);
        }

        *Exact.Suspects(workspace) = 0;
        int slot = Costs<T>.AreExact
            ? Widths<T, TSlot>.RunLevels<ExactJob<TProgram, OnePath<NoGuesses>, TDomain>>(workspace)
            : SCLanes<TProgram, T, TSlot, TGuesses>.Run(workspace);
        long bits = workspace + (long)slot * sizeof(TSlot);
        ulong again = *Exact.Suspects(workspace);
        ulong* wrongGuesses = typeof(TGuesses) == typeof(NoGuesses) ? null : &again;
        ulong valid =
            Capacity == 1
                ? ExtractOne(bits, batch.MessageOf(*frames), wrongGuesses)
                : ExtractAll(bits, batch, new(frames, count), wrongGuesses);
        return new(valid, again) { WroteCodewords = Costs<T>.AreScaledBytes && Capacity > 1 };
    }

    /// <summary>Packs the decided bits within their lanes, behind all the slots, and returns their address.</summary>
    [MethodImpl(Jit.Hot)]
    public static long Pack(long bits, long workspace)
    {
        TProgram program = default;
        long packed = workspace + (long)WorkspaceLayout.BatchSlots(program.Size, program.Slots) * sizeof(TSlot);
        Widths<T, TSlot>.LoopOnLevel(new PackInLanes<T>(bits, program.Size, packed), 1);
        return packed;
    }

    /// <summary>For bytes: makes the codewords of the packed bits, in the same form, from slot 0 on.</summary>
    [MethodImpl(Jit.Hot)]
    public static void FinishEncoding(long packed, long workspace)
    {
        long bytes = PackedBytes * sizeof(TSlot);
        Buffer.MemoryCopy((void*)packed, (void*)workspace, bytes, bytes);
        Widths<T, TSlot>.LoopOnLevel(new RestOfCircuit<TProgram, TSlot>(workspace), 1);
    }

    /// <summary>
    /// Turns the packed bits into words for each frame, which <see cref="Payload{TProgram}.Extract"/> takes, and
    /// returns their address.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static long Unpack(long packed)
    {
        InverseCircuit<TProgram, TSlot>.Apply(packed, 8 * sizeof(T), default(TProgram).OutputLayers);
        return ToFrames(packed, PackedBytes);
    }

    /// <summary>Gives each frame its first bytes side by side, behind the rows, and returns their address.</summary>
    [MethodImpl(Jit.Inline)]
    private static long ToFrames(long rows, int bytes)
    {
        long frames = rows + PackedBytes * WorkspaceLayout.WidestVector;
        Transposer<T>.Transpose(rows, sizeof(TSlot), bytes / sizeof(T), Capacity, frames, PackedBytes);
        return frames;
    }

    [MethodImpl(Jit.Hot)]
    private static ulong ExtractOne(long bits, byte* message, ulong* wrongGuesses)
    {
        TProgram program = default;
        ulong* words = stackalloc ulong[Payload<TProgram>.CodewordWords + 1];
        Loops<T>.PackSigns((T*)bits, program.Size, words);
        InverseCircuit<TProgram, ulong>.Apply((long)words, 64, program.OutputLayers);
        ulong valid = Extract(words, message);
        if (GuessGate<TProgram>.Exists && wrongGuesses != null)
        {
            InverseCircuit<TProgram, ulong>.Finish((long)words, 64);
            *wrongGuesses = FrozenInputs<TProgram>.AreZero(words) ? 0 : 1UL;
        }

        return valid;
    }

    [MethodImpl(Jit.Hot)]
    private static ulong ExtractAll(
        long bits,
        Batch<TProgram, TInput> batch,
        ReadOnlySpan<int> frames,
        ulong* wrongGuesses
    )
    {
        long packed = Pack(bits, batch.Workspace);
        if (!Costs<T>.AreScaledBytes)
        {
            return ExtractEach(packed, batch, frames);
        }

        if (batch.Codewords != null)
        {
            FinishEncoding(packed, batch.Workspace);
            long wires = ToFrames(batch.Workspace, PackedBytes);
            for (int lane = 0; lane < frames.Length; lane++)
            {
                Payload<TProgram>.CopySentBits((ulong*)(wires + lane * PackedBytes), batch.CodewordOf(frames[lane]));
            }
        }

        InverseCircuit<TProgram, TSlot>.Apply(packed, 8, default(TProgram).OutputLayers);
        if (GuessGate<TProgram>.Exists && wrongGuesses != null)
        {
            *wrongGuesses = WrongGuesses(packed, batch.Workspace);
        }

        return ExtractInLanes(packed, batch, frames);
    }

    /// <summary>A systematic code still needs its codewords, so their inputs are found in a copy.</summary>
    [MethodImpl(Jit.Inline)]
    private static ulong WrongGuesses(long packed, long workspace)
    {
        if (default(TProgram).Systematic)
        {
            long bytes = PackedBytes * sizeof(TSlot);
            Buffer.MemoryCopy((void*)packed, (void*)workspace, bytes, bytes);
            InverseCircuit<TProgram, TSlot>.Finish(workspace, 8);
        }

        return FrozenInputs<TProgram>.FramesWithOnes<TSlot>(default(TProgram).Systematic ? workspace : packed);
    }

    /// <summary>Bytes have so many lanes that collecting all messages at once pays. Only those are then transposed.</summary>
    [MethodImpl(Jit.Inline)]
    private static ulong ExtractInLanes(long packed, Batch<TProgram, TInput> batch, ReadOnlySpan<int> frames)
    {
        TProgram program = default;
        Widths<T, TSlot>.LoopOnLevel(new GatherInLanes<TProgram>(packed), 1);
        int bytes = (program.K + Crc.Of(program.Crc).Bits + 7) / 8;
        long payloads = ToFrames(
            packed,
            Math.Min(PackedBytes, bytes + WorkspaceLayout.WidestVector - 1 & -WorkspaceLayout.WidestVector)
        );
        ulong valid = 0;
        for (int lane = 0; lane < frames.Length; lane++)
        {
            ReadOnlySpan<ulong> payload = new((void*)(payloads + lane * PackedBytes), Payload<TProgram>.PayloadWords);
            Span<byte> message = new(batch.MessageOf(frames[lane]), Payload<TProgram>.MessageBytes);
            valid |= (Payload<TProgram>.Check(payload, message) ? 1UL : 0) << lane;
        }

        return valid;
    }

    [MethodImpl(Jit.Inline)]
    private static ulong ExtractEach(long packed, Batch<TProgram, TInput> batch, ReadOnlySpan<int> frames)
    {
        long inputs = Unpack(packed);
        ulong valid = 0;
        for (int lane = 0; lane < frames.Length; lane++)
        {
            valid |= Extract((ulong*)(inputs + lane * PackedBytes), batch.MessageOf(frames[lane])) << lane;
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
