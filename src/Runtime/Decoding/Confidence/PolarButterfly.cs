using System.Runtime.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Confidence;

/// <summary>The two updates of a polar code, usually called f and g.</summary>
internal readonly struct PolarButterfly : IButterfly
{
    public int Entries => 2;

    public int Lag => 0;

    public int FirstSize => 1;

    [MethodImpl(Jit.Loop)]
    void IButterfly.Start<TProgram, TL, TV>(long channel, long tables, int q)
    {
        TL lanes = default;
        for (long i = 0; i < default(TProgram).Size * sizeof(short); i += lanes.Stride)
        {
            lanes.Store(tables + 2 * i, lanes.CostOfZero(lanes.Load(channel + i)));
            lanes.Store(tables + 2 * i + lanes.Stride, lanes.CostOfOne(lanes.Load(channel + i)));
        }
    }

    [MethodImpl(Jit.Inline)]
    void IButterfly.Combine<TL, TV, TStore>(long even, long odd)
    {
        TL lanes = default;
        TV evenZero = lanes.Load(even);
        TV evenOne = lanes.Load(even + lanes.Stride);
        TV oddZero = lanes.Load(odd);
        TV oddOne = lanes.Load(odd + lanes.Stride);
        TV zeros = lanes.Both(evenZero, oddZero);
        TV ones = lanes.Both(evenOne, oddOne);
        TV unequal = lanes.Either(lanes.Both(evenOne, oddZero), lanes.Both(evenZero, oddOne));
        default(TStore).Store(even, odd, lanes.Either(zeros, ones), zeros);
        default(TStore).Store(even + lanes.Stride, odd + lanes.Stride, unequal, ones);
    }
}
