using System.Runtime.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Scl;

/// <summary>The fork of a pruned list in which each frame has one path, which never moves.</summary>
internal readonly unsafe struct OnlyPathFork<TCosts>(long workspace, long zeros, long ones, long bits) : IVectorJob
    where TCosts : unmanaged
{
    [MethodImpl(Jit.Inline)]
    void IVectorJob.Run<TL, TV>()
    {
        TL lanes = default;
        for (long i = 0; i < sizeof(TCosts); i += lanes.Stride)
        {
            TV sum = SortingFork<TCosts>.SumOfLevels<TL, TV>(ListState.Of(workspace), i);
            TV zero = lanes.LoadBytes(zeros + i / 2);
            TV one = lanes.LoadBytes(ones + i / 2);
            lanes.StoreBytes(bits + i / 2, lanes.Beats(one, zero));
            lanes.Store(ListState.Costs(workspace) + i, lanes.Both(sum, lanes.Either(zero, one)));
            lanes.Store(ListState.DroppedCosts<TCosts>(workspace) + i, lanes.Both(sum, lanes.Max(zero, one)));
        }
    }
}
