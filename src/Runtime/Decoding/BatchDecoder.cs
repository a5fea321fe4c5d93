using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.Payloads;
using MeraGen.Decoding.SC;
using MeraGen.Lanes;

namespace MeraGen.Decoding;

/// <summary>
/// Splits a batch into groups with one frame in each lane, and hands the frames that need a list on to it.
/// </summary>
internal static unsafe class BatchDecoder<TProgram, TLlr>
    where TProgram : struct, ICodeProgram
    where TLlr : unmanaged
{
    /// <summary>A pass over a group takes about as long as this many single frames.</summary>
    private const int SmallestGroup = 4;

    public static int WorkspaceBytes
    {
        [MethodImpl(Jit.Inline)]
        get => FrameDecoder<TProgram, TLlr>.Layout.BatchBytes;
    }

    /// <summary>
    /// Returns how many frames passed their CRC, and marks them in <paramref name="valid"/> unless that is empty.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static int Decode(
        ReadOnlySpan<TLlr> llrs,
        int frames,
        Span<byte> messages,
        Span<bool> valid,
        Span<byte> workspace,
        Reception reception = default,
        Span<double> confidences = default
    )
    {
        fixed (TLlr* input = llrs)
        fixed (byte* output = messages)
        fixed (byte* sent = reception.Codewords)
        fixed (double* weights = confidences)
        fixed (byte* memory = workspace)
        {
            StageQueue<TProgram, TLlr> queue = new(
                new(input, output, BorrowedWorkspace.FirstSlot(memory), sent, weights),
                valid,
                reception
            );
            if (FrameDecoder<TProgram, TLlr>.StartsWithList)
            {
                for (int frame = 0; frame < frames; frame++)
                {
                    if (!queue.TakeIfClean(frame))
                    {
                        queue.Start(frame);
                    }
                }
            }
            else
            {
                DecodeWithSC(ref queue, frames);
            }

            return queue.Finish();
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void DecodeWithSC(ref StageQueue<TProgram, TLlr> queue, int frames)
    {
        int done = frames < SmallestGroup ? 0 : InGroupsOfBestType(ref queue, frames);
        for (int frame = done; frame < frames; frame++)
        {
            if (!queue.TakeIfClean(frame))
            {
                queue.AfterSC(frame, FrameDecoder<TProgram, TLlr>.DecodeWithSC(queue.Batch, frame));
            }
        }
    }

    /// <summary>The type must not depend on the vector width, or results would differ between processors.</summary>
    [MethodImpl(Jit.Inline)]
    private static int InGroupsOfBestType(ref StageQueue<TProgram, TLlr> queue, int frames)
    {
        if (FrameDecoder<TProgram, TLlr>.IsExact)
        {
            return InWidestGroups<double>(ref queue, frames);
        }

        if (typeof(TLlr) == typeof(sbyte) && ByteScaling.Suits(default(TProgram).N, default(TProgram).K))
        {
            return InWidestGroups<byte>(ref queue, frames);
        }

        return InWidestGroups<float>(ref queue, frames);
    }

    /// <summary>The exact metric needs intrinsics to share a vector between frames.</summary>
    [MethodImpl(Jit.Inline)]
    private static int InWidestGroups<T>(ref StageQueue<TProgram, TLlr> queue, int frames)
        where T : unmanaged =>
        typeof(T) == typeof(double) && Simd.VectorBytes == 0 ? InGroups<T, T>(ref queue, frames)
        : Simd.GroupBytes == 64 ? InGroups<T, B64>(ref queue, frames)
        : Simd.GroupBytes == 32 ? InGroups<T, B32>(ref queue, frames)
        : Simd.GroupBytes == 16 ? InGroups<T, B16>(ref queue, frames)
        : InGroups<T, T>(ref queue, frames);

    /// <summary>Returns the frames that it took. The rest are too few for a group.</summary>
    [MethodImpl(Jit.Hot)]
    private static int InGroups<T, TSlot>(ref StageQueue<TProgram, TLlr> queue, int frames)
        where T : unmanaged
        where TSlot : unmanaged
    {
        Batch<TProgram, TLlr> batch = queue.Batch;
        int capacity = FrameGroup<TProgram, TLlr, T, TSlot, Probabilities>.Capacity;
        int smallest = typeof(T) == typeof(byte) ? 1 : Math.Min(capacity, SmallestGroup);
        int done = 0;
        while (frames - done >= smallest)
        {
            // Scaling can round a weak byte to an erasure, and where a group starts must not change a result.
            if (typeof(T) != typeof(byte) && queue.TakeIfClean(done))
            {
                done++;
                continue;
            }

            int count = Math.Min(capacity, frames - done);
            Outcome outcome = FrameGroup<TProgram, TLlr, T, TSlot, Probabilities>.Decode(batch, done, count);
            for (int lane = 0; lane < count; lane++, done++)
            {
                bool isValid = FrameDecoder<TProgram, TLlr>.Confirm(batch, done, outcome, lane);
                queue.AfterSC(done, isValid, FrameGroup<TProgram, TLlr, T, TSlot, Probabilities>.GivesCodewords);
            }
        }

        return done;
    }
}
