using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.Payloads;
using MeraGen.Decoding.SC;
using MeraGen.Decoding.Scl;
using MeraGen.Decoding.Stages;
using MeraGen.Lanes;

namespace MeraGen.Decoding;

/// <summary>
/// Says which decoder a code, an input and a stage get. The first row that fits gives the type of its costs:
/// <code>
///                                     SC alone    SC in a group   Pruned list    Full list
/// Floats, under the exact metric      double      double                         double
/// Floats                              float       float                          float
/// Bytes, at a rate below 1/16         float       float                          16 bits
/// Bytes                               16 bits     byte            byte           16 bits
/// </code>
/// The type never depends on the processor, or results would. The slot does, and a frame gets the same result in any.
/// All but a stage's paths are constants to the JIT, which therefore compiles only the decoders that a code can get.
/// </summary>
internal static unsafe class Decoders<TProgram, TInput>
    where TProgram : struct, ICodeProgram
    where TInput : struct, IInput
{
    /// <summary>Bytes have no scale, which the exact metric needs, so they are always decoded by max-log.</summary>
    public static bool IsExact
    {
        [MethodImpl(Jit.Inline)]
        get => !default(TInput).IsBytes && default(TProgram).Metric == DecodingMetric.Exact;
    }

    /// <summary>Whether SC takes integers. The rates that suit bytes leave 16 bits room enough without scaling.</summary>
    public static bool SCInIntegers
    {
        [MethodImpl(Jit.Inline)]
        get => default(TInput).IsBytes && CostRange.SuitsBytes(default(TProgram).N, default(TProgram).K);
    }

    /// <summary>Only a list notes the paths that it drops, so it also takes the stage of one where those count.</summary>
    public static bool StartsWithList
    {
        [MethodImpl(Jit.Inline)]
        get => default(TProgram).ListSize > 1 && !ListStages.IsDecisive(default(TProgram).Crc);
    }

    /// <summary>The frames that a pass of SC takes. The exact metric needs intrinsics to share a vector.</summary>
    public static int GroupSize
    {
        [MethodImpl(Jit.Inline)]
        get =>
            Math.Max(
                1,
                IsExact ? Simd.VectorBytes / sizeof(double) : Simd.GroupBytes / (SCInIntegers ? 1 : sizeof(float))
            );
    }

    /// <summary>The bytes of a cost in a full list. A library of the first release has only floats.</summary>
    private static int ListCostBytes
    {
        [MethodImpl(Jit.Inline)]
        get =>
            IsExact ? sizeof(double)
            : default(TInput).IsBytes && ListSupport<TProgram>.SharesVectors ? sizeof(ushort)
            : sizeof(float);
    }

    /// <summary>Floats are never pruned, since they give the reference's results.</summary>
    private static bool CanPrune
    {
        [MethodImpl(Jit.Inline)]
        get => ListCostBytes == sizeof(ushort) && ListSupport<TProgram>.Prunes;
    }

    /// <summary>
    /// Whether the clear frames of a group guess past frozen positions. A polar group has so little to save that finding
    /// them would cost as much.
    /// </summary>
    public static bool GuessesInGroup
    {
        [MethodImpl(Jit.Inline)]
        get => SCInIntegers && GuessGate<TProgram>.Exists && default(TProgram).Family == CodeFamily.Mera;
    }

    /// <summary>Without a list, one frame must break its ties as exported C does.</summary>
    private static bool GuessesAlone
    {
        [MethodImpl(Jit.Inline)]
        get => SCInIntegers && GuessGate<TProgram>.Exists && default(TProgram).ListSize > 1;
    }

    /// <summary>Returns whether the frame passed its CRC.</summary>
    [MethodImpl(Jit.Hot)]
    public static bool SCAlone(in Batch<TProgram, TInput> batch, int frame)
    {
        if (GuessesAlone && GuessAlone(batch, frame) is var guess && !guess.NeedsAnotherPass(0))
        {
            return guess.IsValid(0);
        }

        Outcome outcome =
            IsExact ? Alone<double, B8, Probabilities, NoGuesses>(batch, frame)
            : SCInIntegers ? Alone<ushort, B2, Probabilities, NoGuesses>(batch, frame)
            : Alone<float, B4, Probabilities, NoGuesses>(batch, frame);
        return Confirm(batch, frame, outcome, 0);
    }

    /// <summary>Decodes up to <see cref="GroupSize"/> frames, one in each lane.</summary>
    [MethodImpl(Jit.Inline)]
    public static Outcome SCInGroup<TGuesses>(in Batch<TProgram, TInput> batch, FrameLine* line)
        where TGuesses : struct =>
        IsExact ? InWidestSlots<double, TGuesses>(batch, line)
        : SCInIntegers ? InWidestSlots<byte, TGuesses>(batch, line)
        : InWidestSlots<float, TGuesses>(batch, line);

    /// <summary>
    /// Whether the frame in a lane passed its CRC. If the exact metric ran out of range, it is first decoded again.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static bool Confirm(in Batch<TProgram, TInput> batch, int frame, Outcome outcome, int lane) =>
        IsExact && outcome.NeedsAnotherPass(lane)
            ? Alone<double, B8, LogSums, NoGuesses>(batch, frame).IsValid(0)
            : outcome.IsValid(lane);

    /// <summary>
    /// The stage of one path. Memory in the channel changes which positions are critical, and under a short CRC, a
    /// frame with a fade needs the margins of every position.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static Stage FirstStage(in Batch<TProgram, TInput> batch, int frame) =>
        new(
            0,
            1,
            IsPruned: CanPrune
                && MemorylessCheck.Passes((sbyte*)batch.LlrsOf(frame), default(TProgram).N)
                && !(StartsWithList && batch.HasFade(frame))
        );

    /// <summary>The frames whose paths fill a vector at a stage.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Capacity(Stage stage) =>
        IsExact || !ListSupport<TProgram>.SharesVectors ? 1 : Math.Max(1, WidestLanes(stage.IsPruned) / stage.Paths);

    /// <summary>Runs a stage over up to <see cref="Capacity"/> frames.</summary>
    [MethodImpl(Jit.Hot)]
    public static Verdicts ListInGroup(in Batch<TProgram, TInput> batch, ReadOnlySpan<int> frames, Stage stage) =>
        IsExact || Simd.VectorBytes == 0 || frames.Length == 1 ? ListAlone(batch, frames[0], stage)
        : CanPrune && stage.IsPruned ? Pruned(batch, frames, stage.Paths, WidestLanes(isPruned: true))
        : Full(batch, frames, stage.Paths, Simd.VectorBytes);

    /// <summary>Each case passes its paths as a constant, and the JIT drops the cases that this code never has.</summary>
    [MethodImpl(Jit.Hot)]
    public static Verdicts ListAlone(in Batch<TProgram, TInput> batch, int frame, Stage stage)
    {
        const int Short = ListStages.LongestShort;
        TProgram program = default;
        ReadOnlySpan<int> one = new(&frame, 1);
        return StartsWithList && stage.Paths == 1 ? InNarrowestSlots(batch, one, 1, stage.IsPruned)
            : program.ListSize > 2 && stage.Paths == 2 ? InNarrowestSlots(batch, one, 2, stage.IsPruned)
            : program.ListSize > 8 && stage.Paths == 8 ? InNarrowestSlots(batch, one, 8, stage.IsPruned)
            : program.ListSize > Short && stage.Paths == Short ? InNarrowestSlots(batch, one, Short, stage.IsPruned)
            : program.ListSize / 4 > Short && stage.Paths < program.ListSize
                ? InNarrowestSlots(batch, one, program.ListSize / 4, stage.IsPruned)
            : InNarrowestSlots(batch, one, program.ListSize, stage.IsPruned);
    }

    [MethodImpl(Jit.Inline)]
    private static int WidestLanes(bool isPruned) =>
        isPruned ? Math.Min(Simd.VectorBytes, WorkspaceLayout.MostPaths) : Simd.VectorBytes / ListCostBytes;

    /// <summary>A frame that is not clear enough to guess needs another pass, as if it had guessed wrong.</summary>
    [MethodImpl(Jit.Inline)]
    private static Outcome GuessAlone(in Batch<TProgram, TInput> batch, int frame)
    {
        sbyte* llrs = (sbyte*)batch.LlrsOf(frame);
        int spread = ByteSurvey.Of(llrs, default(TProgram).N, level: 0).Spread(llrs, default(TProgram).N);
        return spread < GuessGate<TProgram>.ForMany ? Alone<ushort, B2, Probabilities, ManyGuesses>(batch, frame)
            : spread < GuessGate<TProgram>.ForFew ? Alone<ushort, B2, Probabilities, FewGuesses>(batch, frame)
            : new(valid: 0, again: 1);
    }

    [MethodImpl(Jit.Inline)]
    private static Outcome Alone<T, TSlot, TDomain, TGuesses>(in Batch<TProgram, TInput> batch, int frame)
        where T : unmanaged
        where TSlot : unmanaged
        where TGuesses : struct => FrameGroup<TProgram, TInput, T, TSlot, TDomain>.Decode<TGuesses>(batch, &frame, 1);

    [MethodImpl(Jit.Inline)]
    private static Outcome InWidestSlots<T, TGuesses>(in Batch<TProgram, TInput> batch, FrameLine* line)
        where T : unmanaged
        where TGuesses : struct =>
        (GroupSize * sizeof(T)) switch
        {
            64 => InSlots<T, B64, TGuesses>(batch, line),
            32 => InSlots<T, B32, TGuesses>(batch, line),
            16 => InSlots<T, B16, TGuesses>(batch, line),
            _ => InSlots<T, T, TGuesses>(batch, line),
        };

    [MethodImpl(Jit.Inline)]
    private static Outcome InSlots<T, TSlot, TGuesses>(in Batch<TProgram, TInput> batch, FrameLine* line)
        where T : unmanaged
        where TSlot : unmanaged
        where TGuesses : struct =>
        FrameGroup<TProgram, TInput, T, TSlot, Probabilities>.Decode<TGuesses>(
            batch,
            line->Frames,
            line->Count,
            line->Factors
        );

    [MethodImpl(Jit.Inline)]
    private static Verdicts InNarrowestSlots(
        in Batch<TProgram, TInput> batch,
        ReadOnlySpan<int> frame,
        int paths,
        bool isPruned
    ) => CanPrune && isPruned ? Pruned(batch, frame, paths, paths) : Full(batch, frame, paths, paths * ListCostBytes);

    [MethodImpl(Jit.Inline)]
    private static Verdicts Pruned(
        in Batch<TProgram, TInput> batch,
        ReadOnlySpan<int> frames,
        int paths,
        int slotBytes
    ) =>
        slotBytes switch
        {
            <= 4 => Pruned<B4, B8>(batch, frames, paths),
            8 => Pruned<B8, B16>(batch, frames, paths),
            16 => Pruned<B16, B32>(batch, frames, paths),
            32 => Pruned<B32, B64>(batch, frames, paths),
            64 => Pruned<B64, B128>(batch, frames, paths),
            128 => Pruned<B128, B256>(batch, frames, paths),
            256 => Pruned<B256, B512>(batch, frames, paths),
            512 => Pruned<B512, B1024>(batch, frames, paths),
            _ => Pruned<B1024, B2048>(batch, frames, paths),
        };

    [MethodImpl(Jit.Inline)]
    private static Verdicts Full(
        in Batch<TProgram, TInput> batch,
        ReadOnlySpan<int> frames,
        int paths,
        int slotBytes
    ) =>
        slotBytes switch
        {
            <= 4 => Full<B4>(batch, frames, paths),
            8 => Full<B8>(batch, frames, paths),
            16 => Full<B16>(batch, frames, paths),
            32 => Full<B32>(batch, frames, paths),
            64 => Full<B64>(batch, frames, paths),
            128 => Full<B128>(batch, frames, paths),
            256 => Full<B256>(batch, frames, paths),
            512 => Full<B512>(batch, frames, paths),
            1024 => Full<B1024>(batch, frames, paths),
            2048 => Full<B2048>(batch, frames, paths),
            4096 => Full<B4096>(batch, frames, paths),
            _ => Full<B8192>(batch, frames, paths),
        };

    [MethodImpl(Jit.Inline)]
    private static Verdicts Pruned<TSlot, TCosts>(in Batch<TProgram, TInput> batch, ReadOnlySpan<int> frames, int paths)
        where TSlot : unmanaged
        where TCosts : unmanaged =>
        ListStage<TProgram, TInput, Pruned, byte, TSlot, ushort, TCosts>.Decode(batch, frames, paths);

    [MethodImpl(Jit.Inline)]
    private static Verdicts Full<TSlot>(in Batch<TProgram, TInput> batch, ReadOnlySpan<int> frames, int paths)
        where TSlot : unmanaged =>
        ListCostBytes switch
        {
            sizeof(ushort) => ListStage<TProgram, TInput, Full, ushort, TSlot, ushort, TSlot>.Decode(
                batch,
                frames,
                paths
            ),
            sizeof(float) => ListStage<TProgram, TInput, Full, float, TSlot, float, TSlot>.Decode(batch, frames, paths),
            _ => ListStage<TProgram, TInput, Full, double, TSlot, double, TSlot>.Decode(batch, frames, paths),
        };
}
