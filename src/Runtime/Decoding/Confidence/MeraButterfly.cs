using System.Runtime.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Confidence;

/// <summary>
/// The children's phase p gives the parent's phases 2p + 1 and 2p + 2. To make that regular, the phases start at −1,
/// whose first input does not exist and costs nothing. An input past the end costs infinitely much if it is 1.
/// </summary>
internal readonly struct MeraButterfly : IButterfly
{
    public int Entries => 8;

    public int Lag => 1;

    /// <summary>
    /// Above this size, the boundaries differ only where the first input is 1, which no table here needs.
    /// </summary>
    public int FirstSize => 4;

    [MethodImpl(Jit.Inline)]
    void IButterfly.Start<TProgram, TL, TV>(long channel, long tables, int q) =>
        FirstMeraTables<TProgram, TL, TV>.Make(channel, tables, q);

    [MethodImpl(Jit.Loop)]
    void IButterfly.Combine<TL, TV, TStore>(long even, long odd)
    {
        // The second phase has the first one's input at 0, so it shares half of that one's costs.
        TL lanes = default;
        long step = lanes.Stride;
        TV second0 = Cost<TL, TV>(even, odd, 0b0000);
        TV second1 = Cost<TL, TV>(even, odd, 0b0010);
        TV second2 = Cost<TL, TV>(even, odd, 0b0100);
        TV second3 = Cost<TL, TV>(even, odd, 0b0110);
        TV second4 = Cost<TL, TV>(even, odd, 0b1000);
        TV second5 = Cost<TL, TV>(even, odd, 0b1010);
        TV second6 = Cost<TL, TV>(even, odd, 0b1100);
        TV second7 = Cost<TL, TV>(even, odd, 0b1110);
        TV first1 = lanes.Either(Cost<TL, TV>(even, odd, 0b0001), Cost<TL, TV>(even, odd, 0b1001));
        TV first3 = lanes.Either(Cost<TL, TV>(even, odd, 0b0011), Cost<TL, TV>(even, odd, 0b1011));
        TV first5 = lanes.Either(Cost<TL, TV>(even, odd, 0b0101), Cost<TL, TV>(even, odd, 0b1101));
        TV first7 = lanes.Either(Cost<TL, TV>(even, odd, 0b0111), Cost<TL, TV>(even, odd, 0b1111));
        TStore tables = default;
        tables.Store(even, odd, lanes.Either(second0, second4), second0);
        tables.Store(even + step, odd + step, first1, second1);
        tables.Store(even + 2 * step, odd + 2 * step, lanes.Either(second1, second5), second2);
        tables.Store(even + 3 * step, odd + 3 * step, first3, second3);
        tables.Store(even + 4 * step, odd + 4 * step, lanes.Either(second2, second6), second4);
        tables.Store(even + 5 * step, odd + 5 * step, first5, second5);
        tables.Store(even + 6 * step, odd + 6 * step, lanes.Either(second3, second7), second6);
        tables.Store(even + 7 * step, odd + 7 * step, first7, second7);
    }

    /// <summary>The cost of the parent's four inputs from 2p + 1 on, the first in the lowest bit.</summary>
    [MethodImpl(Jit.Inline)]
    private static TV Cost<TL, TV>(long even, long odd, int inputs)
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        TL lanes = default;
        long step = lanes.Stride;
        long ofOdd = odd + ((inputs ^ inputs >> 1) & 1 | (inputs >> 1 ^ inputs >> 2) & 2) * step;
        long ofEven = even + ((inputs ^ inputs >> 1) & 1 | (inputs ^ inputs >> 1 ^ inputs >> 2) & 2) * step;
        return lanes.Either(
            lanes.Both(lanes.Load(ofEven + (inputs >> 1 & 4) * step), lanes.Load(ofOdd)),
            lanes.Both(lanes.Load(ofEven + (~inputs >> 1 & 4) * step), lanes.Load(ofOdd + 4 * step))
        );
    }
}
