using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;

namespace MeraGen.Lanes;

/// <summary>Runs the decoder of a program that <typeparamref name="TPaths"/> names.</summary>
internal readonly struct MaxLogJob<TProgram, TPaths> : ILevelsJob
    where TProgram : struct, ICodeProgram
    where TPaths : struct, IPathList
{
    [MethodImpl(Jit.Inline)]
    public static int Start<TL1, TV1, TL2, TV2, TL4, TV4, TL8, TV8, TL16, TV16>(long workspace)
        where TL1 : struct, ILanes<TV1>
        where TV1 : struct
        where TL2 : struct, ILanes<TV2>
        where TV2 : struct
        where TL4 : struct, ILanes<TV4>
        where TV4 : struct
        where TL8 : struct, ILanes<TV8>
        where TV8 : struct
        where TL16 : struct, ILanes<TV16>
        where TV16 : struct =>
        typeof(TPaths) == typeof(OnePath<NoGuesses>)
            ? default(TProgram).Decode<TL1, TV1, TL2, TV2, TL4, TV4, TL8, TV8, TL16, TV16>(workspace)
            : default(TProgram).DecodeList<TPaths, TL1, TV1, TL2, TV2, TL4, TV4, TL8, TV8, TL16, TV16>(workspace);

    [MethodImpl(Jit.Inline)]
    int ILevelsJob.Run<TL1, TV1, TL2, TV2, TL4, TV4, TL8, TV8, TL16, TV16>(long workspace) =>
        Start<TL1, TV1, TL2, TV2, TL4, TV4, TL8, TV8, TL16, TV16>(workspace);
}

/// <summary>Runs the same steps with the exact metric.</summary>
internal readonly struct ExactJob<TProgram, TPaths, TDomain> : ILevelsJob
    where TProgram : struct, ICodeProgram
    where TPaths : struct, IPathList
{
    [MethodImpl(Jit.Inline)]
    int ILevelsJob.Run<TL1, TV1, TL2, TV2, TL4, TV4, TL8, TV8, TL16, TV16>(long workspace) =>
        MaxLogJob<TProgram, TPaths>.Start<
            ExactLanes<TDomain, TL1, TV1>,
            TV1,
            ExactLanes<TDomain, TL2, TV2>,
            TV2,
            ExactLanes<TDomain, TL4, TV4>,
            TV4,
            ExactLanes<TDomain, TL8, TV8>,
            TV8,
            ExactLanes<TDomain, TL16, TV16>,
            TV16
        >(workspace);
}
