using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.Payloads;
using MeraGen.Decoding.Scl;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Stages;

/// <summary>
/// Chooses the costs and the slot for a stage of a list. A frame gets the same result in any slot. All but the paths
/// are constants to the JIT, which therefore compiles the program only for the slots that the code's stages have.
/// </summary>
internal static unsafe class ListDecoder<TProgram, TLlr>
    where TProgram : struct, ICodeProgram
    where TLlr : unmanaged
{
    private static bool IsExact
    {
        [MethodImpl(Jit.Inline)]
        get => ChannelValues.AreExact<TProgram, TLlr>();
    }

    private static bool InIntegers
    {
        [MethodImpl(Jit.Inline)]
        get => typeof(TLlr) == typeof(sbyte) && ListSupport<TProgram>.SharesVectors;
    }

    /// <summary>Floats are never pruned, since they give the reference's results.</summary>
    private static bool CanPrune
    {
        [MethodImpl(Jit.Inline)]
        get => InIntegers && ListSupport<TProgram>.Prunes;
    }

    /// <summary>The bytes of a value in a list that is not pruned.</summary>
    private static int ValueBytes
    {
        [MethodImpl(Jit.Inline)]
        get =>
            IsExact ? sizeof(double)
            : InIntegers ? sizeof(ushort)
            : sizeof(float);
    }

    /// <summary>The SC stage. Under a short CRC, a frame with a fade needs the margins of every position.</summary>
    [MethodImpl(Jit.Inline)]
    public static Stage FirstStage(Batch<TProgram, TLlr> batch, int frame)
    {
        TProgram program = default;
        TLlr* llrs = batch.LlrsOf(frame);
        bool isPruned =
            CanPrune
            && MemorylessCheck.Passes((sbyte*)llrs, program.N)
            && (ListStages.IsDecisive(program.Crc) || !FadeCheck.Finds(llrs, program.N, batch.Workspace));
        return new(0, 1, isPruned);
    }

    /// <summary>The frames that one pass takes.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Capacity(Stage stage)
    {
        int lanes = stage.IsPruned
            ? Math.Min(Simd.VectorBytes, WorkspaceLayout.MostPaths)
            : Simd.VectorBytes / ValueBytes;
        return IsExact || !ListSupport<TProgram>.SharesVectors ? 1 : Math.Max(1, lanes / stage.Paths);
    }

    [MethodImpl(Jit.Hot)]
    public static Verdicts Decode(Batch<TProgram, TLlr> batch, ReadOnlySpan<int> frames, Stage stage)
    {
        if (IsExact || Simd.VectorBytes == 0 || frames.Length == 1)
        {
            return DecodeOne(batch, frames[0], stage);
        }

        return CanPrune && stage.IsPruned
            ? Pruned(batch, frames, stage.Paths, Math.Min(Simd.VectorBytes, WorkspaceLayout.MostPaths))
            : Full(batch, frames, stage.Paths, Simd.VectorBytes);
    }

    [MethodImpl(Jit.Hot)]
    public static Verdicts DecodeOne(Batch<TProgram, TLlr> batch, int frame, Stage stage)
    {
        TProgram program = default;
        ReadOnlySpan<int> frames = new(&frame, 1);

        if (program.ListSize > ListStages.LongestShort && stage.Paths > ListStages.LongestShort)
        {
            return LongStages<TProgram, TLlr>.Decode(batch, frames, stage);
        }

        // Each case passes its paths as a constant, and the JIT drops the cases that this code never has.
        if (!ListStages.IsDecisive(program.Crc) && stage.Paths == 1)
        {
            return InNarrowestSlots(batch, frames, 1, stage.IsPruned);
        }

        if (program.ListSize > 2 && stage.Paths == 2)
        {
            return InNarrowestSlots(batch, frames, 2, stage.IsPruned);
        }

        if (program.ListSize > 8 && stage.Paths == 8)
        {
            return InNarrowestSlots(batch, frames, 8, stage.IsPruned);
        }

        return program.ListSize > ListStages.LongestShort
            ? InNarrowestSlots(batch, frames, ListStages.LongestShort, stage.IsPruned)
            : InNarrowestSlots(batch, frames, program.ListSize, stage.IsPruned);
    }

    [MethodImpl(Jit.Inline)]
    private static Verdicts InNarrowestSlots(
        Batch<TProgram, TLlr> batch,
        ReadOnlySpan<int> frames,
        int paths,
        bool isPruned
    ) => CanPrune && isPruned ? Pruned(batch, frames, paths, paths) : Full(batch, frames, paths, paths * ValueBytes);

    [MethodImpl(Jit.Inline)]
    private static Verdicts Pruned(Batch<TProgram, TLlr> batch, ReadOnlySpan<int> frames, int paths, int slotBytes) =>
        slotBytes switch
        {
            <= 4 => ListGroup<TProgram, TLlr, byte, B4, ushort, B8>.Decode(batch, frames, paths),
            8 => ListGroup<TProgram, TLlr, byte, B8, ushort, B16>.Decode(batch, frames, paths),
            16 => ListGroup<TProgram, TLlr, byte, B16, ushort, B32>.Decode(batch, frames, paths),
            _ => ListGroup<TProgram, TLlr, byte, B32, ushort, B64>.Decode(batch, frames, paths),
        };

    [MethodImpl(Jit.Inline)]
    private static Verdicts Full(Batch<TProgram, TLlr> batch, ReadOnlySpan<int> frames, int paths, int slotBytes) =>
        slotBytes switch
        {
            <= 4 => Full<B4>(batch, frames, paths),
            8 => Full<B8>(batch, frames, paths),
            16 => Full<B16>(batch, frames, paths),
            32 => Full<B32>(batch, frames, paths),
            64 => Full<B64>(batch, frames, paths),
            128 => Full<B128>(batch, frames, paths),
            _ => Full<B256>(batch, frames, paths),
        };

    [MethodImpl(Jit.Inline)]
    private static Verdicts Full<TSlot>(Batch<TProgram, TLlr> batch, ReadOnlySpan<int> frames, int paths)
        where TSlot : unmanaged =>
        IsExact ? ListGroup<TProgram, TLlr, double, TSlot, double, TSlot>.Decode(batch, frames, paths)
        : InIntegers ? ListGroup<TProgram, TLlr, ushort, TSlot, ushort, TSlot>.Decode(batch, frames, paths)
        : ListGroup<TProgram, TLlr, float, TSlot, float, TSlot>.Decode(batch, frames, paths);
}
