#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MeraGen.CompilerServices;

namespace MeraGen.Lanes.SingleFrame;

/// <summary>
/// Runs one frame under max-log on x86 with AVX2 or more. These lanes give the results of the general ones, but compile
/// three times as fast, which is most of a first call: each time that the JIT inlines a method, it looks up every call
/// in it, in dead branches too, and generic ones take longest. So what kernels use often is a single instruction here,
/// and the rest is the general lanes'.
/// </summary>
internal static class OneFrame<TProgram>
    where TProgram : struct, ICodeProgram
{
    [MethodImpl(Jit.Hot)]
    public static int OfFloats(long workspace) =>
        Simd.VectorBytes == 64
            ? OfFloats<B64, Floats512.LeanLanes<B64, B64>, Vector512<float>>(workspace)
            : OfFloats<B32, Floats256.LeanLanes<B32, B32>, Vector256<float>>(workspace);

    /// <summary>The widest lanes also serve the level of 16 sub-circuits, whose row has only 256 bits.</summary>
    [MethodImpl(Jit.Hot)]
    public static int OfShorts<TGuesses>(long workspace)
        where TGuesses : struct =>
        MaxLogJob<TProgram, OnePath<TGuesses>>.Start<
            Shorts128.LeanLanes<B2, B32>,
            Vector128<ushort>,
            Shorts128.LeanLanes<B4, B32>,
            Vector128<ushort>,
            Shorts128.LeanLanes<B8, B32>,
            Vector128<ushort>,
            Shorts128.LeanLanes<B16, B32>,
            Vector128<ushort>,
            Shorts256.LeanLanes<B32, B32>,
            Vector256<ushort>
        >(workspace);

    [MethodImpl(Jit.Inline)]
    private static int OfFloats<TBlock, TL, TV>(long workspace)
        where TBlock : unmanaged
        where TL : struct, ILanes<TV>
        where TV : struct =>
        default(TProgram).Decode<
            Floats128.LeanLanes<B4, TBlock>,
            Vector128<float>,
            Floats128.LeanLanes<B8, TBlock>,
            Vector128<float>,
            Floats128.LeanLanes<B16, TBlock>,
            Vector128<float>,
            Floats256.LeanLanes<B32, TBlock>,
            Vector256<float>,
            TL,
            TV
        >(workspace);
}
#endif
