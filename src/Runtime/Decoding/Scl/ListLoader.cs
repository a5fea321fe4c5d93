using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.Payloads;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Scl;

/// <summary>
/// Puts each frame of a group in the channel's slots, once for each of its paths. Spare lanes repeat the last frame.
/// </summary>
internal static unsafe class ListLoader<TProgram, TLlr, T, TSlot>
    where TProgram : struct, ICodeProgram
    where TLlr : unmanaged
    where T : unmanaged
    where TSlot : unmanaged
{
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public static void Load(Batch<TProgram, TLlr> batch, ReadOnlySpan<int> frames, int paths)
    {
        int size = default(TProgram).Size;
        int lanes = sizeof(TSlot) / sizeof(T);
        if (frames.Length == 1)
        {
            LoadFrame(batch.LlrsOf(frames[0]), (T*)batch.Workspace);
            Widths<T, TSlot>.LoopOnLevel(new Spread(batch.Workspace, size), 1);
            return;
        }

        long bytes = size * sizeof(T);
        long waiting = batch.Workspace + (long)size * sizeof(TSlot);
        long stride = bytes + WorkspaceLayout.WidestVector;
        for (int lane = 0; lane < lanes; lane++)
        {
            byte* values = (byte*)(waiting + lane * stride);
            if (lane % paths == 0 && lane / paths < frames.Length)
            {
                LoadFrame(batch.LlrsOf(frames[lane / paths]), (T*)values);
            }
            else
            {
                Buffer.MemoryCopy(values - stride, values, bytes, bytes);
            }
        }

        Transposer<T>.Transpose(waiting, stride, lanes, size, batch.Workspace, sizeof(TSlot));
    }

    [MethodImpl(Jit.Hot)]
    private static void LoadFrame(TLlr* llrs, T* wires)
    {
        TProgram program = default;
        if (typeof(T) == typeof(byte))
        {
            ByteScaling.Scale(
                (sbyte*)llrs,
                program.N,
                ByteScaling.FactorFor((sbyte*)llrs, program.N, program.K),
                (sbyte*)wires + program.Punctured
            );
            ChannelValues.FillUnsent<TProgram, sbyte>((sbyte*)wires, 1, sbyte.MaxValue);
        }
        else
        {
            ChannelValues.Load<TProgram, TLlr, T>(llrs, wires);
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
