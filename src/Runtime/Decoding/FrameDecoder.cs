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
/// Decodes one frame: with SC, and then with longer and longer lists until its result can be trusted.
/// </summary>
internal static unsafe class FrameDecoder<TProgram, TLlr>
    where TProgram : struct, ICodeProgram
    where TLlr : unmanaged
{
    public static WorkspaceLayout Layout
    {
        [MethodImpl(Jit.Inline)]
        get
        {
            TProgram program = default;
            return new(
                program.Size,
                program.Slots,
                program.ListSlots,
                program.ListSize,
                program.Metric,
                ListSupport<TProgram>.SharesVectors
            );
        }
    }

    public static int WorkspaceBytes
    {
        [MethodImpl(Jit.Inline)]
        get => Layout.FrameBytes;
    }

    public static bool IsExact
    {
        [MethodImpl(Jit.Inline)]
        get => ChannelValues.AreExact<TProgram, TLlr>();
    }

    /// <summary>
    /// Only the list decoder notes the paths that it drops, so it also takes the SC stage where those count.
    /// </summary>
    public static bool StartsWithList
    {
        [MethodImpl(Jit.Inline)]
        get => default(TProgram).ListSize > 1 && !ListStages.IsDecisive(default(TProgram).Crc);
    }

    [MethodImpl(Jit.Hot)]
    public static bool DecodeOne(ReadOnlySpan<TLlr> llrs, Span<byte> message, Span<byte> workspace)
    {
        fixed (TLlr* input = llrs)
        fixed (byte* output = message)
        fixed (byte* memory = workspace)
        {
            Batch<TProgram, TLlr> batch = new(input, output, BorrowedWorkspace.FirstSlot(memory));
            return IsClean(batch, 0) || DecodeNoisy(batch);
        }
    }

    /// <summary>
    /// Whether the frame needed no decoding, and has its message. The exact metric may prefer another even then.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static bool IsClean(Batch<TProgram, TLlr> batch, int frame) =>
        !IsExact && CleanFrame<TProgram>.TryRead(batch.LlrsOf(frame), batch.MessageOf(frame));

    [MethodImpl(Jit.Inline)]
    public static bool DecodeNoisy(Batch<TProgram, TLlr> batch)
    {
        bool isValid = !StartsWithList && DecodeWithSC(batch, 0);
        return isValid || (default(TProgram).ListSize > 1 && WithLists(batch));
    }

    [MethodImpl(Jit.Hot)]
    public static bool DecodeWithSC(Batch<TProgram, TLlr> batch, int frame)
    {
        // The rates that suit bytes leave 16 bits room for every cost that can decide anything, without scaling.
        bool suitsShorts = typeof(TLlr) == typeof(sbyte) && ByteScaling.Suits(default(TProgram).N, default(TProgram).K);
        Outcome outcome =
            IsExact ? Alone<double, B8, Probabilities>(batch, frame)
            : suitsShorts ? Alone<ushort, B2, Probabilities>(batch, frame)
            : Alone<float, B4, Probabilities>(batch, frame);
        return Confirm(batch, frame, outcome, 0);
    }

    /// <summary>
    /// Whether the frame in a lane passed its CRC. If the exact metric ran out of range, it is first decoded again.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static bool Confirm(Batch<TProgram, TLlr> batch, int frame, Outcome outcome, int lane) =>
        IsExact && (outcome.OutOfRange >> lane & 1) != 0
            ? Alone<double, B8, LogSums>(batch, frame).Valid != 0
            : (outcome.Valid >> lane & 1) != 0;

    /// <summary>
    /// A dead receiver gives the same frame every time, and a list that held a valid CRC by chance would pass it every
    /// time.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static bool MayGrow(TLlr* llrs) =>
        default(TProgram).Crc == CrcKind.None || !FrameStatistics<TLlr>.IsConstant(llrs, default(TProgram).N);

    [MethodImpl(Jit.Inline)]
    private static Outcome Alone<T, TSlot, TDomain>(Batch<TProgram, TLlr> batch, int frame)
        where T : unmanaged
        where TSlot : unmanaged => FrameGroup<TProgram, TLlr, T, TSlot, TDomain>.Decode(batch, frame, 1);

    [MethodImpl(Jit.Hot)]
    private static bool WithLists(Batch<TProgram, TLlr> batch)
    {
        int listSize = default(TProgram).ListSize;
        Stage stage = ListDecoder<TProgram, TLlr>.FirstStage(batch, 0);
        Verdicts verdict = StartsWithList ? ListDecoder<TProgram, TLlr>.DecodeOne(batch, 0, stage) : default;
        while (verdict.Done == 0 && MayGrow(batch.LlrsOf(0)))
        {
            // Alone, two paths of integers leave most of a vector empty, and take nearly as long as eight.
            stage = stage.Next(listSize);
            stage = typeof(TLlr) == typeof(sbyte) && stage.Paths == 2 ? stage.Next(listSize) : stage;
            verdict = ListDecoder<TProgram, TLlr>.DecodeOne(batch, 0, stage);
        }

        return verdict.Valid != 0;
    }
}
