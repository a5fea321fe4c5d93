using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.Payloads;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Scl;

/// <summary>
/// Puts each frame of a group in the channel's slots, once for each of its paths. Spare lanes repeat the last frame.
/// </summary>
internal static unsafe class ListLoader<TProgram, TInput, T, TSlot>
    where TProgram : struct, ICodeProgram
    where TInput : struct, IInput
    where T : unmanaged
    where TSlot : unmanaged
{
    /// <summary>Unless <paramref name="dropped"/> is null, it also tells that the size of each frame's nat.</summary>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public static void Load(Batch<TProgram, TInput> batch, ReadOnlySpan<int> frames, int paths, DroppedPaths* dropped)
    {
        int size = default(TProgram).Size;
        int lanes = sizeof(TSlot) / sizeof(T);
        int hint = 0;
        if (frames.Length == 1)
        {
            LoadFrame(batch.LlrsOf(frames[0]), (T*)batch.Workspace, dropped, 0, ref hint);
            Widths<T, TSlot>.LoopOnLevel(new Spread(batch.Workspace, size), 1);
            return;
        }

        long bytes = size * sizeof(T);
        long waiting = batch.Workspace + (long)size * sizeof(TSlot);
        long stride = bytes + WorkspaceLayout.WidestVector;
        batch.AssertRoom(waiting + lanes * stride - batch.Workspace);
        for (int lane = 0; lane < lanes; lane++)
        {
            byte* values = (byte*)(waiting + lane * stride);
            if (lane % paths == 0 && lane / paths < frames.Length)
            {
                LoadFrame(batch.LlrsOf(frames[lane / paths]), (T*)values, dropped, lane, ref hint);
            }
            else
            {
                Buffer.MemoryCopy(values - stride, values, bytes, bytes);
            }
        }

        Transposer<T>.Transpose(waiting, stride, lanes, size, batch.Workspace, sizeof(TSlot));
    }

    [MethodImpl(Jit.Hot)]
    private static void LoadFrame(void* llrs, T* wires, DroppedPaths* dropped, int lane, ref int hint)
    {
        TProgram program = default;
        double meanMagnitude;
        if (Costs<T>.AreScaledBytes)
        {
            int factor = ByteScaling.FactorFor((sbyte*)llrs, program.N, program.K, ref hint, out ByteSurvey survey);
            ByteScaling.Scale((sbyte*)llrs, program.N, factor, (sbyte*)wires + program.Punctured);
            ChannelValues.FillUnsent<TProgram, sbyte>((sbyte*)wires, 1, sbyte.MaxValue);
            meanMagnitude = (double)survey.Sum * factor * (1.0 / ByteScaling.One / program.N);
        }
        else
        {
            ChannelValues.Load<TProgram, TInput, T>(llrs, wires);

            // Floats may have been scaled into range.
            void* values = Costs<T>.AreFloats && !default(TInput).IsBytes ? wires + program.Punctured : llrs;
            meanMagnitude = dropped == null ? 0 : FrameStatistics<TInput>.MeanMagnitude(values, program.N);
        }

        if (dropped != null)
        {
            dropped->SetNat(lane, ListStages.Nat(meanMagnitude, program.N, program.K));
        }
    }

    /// <summary>Widens each value to a slot, in place, from the last one back.</summary>
    private readonly struct Spread(long values, int count) : IVectorJob
    {
        [MethodImpl(Jit.Inline)]
        void IVectorJob.Run<TL, TV>()
        {
            TL lanes = default;
            for (long index = count - 1; index >= 0; index--)
            {
                TV value = lanes.Splat(default(ScalarLanes<T, TSlot>).Load(values + index * sizeof(T)));
                for (long part = 0; part < sizeof(TSlot); part += lanes.Stride)
                {
                    lanes.Store(values + index * sizeof(TSlot) + part, value);
                }
            }
        }
    }
}
