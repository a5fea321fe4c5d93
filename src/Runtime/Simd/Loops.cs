using System.Runtime.CompilerServices;

namespace MeraGen.Lanes;

/// <summary>What varies between loops of one shape: the values from an index on, as many as the lanes hold.</summary>
internal interface IValues
{
    TV At<TL, TV>(nint index)
        where TL : struct, IArithmetic<TV>
        where TV : struct;
}

/// <summary>The sum of some bytes, and the largest byte or float as its bits.</summary>
internal readonly struct Totals(uint sum, uint largest)
{
    public uint Sum => sum;

    public uint Largest => largest;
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

    /// <summary>For bytes, or floats that are not negative.</summary>
    [MethodImpl(Jit.Inline)]
    public static Totals Measure<TValues>(TValues values, int count)
        where TValues : struct, IValues
    {
        int whole = InWholeVectors(count);
        Totals totals = default;
        Widths<T, T>.RunWidest(new Measuring<TValues>(values, 0, whole, &totals));
        if (whole < count)
        {
            new Measuring<TValues>(values, whole, count, &totals).Run<ScalarLanes<T, T>, long>();
        }

        return totals;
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
            for (nint index = start; index < end; index += (nint)lanes.Stride / sizeof(T))
            {
                lanes.Store((long)(target + index), source.At<TL, TV>(index));
            }
        }
    }

    private readonly struct Measuring<TValues>(TValues values, nint start, nint end, Totals* totals) : IVectorJob
        where TValues : struct, IValues
    {
        [MethodImpl(Jit.Loop)]
        public void Run<TL, TV>()
            where TL : struct, IArithmetic<TV>
            where TV : struct
        {
            TL lanes = default;
            TValues source = values;
            TV sums = default;
            TV peaks = default;
            for (nint index = start; index < end; index += (nint)lanes.Stride / sizeof(T))
            {
                TV value = source.At<TL, TV>(index);
                sums = sizeof(T) == 1 ? lanes.AddBytes(sums, value) : sums;
                peaks = lanes.Max(peaks, value);
            }

            *totals = new(totals->Sum + lanes.Total(sums), Math.Max(totals->Largest, Largest<TL, TV>(peaks)));
        }

        [MethodImpl(Jit.Inline)]
        private static uint Largest<TL, TV>(TV peaks)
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
