using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;

namespace MeraGen.Decoding.AnyCode;

/// <summary>
/// Runs a kernel over the sub-circuits of a level. The generator writes the steps on tables, for the shapes and slots
/// that <see cref="KernelShapes"/> numbers.
/// </summary>
internal unsafe interface IStep
{
    void Run<TL, TV>(long w, int count, int shape, int* slots)
        where TL : struct, ILanes<TV>
        where TV : struct;
}

/// <summary>The lanes of each level.</summary>
internal unsafe interface ILevelLanes
{
    void Run<TStep>(long workspace, int depth, int shape, int* slots)
        where TStep : struct, IStep;

    /// <summary>For the steps that only the root takes, which are then compiled for its lanes alone.</summary>
    void RunAtRoot<TStep>(long workspace, int shape, int* slots)
        where TStep : struct, IStep;
}

internal readonly unsafe struct LevelLanes<TL1, TV1, TL2, TV2, TL4, TV4, TL8, TV8, TL16, TV16> : ILevelLanes
    where TL1 : struct, ILanes<TV1>
    where TV1 : struct
    where TL2 : struct, ILanes<TV2>
    where TV2 : struct
    where TL4 : struct, ILanes<TV4>
    where TV4 : struct
    where TL8 : struct, ILanes<TV8>
    where TV8 : struct
    where TL16 : struct, ILanes<TV16>
    where TV16 : struct
{
    [MethodImpl(Jit.Inline)]
    public void Run<TStep>(long workspace, int depth, int shape, int* slots)
        where TStep : struct, IStep
    {
        TStep step = default;
        switch (depth)
        {
            case 0:
                step.Run<TL1, TV1>(workspace, 1, shape, slots);
                break;
            case 1:
                step.Run<TL2, TV2>(workspace, 2, shape, slots);
                break;
            case 2:
                step.Run<TL4, TV4>(workspace, 4, shape, slots);
                break;
            case 3:
                step.Run<TL8, TV8>(workspace, 8, shape, slots);
                break;
            default:
                step.Run<TL16, TV16>(workspace, 1 << depth, shape, slots);
                break;
        }
    }

    [MethodImpl(Jit.Inline)]
    public void RunAtRoot<TStep>(long workspace, int shape, int* slots)
        where TStep : struct, IStep => default(TStep).Run<TL1, TV1>(workspace, 1, shape, slots);
}
