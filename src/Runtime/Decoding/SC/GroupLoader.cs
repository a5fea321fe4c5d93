using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.Payloads;
using MeraGen.Lanes;

namespace MeraGen.Decoding.SC;

/// <summary>
/// Puts each frame of a group in a lane of the channel's slots. Frames wait behind those slots to be transposed.
/// </summary>
internal static unsafe class GroupLoader<TProgram, TSlot>
    where TProgram : struct, ICodeProgram
    where TSlot : unmanaged
{
    /// <summary>A strip of this many bytes from every frame stays in the first-level cache.</summary>
    private const int Strip = 256;

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public static void LoadBytes(sbyte* llrs, int* frames, int* factors, int lanes, long workspace)
    {
        TProgram program = default;

        // Spare lanes and the columns past N take whatever is there, which harms no other byte.
        long waiting = workspace + (program.Size + 16L) * sizeof(TSlot);
        int stride = Math.Min(Strip, program.Size) + WorkspaceLayout.WidestVector;
        for (int start = 0; start < program.N; start += Strip)
        {
            int count = Math.Min(Strip, program.N - start);
            for (int lane = 0; lane < lanes; lane++)
            {
                sbyte* strip = llrs + (long)frames[lane] * program.N + start;
                ByteScaling.Scale(strip, count, factors[lane], (sbyte*)waiting + lane * stride);
            }

            Transposer<byte>.Transpose(
                waiting,
                stride,
                sizeof(TSlot),
                count + 15 & -16,
                workspace + (long)(program.Punctured + start) * sizeof(TSlot),
                sizeof(TSlot)
            );
        }

        ChannelValues.FillUnsent<TProgram, sbyte>((sbyte*)workspace, sizeof(TSlot), sbyte.MaxValue);
    }

    [MethodImpl(Jit.Inline)]
    public static void Load<TInput, T, TDomain>(Batch<TProgram, TInput> batch, int* frames, int count)
        where TInput : struct, IInput
        where T : unmanaged
    {
        TProgram program = default;
        long workspace = batch.Workspace;
        int lanes = sizeof(TSlot) / sizeof(T);
        int stride = program.Size * sizeof(T) + WorkspaceLayout.WidestVector;
        long waiting = lanes == 1 ? workspace : workspace + (long)program.Size * sizeof(TSlot);
        for (int lane = 0; lane < lanes; lane++)
        {
            // Spare lanes repeat the last frame, since stale bytes could be slow denormals.
            long values = waiting + lane * stride;
            ChannelValues.Load<TProgram, TInput, T>(batch.LlrsOf(frames[Math.Min(lane, count - 1)]), (T*)values);
            if (Costs<T>.AreExact && typeof(TDomain) == typeof(Probabilities))
            {
                Widths<T, T>.RunWidest(new ToProbabilities(values, program.Size));
            }
        }

        if (lanes > 1)
        {
            Transposer<T>.Transpose(waiting, stride, lanes, program.Size, workspace, sizeof(TSlot));
        }
    }
}
