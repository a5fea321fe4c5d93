using System.Runtime.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Confidence;

/// <summary>
/// Stores one entry of a parent's tables at two phases. Where the next level's children share a vector, it also moves
/// lanes, so that one address gets the even children and the other the odd ones. That saves a pass over the tables.
/// </summary>
internal interface IPhaseStore<TV>
    where TV : struct
{
    void Store(long even, long odd, TV firstPhase, TV secondPhase);
}

/// <summary>Leaves the lanes as they are.</summary>
internal readonly struct PlainStore<TL, TV> : IPhaseStore<TV>
    where TL : struct, IArithmetic<TV>
    where TV : struct
{
    [MethodImpl(Jit.Inline)]
    public void Store(long even, long odd, TV firstPhase, TV secondPhase)
    {
        default(TL).Store(even, firstPhase);
        default(TL).Store(odd, secondPhase);
    }
}

#if NET
/// <summary>For children that lie <typeparamref name="TApart"/> bytes apart: 16 or 32.</summary>
internal readonly unsafe struct TradingStore<TL, TV, TApart> : IPhaseStore<TV>
    where TL : struct, IArithmetic<TV>
    where TV : struct
    where TApart : unmanaged
{
    [MethodImpl(Jit.Inline)]
    public void Store(long even, long odd, TV firstPhase, TV secondPhase)
    {
        TL lanes = default;
        TV apart = lanes.Splat(sizeof(TApart) / sizeof(ushort));
        TV isOdd = lanes.Same(lanes.And(lanes.LaneNumbers(), apart), apart);
        TV traded = lanes.Exchange(lanes.Pick(isOdd, firstPhase, secondPhase), sizeof(TApart));
        lanes.Store(even, lanes.Pick(isOdd, traded, firstPhase));
        lanes.Store(odd, lanes.Pick(isOdd, secondPhase, traded));
    }
}

/// <summary>For children in the two halves of 16 bytes. It puts the next level's children there too.</summary>
internal readonly struct ZippingStore<TL, TV> : IPhaseStore<TV>
    where TL : struct, IShuffles<TV>
    where TV : struct
{
    [MethodImpl(Jit.Inline)]
    public void Store(long even, long odd, TV firstPhase, TV secondPhase)
    {
        TL lanes = default;
        lanes.Store(even, lanes.ZipLow(firstPhase, secondPhase));
        lanes.Store(odd, lanes.ZipHigh(firstPhase, secondPhase));
    }
}
#endif
