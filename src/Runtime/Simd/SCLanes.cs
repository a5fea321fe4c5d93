using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
#if NET
using MeraGen.Lanes.SingleFrame;
#else
using Bytes = System.Numerics.Vector<byte>;
#endif

namespace MeraGen.Lanes;

/// <summary>
/// Max-log SC is the most used decoder, and has lanes of its own where the general ones start slowly or have
/// no vectors.
/// </summary>
internal static unsafe class SCLanes<TProgram, T, TSlot, TGuesses>
    where TProgram : struct, ICodeProgram
    where T : unmanaged
    where TSlot : unmanaged
    where TGuesses : struct
{
    /// <summary>Returns the slot of the decided bits.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Run(long workspace)
    {
#if NET
        if (Simd.VectorBytes >= 32 && sizeof(TSlot) == sizeof(T))
        {
            return typeof(T) == typeof(float)
                ? OneFrame<TProgram>.OfFloats(workspace)
                : OneFrame<TProgram>.OfShorts<TGuesses>(workspace);
        }
#else
        if (Simd.GroupBytes != 0)
        {
            return sizeof(TSlot) == 2 ? InRowsOf<B2, B4, B8, B16>(workspace)
                : sizeof(TSlot) == 4 ? InRowsOf<B4, B8, B16, B32>(workspace)
                : InRowsOf<B32, B32, B32, B32>(workspace);
        }
#endif
        return Widths<T, TSlot>.RunLevels<MaxLogJob<TProgram, OnePath<TGuesses>>>(workspace);
    }

#if !NET
    [MethodImpl(Jit.Inline)]
    private static int InRowsOf<T1, T2, T4, T8>(long workspace)
        where T1 : unmanaged
        where T2 : unmanaged
        where T4 : unmanaged
        where T8 : unmanaged =>
        MaxLogJob<TProgram, OnePath<TGuesses>>.Start<
            PortableLanes<T, TSlot, T1>,
            Bytes,
            PortableLanes<T, TSlot, T2>,
            Bytes,
            PortableLanes<T, TSlot, T4>,
            Bytes,
            PortableLanes<T, TSlot, T8>,
            Bytes,
            PortableLanes<T, TSlot, B32>,
            Bytes
        >(workspace);
#endif
}
