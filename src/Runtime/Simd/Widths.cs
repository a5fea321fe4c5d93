using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
#endif

namespace MeraGen.Lanes;

/// <summary>
/// Chooses lanes for values of <typeparamref name="T"/> in slots of <typeparamref name="TSlot"/> bytes. A level near
/// the root whose row is narrower than the processor's vectors gets lanes of exactly that width. Every test here is a
/// constant to the JIT.
/// </summary>
internal static unsafe class Widths<T, TSlot>
    where T : unmanaged
    where TSlot : unmanaged
{
    /// <summary>A copy of the job would load in one piece what was stored in several, which stalls.</summary>
    [MethodImpl(Jit.Inline)]
    public static void RunWidest<TJob>(in TJob given)
        where TJob : struct, IVectorJob
    {
        ref TJob job = ref Unsafe.AsRef(in given);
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
    public static void RunOnLevel<TJob>(in TJob given, int count)
        where TJob : struct, IPathJob
    {
        ref TJob job = ref Unsafe.AsRef(in given);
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

    /// <summary>
    /// Runs a decoder, with lanes for each level that are as wide as its row and the processor allow.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static int RunLevels<TJob>(long workspace)
        where TJob : struct, ILevelsJob
    {
#if NET
        // Rows of 2-byte slots are too short to gain from the widest vectors.
        if (Simd.VectorBytes == 64 && sizeof(TSlot) > 2)
        {
            return Narrowing<TJob, B64, Lanes256<T, TSlot, B64>, Vector256<T>, Lanes512<T, TSlot>, Vector512<T>>(
                workspace
            );
        }

        if (Simd.VectorBytes >= 32)
        {
            return UpTo<TJob, B32, Lanes256<T, TSlot, B32>, Vector256<T>>(workspace);
        }

        if (Simd.VectorBytes == 16)
        {
            return UpTo<TJob, B16, Lanes128<T, TSlot, B16, B16>, Vector128<T>>(workspace);
        }
#endif
        return Uniform<TJob, ScalarLanes<T, TSlot>, long>(workspace);
    }

    [MethodImpl(Jit.Inline)]
    private static int Uniform<TJob, TL, TV>(long workspace)
        where TJob : struct, ILevelsJob
        where TL : struct, IArithmetic<TV>
        where TV : struct => default(TJob).Run<TL, TV, TL, TV, TL, TV, TL, TV, TL, TV>(workspace);

#if NET
    /// <summary>For a processor whose widest lanes, TL, serve every row of 32 bytes or more.</summary>
    [MethodImpl(Jit.Inline)]
    private static int UpTo<TJob, TBlock, TL, TV>(long workspace)
        where TJob : struct, ILevelsJob
        where TBlock : unmanaged
        where TL : struct, IArithmetic<TV>
        where TV : struct => Narrowing<TJob, TBlock, TL, TV, TL, TV>(workspace);

    /// <summary>
    /// Adds the lanes for rows of 2 to 16 bytes, which use part of a 128-bit vector, to those for rows of 32 bytes and
    /// of 64 or more. TBlock is the size of the widest vector.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private static int Narrowing<TJob, TBlock, TL32, TV32, TL64, TV64>(long workspace)
        where TJob : struct, ILevelsJob
        where TBlock : unmanaged
        where TL32 : struct, IArithmetic<TV32>
        where TV32 : struct
        where TL64 : struct, IArithmetic<TV64>
        where TV64 : struct =>
        ByRowBytes<
            TJob,
            Lanes128<T, TSlot, B2, TBlock>,
            Lanes128<T, TSlot, B4, TBlock>,
            Lanes128<T, TSlot, B8, TBlock>,
            Lanes128<T, TSlot, B16, TBlock>,
            Vector128<T>,
            TL32,
            TV32,
            TL64,
            TV64
        >(workspace);

    /// <summary>
    /// TLn are the lanes for a row of n bytes. The root's row is one slot, and each level below it doubles that.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private static int ByRowBytes<TJob, TL2, TL4, TL8, TL16, TV16, TL32, TV32, TL64, TV64>(long workspace)
        where TJob : struct, ILevelsJob
        where TL2 : struct, IArithmetic<TV16>
        where TL4 : struct, IArithmetic<TV16>
        where TL8 : struct, IArithmetic<TV16>
        where TL16 : struct, IArithmetic<TV16>
        where TV16 : struct
        where TL32 : struct, IArithmetic<TV32>
        where TV32 : struct
        where TL64 : struct, IArithmetic<TV64>
        where TV64 : struct
    {
        TJob job = default;
        if (sizeof(TSlot) == 2)
        {
            return job.Run<TL2, TV16, TL4, TV16, TL8, TV16, TL16, TV16, TL32, TV32>(workspace);
        }

        if (sizeof(TSlot) == 4)
        {
            return job.Run<TL4, TV16, TL8, TV16, TL16, TV16, TL32, TV32, TL64, TV64>(workspace);
        }

        if (sizeof(TSlot) == 8)
        {
            return job.Run<TL8, TV16, TL16, TV16, TL32, TV32, TL64, TV64, TL64, TV64>(workspace);
        }

        if (sizeof(TSlot) == 16)
        {
            return job.Run<TL16, TV16, TL32, TV32, TL64, TV64, TL64, TV64, TL64, TV64>(workspace);
        }

        if (sizeof(TSlot) == 32)
        {
            return job.Run<TL32, TV32, TL64, TV64, TL64, TV64, TL64, TV64, TL64, TV64>(workspace);
        }

        return Uniform<TJob, TL64, TV64>(workspace);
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
