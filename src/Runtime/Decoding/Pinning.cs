using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.Payloads;
using MeraGen.Decoding.Scl;

namespace MeraGen.Decoding;

/// <summary>Pins a caller's spans, whose sizes are checked, and hands them to the driver as a batch.</summary>
internal static unsafe class Pinning<TProgram>
    where TProgram : struct, ICodeProgram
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

    /// <summary>Returns whether the frame passed its CRC.</summary>
    [MethodImpl(Jit.Hot)]
    public static bool DecodeOne<TInput, TLlr>(
        ReadOnlySpan<TLlr> llrs,
        Span<byte> message,
        Span<byte> workspace,
        out double confidence
    )
        where TInput : struct, IInput
        where TLlr : unmanaged
    {
        double weight = double.NaN;
        fixed (TLlr* input = llrs)
        fixed (byte* output = message)
        fixed (byte* memory = workspace)
        {
            StageDriver<TProgram, TInput, Alone> driver = new(
                new(input, output, memory, workspace.Length) { Confidences = &weight },
                null
            );
            driver.DecodeOne(0);
            confidence = weight;
            return driver.Passed == 1;
        }
    }

    /// <summary>Returns how many frames passed their CRC, and marks them in <paramref name="valid"/> unless that is empty.</summary>
    [MethodImpl(Jit.Hot)]
    public static int DecodeAll<TInput, TLlr>(
        ReadOnlySpan<TLlr> llrs,
        Span<byte> messages,
        Span<bool> valid,
        Span<byte> workspace,
        Reception reception = default,
        Span<double> confidences = default
    )
        where TInput : struct, IInput
        where TLlr : unmanaged
    {
        const int LineWords = StageDriver<TProgram, TInput, InBatch>.LineWords;
        int* lines = stackalloc int[LineWords];
        new Span<int>(lines, default(TProgram).ListSize > 1 ? LineWords : 0).Clear();
        fixed (TLlr* input = llrs)
        fixed (byte* output = messages)
        fixed (byte* sent = reception.Codewords)
        fixed (double* weights = confidences)
        fixed (byte* memory = workspace)
        {
            Batch<TProgram, TInput> batch = new(input, output, memory, workspace.Length)
            {
                Codewords = sent,
                Confidences = weights,
            };
            StageDriver<TProgram, TInput, InBatch> driver = new(batch, lines) { Valid = valid, Reception = reception };
            driver.DecodeAll(llrs.Length / default(TProgram).N);
            return driver.Passed;
        }
    }
}
