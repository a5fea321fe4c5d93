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

    private static int Size
    {
        [MethodImpl(Jit.Inline)]
        get => Math.Min(4, default(TProgram).Size);
    }

    /// <summary>Table q is that of phase q − 1.</summary>
    [MethodImpl(Jit.Loop)]
    public static void Make(long channel, long tables, int q)
    {
        TL lanes = default;
        long step = lanes.Stride;
        long row = default(TProgram).Size / Size * sizeof(short);
        for (long llrs = channel; llrs < channel + row; llrs += step, tables += 8 * step)
        {
            // The table's own room first holds the costs of both pairs of outputs.
            StoreCosts(tables, lanes.Load(llrs), lanes.Load(llrs + row));
            StoreCosts(
                tables + 4 * step,
                Size == 2 ? default : lanes.Load(llrs + 2 * row),
                Size == 2 ? default : lanes.Load(llrs + 3 * row)
            );
            switch (q)
            {
                case 0:
                    MakeFirst(tables);
                    break;
                case 1:
                    MakeSecond(tables);
                    break;
                case 2:
                    MakeLater<byte>(tables);
                    break;
                default:
                    MakeLater<ushort>(tables);
                    break;
            }
        }
    }

    /// <summary>At phase −1, the first input makes no difference.</summary>
    [MethodImpl(Jit.Loop)]
    private static void MakeFirst(long table)
    {
        TL lanes = default;
        TV a = lanes.Either(WithLastFree(table, 0), WithLastFree(table, 4));
        TV b = lanes.Either(WithLastFree(table, 1), WithLastFree(table, 5));
        TV c = lanes.Either(WithLastFree(table, 2), WithLastFree(table, 6));
        TV d = lanes.Either(WithLastFree(table, 3), WithLastFree(table, 7));
        StoreFour(table, a, a, b, b);
        StoreFour(table + 4 * lanes.Stride, c, c, d, d);
    }

    [MethodImpl(Jit.Loop)]
    private static void MakeSecond(long table)
    {
        TV a = WithLastFree(table, 0);
        TV b = WithLastFree(table, 1);
        TV c = WithLastFree(table, 2);
        TV d = WithLastFree(table, 3);
        StoreFour(
            table + 4 * default(TL).Stride,
            WithLastFree(table, 4),
            WithLastFree(table, 5),
            WithLastFree(table, 6),
            WithLastFree(table, 7)
        );
        StoreFour(table, a, b, c, d);
    }

    /// <summary>As many inputs are known to be 0 as <typeparamref name="TKnown"/> has bytes.</summary>
    [MethodImpl(Jit.Loop)]
    private static void MakeLater<TKnown>(long table)
        where TKnown : unmanaged
    {
        TV a = Cost(table, 0);
        TV b = Cost(table, 1 << sizeof(TKnown));
        TV c = Cost(table, 2 << sizeof(TKnown));
        TV d = Cost(table, 3 << sizeof(TKnown));
        StoreFour(
            table + 4 * default(TL).Stride,
            Cost(table, 4 << sizeof(TKnown)),
            Cost(table, 5 << sizeof(TKnown)),
            Cost(table, 6 << sizeof(TKnown)),
            Cost(table, 7 << sizeof(TKnown))
        );
        StoreFour(table, a, b, c, d);
    }

    [MethodImpl(Jit.Inline)]
    private static TV WithLastFree(long halves, int inputs) =>
        default(TL).Either(Cost(halves, inputs), Cost(halves, inputs + 8));

    /// <summary>An input past the end costs infinitely much if it is 1.</summary>
    [MethodImpl(Jit.Inline)]
    private static TV Cost(long halves, int inputs)
    {
        TL lanes = default;
        long outputs = (long)(Codewords >> 4 * inputs);
        return inputs >= 1 << Size
            ? lanes.Splat(ushort.MaxValue)
            : lanes.Both(
                lanes.Load(halves + (outputs & 3) * lanes.Stride),
                lanes.Load(halves + (4 + (outputs >> 2 & 3)) * lanes.Stride)
            );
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
        StoreFour(
            costs,
            lanes.Both(firstZero, secondZero),
            lanes.Both(firstOne, secondZero),
            lanes.Both(firstZero, secondOne),
            lanes.Both(firstOne, secondOne)
        );
    }

    [MethodImpl(Jit.Inline)]
    private static void StoreFour(long address, TV a, TV b, TV c, TV d)
    {
        TL lanes = default;
        lanes.Store(address, a);
        lanes.Store(address + lanes.Stride, b);
        lanes.Store(address + 2 * lanes.Stride, c);
        lanes.Store(address + 3 * lanes.Stride, d);
    }
}
