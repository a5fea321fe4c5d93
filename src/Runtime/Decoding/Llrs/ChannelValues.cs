using System.Numerics;
using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Llrs;

/// <summary>
/// Turns a frame of LLRs into finite channel values, between erasures for the punctured wires and certain zeros for the
/// shortened ones.
/// </summary>
internal static unsafe class ChannelValues
{
    private const int Magnitude = int.MaxValue;
    private const int Infinity = 0xFF << 23;

    // 2^15 values of 2^111 cannot overflow, and one outweighs 2^15 of 2^95.
    public const int Certain = (127 + 111) << 23;
    private const int Largest = (127 + 95) << 23;
    private const float IntoRange = 1f / (1L << 33);
    private const double CertainDouble = 1e200;

    /// <summary>Floats or 16-bit integers for max-log, or doubles for the exact metric.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Load<TProgram, TInput, T>(void* llrs, T* wires)
        where TProgram : struct, ICodeProgram
        where TInput : struct, IInput
        where T : unmanaged
    {
        TProgram program = default;
        int n = program.N;
        T* values = wires + program.Punctured;
        if (Costs<T>.AreExact)
        {
            Widen((float*)llrs, n, (double*)values);
        }
        else if (default(TInput).IsBytes)
        {
            Loops<T>.Write(new Widened((sbyte*)llrs), n, values);
        }
        else if (
            Loops<float>.Largest(new Copied((float*)llrs, (float*)values), n) > Largest
            && !Bound((int*)llrs, n, (int*)values)
        )
        {
            ScaleDown((float*)llrs, n, (float*)values);
        }

        long certain = sizeof(T) switch
        {
            sizeof(short) => short.MaxValue,
            sizeof(float) => Certain,
            _ => BitConverter.DoubleToInt64Bits(CertainDouble),
        };
        FillUnsent<TProgram, T>(wires, 1, *(T*)&certain);
    }

    [MethodImpl(Jit.Inline)]
    public static void FillUnsent<TProgram, T>(T* wires, int lanes, T certain)
        where TProgram : struct, ICodeProgram
        where T : unmanaged
    {
        TProgram program = default;
        if (program.Size > program.N)
        {
            int end = program.Punctured + program.N;
            new Span<T>(wires, program.Punctured * lanes).Clear();
            new Span<T>(wires + end * lanes, (program.Size - end) * lanes).Fill(certain);
        }
    }

    /// <summary>
    /// Zeroes NaN and bounds infinity. Returns false if a finite value was so large that sums could overflow.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static bool Bound(int* llrs, int n, int* values)
    {
        int i = 0;
        Vector<int> tooLarge = default;
        for (; Vector.IsHardwareAccelerated && i + Vector<int>.Count <= n; i += Vector<int>.Count)
        {
            Vector<int> bits = Unsafe.ReadUnaligned<Vector<int>>(llrs + i);
            Vector<int> magnitude = bits & new Vector<int>(Magnitude);
            tooLarge |= Vector.GreaterThan(magnitude, new(Largest)) & Vector.LessThan(magnitude, new(Infinity));
            Unsafe.WriteUnaligned(
                values + i,
                Vector.AndNot(
                    bits - magnitude + Vector.Min(magnitude, new(Certain)),
                    Vector.GreaterThan(magnitude, new(Infinity))
                )
            );
        }

        bool inRange = !Vector.IsHardwareAccelerated || tooLarge == default;
        for (; i < n; i++)
        {
            int magnitude = llrs[i] & Magnitude;
            inRange &= magnitude is <= Largest or >= Infinity;
            values[i] = magnitude > Infinity ? 0 : llrs[i] - magnitude + Math.Min(magnitude, Certain);
        }

        return inRange;
    }

    private static void ScaleDown(float* llrs, int n, float* values)
    {
        for (int i = 0; i < n; i++)
        {
            values[i] = llrs[i] * IntoRange;
        }

        _ = Bound((int*)values, n, (int*)values);
    }

    [MethodImpl(Jit.Hot)]
    private static void Widen(float* llrs, int n, double* values)
    {
        int i = 0;
        for (; Vector.IsHardwareAccelerated && i + Vector<float>.Count <= n; i += Vector<float>.Count)
        {
            Vector<float> source = Unsafe.ReadUnaligned<Vector<float>>(llrs + i);
            Vector.Widen(
                Vector.ConditionalSelect(Vector.Equals(source, source), source, Vector<float>.Zero),
                out Vector<double> low,
                out Vector<double> high
            );
            Unsafe.WriteUnaligned(values + i, Vector.Max(Vector.Min(low, new(CertainDouble)), new(-CertainDouble)));
            Unsafe.WriteUnaligned(
                values + i + Vector<double>.Count,
                Vector.Max(Vector.Min(high, new(CertainDouble)), new(-CertainDouble))
            );
        }

        for (; i < n; i++)
        {
            values[i] = float.IsNaN(llrs[i]) ? 0 : Math.Max(Math.Min(llrs[i], CertainDouble), -CertainDouble);
        }
    }

    private readonly struct Widened(sbyte* llrs) : IValues
    {
        [MethodImpl(Jit.Inline)]
        TV IValues.At<TL, TV>(nint index) => default(TL).LoadSigned((long)(llrs + index));
    }

    /// <summary>The magnitudes of floats, which are copied on the way.</summary>
    private readonly struct Copied(float* llrs, float* values) : IValues
    {
        [MethodImpl(Jit.Inline)]
        TV IValues.At<TL, TV>(nint index)
        {
            TL lanes = default;
            TV llr = lanes.Load((long)(llrs + index));
            lanes.Store((long)(values + index), llr);
            return lanes.And(llr, lanes.Splat(Magnitude));
        }
    }
}
