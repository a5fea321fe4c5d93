using System.Runtime.CompilerServices;

namespace MeraGen.Lanes;

/// <summary>What varies between loops of one shape: the values from an index on, as many as the lanes hold.</summary>
internal interface IValues
{
    TV At<TL, TV>(nint index)
        where TL : struct, IArithmetic<TV>
        where TV : struct;
}

/// <summary>
/// Each shape of loop over values of <typeparamref name="T"/>, once: the widest lanes take what they can, and a scalar
/// one the rest.
/// </summary>
internal static unsafe class Loops<T>
    where T : unmanaged
{
    [MethodImpl(Jit.Inline)]
    public static void Write<TValues>(TValues values, int count, T* target)
        where TValues : struct, IValues
    {
        int whole = InWholeVectors(count);
        Widths<T, T>.RunWidest(new Writing<TValues>(values, 0, whole, target));
        if (whole < count)
        {
            new Writing<TValues>(values, whole, count, target).Run<ScalarLanes<T, T>, long>();
        }
    }

    /// <summary>For floats that are not negative: the bits of the largest.</summary>
    [MethodImpl(Jit.Inline)]
    public static uint Largest<TValues>(TValues values, int count)
        where TValues : struct, IValues
    {
        int whole = InWholeVectors(count);
        uint largest = 0;
        Widths<T, T>.RunWidest(new Maximizing<TValues>(values, 0, whole, &largest));
        if (whole < count)
        {
            new Maximizing<TValues>(values, whole, count, &largest).Run<ScalarLanes<T, T>, long>();
        }

        return largest;
    }

    /// <summary>For bytes.</summary>
    [MethodImpl(Jit.Inline)]
    public static uint Sum<TValues>(TValues values, int count)
        where TValues : struct, IValues
    {
        uint sum = 0;
        Summing<TValues> job = new(values, count, &sum);
        if (count >= Simd.VectorBytes)
        {
            Widths<T, T>.RunWidest(job);
        }
        else
        {
            job.Run<ScalarLanes<T, T>, long>();
        }

        return sum;
    }

    /// <summary>It needs a vector's worth of bytes, since the last vector overlaps the one before.</summary>
    [MethodImpl(Jit.Inline)]
    public static uint SumWith<TValues, TL, TV>(TValues values, nint count)
        where TValues : struct, IValues
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        TL lanes = default;
        nint stride = (nint)lanes.Stride;
        nint whole = count & -stride;
        TV sums = default;
        for (nint index = 0; index < whole; index += stride)
        {
            sums = lanes.AddBytes(sums, values.At<TL, TV>(index));
        }

        if (whole < count)
        {
            TV isNew = lanes.Load(TailMask.Of(count - whole, stride));
            sums = lanes.AddBytes(sums, lanes.And(values.At<TL, TV>(count - stride), isNew));
        }

        return lanes.Total(sums);
    }

    /// <summary>Packs the top bit of each value. The spare bits of the last word are zero.</summary>
    [MethodImpl(Jit.Inline)]
    public static void PackSigns(T* values, int count, ulong* words)
    {
        int whole = count / 64;
        Widths<T, T>.RunWidest(new Packing(values, whole, words));
        if (count % 64 != 0)
        {
            ScalarLanes<T, T> lanes = default;
            words[whole] = 0;
            for (int index = 64 * whole; index < count; index++)
            {
                words[whole] |= lanes.SignBits(lanes.Load((long)(values + index))) << index;
            }
        }
    }

    /// <summary>The largest lane, as its bits.</summary>
    [MethodImpl(Jit.Inline)]
    public static uint LargestLane<TL, TV>(TV peaks)
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        TL lanes = default;
        for (int offset = (int)lanes.Stride / 2; offset >= sizeof(uint); offset /= 2)
        {
            peaks = lanes.Max(peaks, lanes.Exchange(peaks, offset));
        }

        if (sizeof(T) == 1)
        {
            peaks = lanes.Stride == 1 ? peaks : lanes.Max(peaks, lanes.ShiftRight(peaks, 16));
            peaks = lanes.Stride == 1 ? peaks : lanes.Max(peaks, lanes.ShiftRight(peaks, 8));
        }

        TV first = peaks;
        return sizeof(T) == 1 ? Unsafe.As<TV, byte>(ref first) : Unsafe.As<TV, uint>(ref first);
    }

    [MethodImpl(Jit.Inline)]
    private static int InWholeVectors(int count) =>
        Simd.VectorBytes == 0 ? count : count & -(Simd.VectorBytes / sizeof(T));

    private readonly struct Writing<TValues>(TValues values, nint start, nint end, T* target) : IVectorJob
        where TValues : struct, IValues
    {
        [MethodImpl(Jit.Loop)]
        public void Run<TL, TV>()
            where TL : struct, IArithmetic<TV>
            where TV : struct
        {
            TL lanes = default;
            TValues source = values;
            T* place = target;
            nint last = end;
            for (nint index = start; index < last; index += (nint)lanes.Stride / sizeof(T))
            {
                lanes.Store((long)(place + index), source.At<TL, TV>(index));
            }
        }
    }

    private readonly struct Summing<TValues>(TValues values, nint count, uint* sum) : IVectorJob
        where TValues : struct, IValues
    {
        [MethodImpl(Jit.Loop)]
        public void Run<TL, TV>()
            where TL : struct, IArithmetic<TV>
            where TV : struct => *sum = SumWith<TValues, TL, TV>(values, count);
    }

    private readonly struct Maximizing<TValues>(TValues values, nint start, nint end, uint* largest) : IVectorJob
        where TValues : struct, IValues
    {
        [MethodImpl(Jit.Loop)]
        public void Run<TL, TV>()
            where TL : struct, IArithmetic<TV>
            where TV : struct
        {
            TL lanes = default;
            TValues source = values;
            TV peaks = default;
            for (nint index = start; index < end; index += (nint)lanes.Stride / sizeof(T))
            {
                peaks = lanes.Max(peaks, source.At<TL, TV>(index));
            }

            *largest = Math.Max(*largest, LargestLane<TL, TV>(peaks));
        }
    }

    private readonly struct Packing(T* values, int count, ulong* words) : IVectorJob
    {
        [MethodImpl(Jit.Loop)]
        public void Run<TL, TV>()
            where TL : struct, IArithmetic<TV>
            where TV : struct
        {
            TL lanes = default;
            int perVector = (int)lanes.Stride / sizeof(T);
            long address = (long)values;
            for (int index = 0; index < count; index++)
            {
                ulong word = 0;
                for (int bit = 0; bit < 64; bit += 2 * perVector)
                {
                    ulong second =
                        perVector == 64 ? 0 : lanes.SignBits(lanes.Load(address + lanes.Stride)) << perVector;
                    word |= (lanes.SignBits(lanes.Load(address)) | second) << bit;
                    address += perVector == 64 ? lanes.Stride : 2 * lanes.Stride;
                }

                words[index] = word;
            }
        }
    }
}
