using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.Payloads;
using MeraGen.Decoding.Scl;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Stages;

/// <summary>
/// Chooses the slot for a stage of more than 32 paths, which takes one frame at a time. The paths are a constant to the
/// JIT, which therefore compiles the program only for the slots that the code's stages have.
/// </summary>
internal static class LongStages<TProgram, TLlr>
    where TProgram : struct, ICodeProgram
    where TLlr : unmanaged
{
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public static Verdicts Decode(Batch<TProgram, TLlr> batch, ReadOnlySpan<int> frame, Stage stage)
    {
        // Only the lists of 256 and more have a stage of a quarter.
        bool isQuarter =
            default(TProgram).ListSize / 4 > ListStages.LongestShort && stage.Paths < default(TProgram).ListSize;
        return isQuarter
            ? WithPaths(batch, frame, default(TProgram).ListSize / 4, stage.IsPruned)
            : WithPaths(batch, frame, default(TProgram).ListSize, stage.IsPruned);
    }

    [MethodImpl(Jit.Inline)]
    private static Verdicts WithPaths(Batch<TProgram, TLlr> batch, ReadOnlySpan<int> frame, int paths, bool isPruned) =>
        paths switch
        {
            64 => InSlots<B64, B128, B256, B512>(batch, frame, isPruned),
            128 => InSlots<B128, B256, B512, B1024>(batch, frame, isPruned),
            256 => InSlots<B256, B512, B1024, B2048>(batch, frame, isPruned),
            512 => InSlots<B512, B1024, B2048, B4096>(batch, frame, isPruned),
            _ => InSlots<B1024, B2048, B4096, B8192>(batch, frame, isPruned),
        };

    /// <summary>Tn is the slot for values of n bytes.</summary>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private static unsafe Verdicts InSlots<T1, T2, T4, T8>(
        Batch<TProgram, TLlr> batch,
        ReadOnlySpan<int> frame,
        bool isPruned
    )
        where T1 : unmanaged
        where T2 : unmanaged
        where T4 : unmanaged
        where T8 : unmanaged
    {
        if (ChannelValues.AreExact<TProgram, TLlr>())
        {
            return ListGroup<TProgram, TLlr, double, T8, double, T8>.Decode(batch, frame, sizeof(T1));
        }

        if (typeof(TLlr) != typeof(sbyte))
        {
            return ListGroup<TProgram, TLlr, float, T4, float, T4>.Decode(batch, frame, sizeof(T1));
        }

        return ListSupport<TProgram>.Prunes && isPruned
            ? ListGroup<TProgram, TLlr, byte, T1, ushort, T2>.Decode(batch, frame, sizeof(T1))
            : ListGroup<TProgram, TLlr, ushort, T2, ushort, T2>.Decode(batch, frame, sizeof(T1));
    }
}
