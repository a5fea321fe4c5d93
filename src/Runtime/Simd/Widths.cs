using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
#endif

namespace MeraGen.Lanes;

/// <summary>
/// A decoder that is waiting for its lanes: those for levels of 1, 2, 4, 8, and 16 or more sub-circuits.
/// </summary>
internal interface ILevelsJob
{
    int Run<TL1, TV1, TL2, TV2, TL4, TV4, TL8, TV8, TL16, TV16>(long workspace)
        where TL1 : struct, IArithmetic<TV1>
        where TV1 : struct
        where TL2 : struct, IArithmetic<TV2>
        where TV2 : struct
        where TL4 : struct, IArithmetic<TV4>
        where TV4 : struct
        where TL8 : struct, IArithmetic<TV8>
        where TV8 : struct
        where TL16 : struct, IArithmetic<TV16>
        where TV16 : struct;
}

/// <summary>A loop that is waiting for the widest lanes.</summary>
internal interface IVectorJob
{
    void Run<TL, TV>()
        where TL : struct, IArithmetic<TV>
        where TV : struct;
}

/// <summary>
/// A step of a list that is waiting for the lanes of a level. Without vectors, it has a plain loop of its own.
/// </summary>
internal interface IPathJob
{
    void RunScalar();

#if NET
    void Run<TL, TV>()
        where TL : struct, IPathLanes<TV>
        where TV : struct;
#endif
}

/// <summary>
/// Chooses lanes for values of <typeparamref name="T"/> in slots of <typeparamref name="TSlot"/> bytes. A level near
/// the root whose row is narrower than the processor's vectors gets lanes of exactly that width. Every test here is a
/// constant to the JIT.
/// </summary>
internal static unsafe class Widths<T, TSlot>
    where T : unmanaged
    where TSlot : unmanaged
{
    [MethodImpl(Jit.Inline)]
    public static void RunWidest<TJob>(TJob job)
        where TJob : struct, IVectorJob
    {
#if NET
        if (Simd.VectorBytes == 64)
        {
            job.Run<Lanes512<T, TSlot>, Vector512<T>>();
        }
        else if (Simd.VectorBytes == 32)
        {
            job.Run<Lanes256<T, TSlot, B32>, Vector256<T>>();
        }
        else if (Simd.VectorBytes == 16)
        {
            job.Run<Lanes128<T, TSlot, B16, B16>, Vector128<T>>();
        }
        else
#endif
        {
            job.Run<ScalarLanes<T, TSlot>, long>();
        }
    }

    /// <summary>Like <see cref="RunOnLevel"/>, for a loop that suits scalar lanes as it is.</summary>
    [MethodImpl(Jit.Inline)]
    public static void LoopOnLevel<TJob>(TJob job, int count)
        where TJob : struct, IVectorJob => RunOnLevel(new OnAnyLanes<TJob>(job), count);

    /// <summary>
    /// Uses the width that the kernels of a level of <paramref name="count"/> sub-circuits use, since a load that spans
    /// two stores stalls.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static void RunOnLevel<TJob>(TJob job, int count)
        where TJob : struct, IPathJob
    {
#if NET
        if (Simd.VectorBytes == 0)
        {
            job.RunScalar();
        }
        else if (sizeof(TSlot) == 4 && count == 1)
        {
            job.Run<Lanes128<T, TSlot, B4, B16>, Vector128<T>>();
        }
        else if (sizeof(TSlot) <= 8 && count * sizeof(TSlot) == 8)
        {
            job.Run<Lanes128<T, TSlot, B8, B16>, Vector128<T>>();
        }
        else if (Simd.VectorBytes == 16 || (sizeof(TSlot) <= 16 && count * sizeof(TSlot) == 16))
        {
            job.Run<Lanes128<T, TSlot, B16, B16>, Vector128<T>>();
        }
        else if (Simd.VectorBytes == 32 || (sizeof(TSlot) <= 32 && count * sizeof(TSlot) == 32))
        {
            job.Run<Lanes256<T, TSlot, B32>, Vector256<T>>();
        }
        else
        {
            job.Run<Lanes512<T, TSlot>, Vector512<T>>();
        }
#else
        job.RunScalar();
#endif
    }

    [MethodImpl(Jit.Hot)]
    public static int RunLevels<TJob>(long workspace)
        where TJob : struct, ILevelsJob =>
#if NET
        Simd.VectorBytes == 64 && sizeof(TSlot) > 2
            ? Narrowing<TJob, B64, Lanes256<T, TSlot, B64>, Vector256<T>, Lanes512<T, TSlot>, Vector512<T>>(workspace)
        : Simd.VectorBytes >= 32
            ? Narrowing<TJob, B32, Lanes256<T, TSlot, B32>, Vector256<T>, Lanes256<T, TSlot, B32>, Vector256<T>>(
                workspace
            )
        : Simd.VectorBytes == 16
            ? Narrowing<
                TJob,
                B16,
                Lanes128<T, TSlot, B16, B16>,
                Vector128<T>,
                Lanes128<T, TSlot, B16, B16>,
                Vector128<T>
            >(workspace)
        :
#endif
        Uniform<TJob, ScalarLanes<T, TSlot>, long>(workspace);

    [MethodImpl(Jit.Inline)]
    private static int Uniform<TJob, TL, TV>(long workspace)
        where TJob : struct, ILevelsJob
        where TL : struct, IArithmetic<TV>
        where TV : struct => default(TJob).Run<TL, TV, TL, TV, TL, TV, TL, TV, TL, TV>(workspace);

#if NET
    /// <summary>TL32 and TL64 are the lanes for rows of 32 bytes, and of 64 or more.</summary>
    [MethodImpl(Jit.Inline)]
    private static int Narrowing<TJob, TBlock, TL32, TV32, TL64, TV64>(long workspace)
        where TJob : struct, ILevelsJob
        where TBlock : unmanaged
        where TL32 : struct, IArithmetic<TV32>
        where TV32 : struct
        where TL64 : struct, IArithmetic<TV64>
        where TV64 : struct
    {
        TJob job = default;
        return sizeof(TSlot) == 2
                ? job.Run<
                    Lanes128<T, TSlot, B2, TBlock>,
                    Vector128<T>,
                    Lanes128<T, TSlot, B4, TBlock>,
                    Vector128<T>,
                    Lanes128<T, TSlot, B8, TBlock>,
                    Vector128<T>,
                    Lanes128<T, TSlot, B16, TBlock>,
                    Vector128<T>,
                    TL32,
                    TV32
                >(workspace)
            : sizeof(TSlot) == 4
                ? job.Run<
                    Lanes128<T, TSlot, B4, TBlock>,
                    Vector128<T>,
                    Lanes128<T, TSlot, B8, TBlock>,
                    Vector128<T>,
                    Lanes128<T, TSlot, B16, TBlock>,
                    Vector128<T>,
                    TL32,
                    TV32,
                    TL64,
                    TV64
                >(workspace)
            : sizeof(TSlot) == 8
                ? job.Run<
                    Lanes128<T, TSlot, B8, TBlock>,
                    Vector128<T>,
                    Lanes128<T, TSlot, B16, TBlock>,
                    Vector128<T>,
                    TL32,
                    TV32,
                    TL64,
                    TV64,
                    TL64,
                    TV64
                >(workspace)
            : sizeof(TSlot) == 16
                ? job.Run<
                    Lanes128<T, TSlot, B16, TBlock>,
                    Vector128<T>,
                    TL32,
                    TV32,
                    TL64,
                    TV64,
                    TL64,
                    TV64,
                    TL64,
                    TV64
                >(workspace)
            : sizeof(TSlot) == 32 ? job.Run<TL32, TV32, TL64, TV64, TL64, TV64, TL64, TV64, TL64, TV64>(workspace)
            : Uniform<TJob, TL64, TV64>(workspace);
    }
#endif

    private readonly struct OnAnyLanes<TJob>(TJob job) : IPathJob
        where TJob : struct, IVectorJob
    {
        [MethodImpl(Jit.Inline)]
        void IPathJob.RunScalar() => job.Run<ScalarLanes<T, TSlot>, long>();

#if NET
        [MethodImpl(Jit.Inline)]
        void IPathJob.Run<TL, TV>() => job.Run<TL, TV>();
#endif
    }
}
