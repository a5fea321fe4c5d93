using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Confidence;

/// <summary>Makes the tables of MERA's sub-circuits of four wires, by trying every value of their inputs.</summary>
internal static unsafe class FirstMeraTables<TProgram, TL, TV>
    where TProgram : struct, ICodeProgram
    where TL : struct, IArithmetic<TV>
    where TV : struct
{
    /// <summary>For each value of the inputs, a hex digit with its outputs. The first is the lowest.</summary>
    private static ulong Codewords
    {
        [MethodImpl(Jit.Inline)]
        get =>
            (default(TProgram).Size, default(TProgram).Boundary) switch
            {
                (2, BoundaryMode.Open) => 0x2310,
                (2, _) => 0x1320,
                (_, BoundaryMode.Open) => 0xBA89DCEF45762310,
                _ => 0x1AD6834FE5297CB0,
            };
    }

    /// <summary>Table q is that of phase q − 1.</summary>
    [MethodImpl(Jit.Loop)]
    public static void Make(long channel, long tables, int q)
    {
        TL lanes = default;
        long step = lanes.Stride;
        int size = Math.Min(4, default(TProgram).Size);
        long row = default(TProgram).Size / size * sizeof(short);

        // For each value of the inputs that are left, where the costs of its two halves are.
        byte* halves = stackalloc byte[8 * WorkspaceLayout.WidestVector];
        long* lower = stackalloc long[16];
        long* upper = stackalloc long[16];
        int known = Math.Max(0, q - 1);
        int values = 1 << size - known;
        for (int value = 0; value < values; value++)
        {
            long outputs = (long)(Codewords >> 4 * (value << known));
            lower[value] = (long)halves + (outputs & 3) * step;
            upper[value] = (long)halves + (4 + (outputs >> 2 & 3)) * step;
        }

        // At phase −1, the first input makes no difference.
        int idle = q == 0 ? 1 : 0;
        int windows = 8 >> idle;
        for (long llrs = channel; llrs < channel + row; llrs += step, tables += 8 * step)
        {
            StoreCosts((long)halves, lanes.Load(llrs), lanes.Load(llrs + row));
            StoreCosts(
                (long)halves + 4 * step,
                size == 2 ? default : lanes.Load(llrs + 2 * row),
                size == 2 ? default : lanes.Load(llrs + 3 * row)
            );
            for (int entry = 0; entry < 8; entry++)
            {
                TV least = lanes.Splat(ushort.MaxValue);
                for (int value = entry >> idle; value < values; value += windows)
                {
                    least = lanes.Either(least, lanes.Both(lanes.Load(lower[value]), lanes.Load(upper[value])));
                }

                lanes.Store(tables + entry * step, least);
            }
        }
    }

    /// <summary>The costs of the four values of two outputs.</summary>
    [MethodImpl(Jit.Inline)]
    private static void StoreCosts(long costs, TV first, TV second)
    {
        TL lanes = default;
        TV firstZero = lanes.CostOfZero(first);
        TV firstOne = lanes.CostOfOne(first);
        TV secondZero = lanes.CostOfZero(second);
        TV secondOne = lanes.CostOfOne(second);
        lanes.Store(costs, lanes.Both(firstZero, secondZero));
        lanes.Store(costs + lanes.Stride, lanes.Both(firstOne, secondZero));
        lanes.Store(costs + 2 * lanes.Stride, lanes.Both(firstZero, secondOne));
        lanes.Store(costs + 3 * lanes.Stride, lanes.Both(firstOne, secondOne));
    }
}
