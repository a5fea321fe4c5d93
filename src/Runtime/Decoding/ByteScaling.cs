using System.Runtime.CompilerServices;
#if NET
using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace MeraGen.Decoding;

/// <summary>
/// Scales each frame down so that 8-bit costs saturate only at odds that never decide anything: about e^-30 where the code starts
/// to work. The true size of an LLR at that point follows from the rate, so the frame's own scale does not matter.
/// </summary>
internal static unsafe class ByteScaling
{
    private const int One = 256;

    /// <summary>Below a rate of 1/16 a decision sums so many weak LLRs that 8 bits cannot hold both it and them.</summary>
    [MethodImpl(Jit.Inline)]
    public static bool Suits(int n, int k) => 16 * k >= n;

    /// <summary>In 256ths. An odd factor almost never puts a product half way, where rounding up would favour zeros.</summary>
    [MethodImpl(Jit.Inline)]
    public static int FactorFor(sbyte* llrs, int n, int k)
    {
        uint wanted = (uint)(4 * n + 46 * k), sum = SumOfMagnitudes(llrs, n);
        return sum <= wanted ? One : (int)(wanted * One / sum) | 1;
    }

    [MethodImpl(Jit.Inline)]
    public static void Scale(sbyte* llrs, int count, int factor, sbyte* values)
    {
        nint i = 0;
#if NET
        if (Simd.VectorBytes == 64)
        {
            Vector512<byte> evenFactors = Vector512.Create((short)factor).AsByte(), oddFactors = Vector512.Create((short)(factor << 8)).AsByte();
            for (Vector512<short> half = Vector512.Create((short)(One / 2)); i + 64 <= count; i += 64)
            {
                Vector512<sbyte> x = Vector512.Load(llrs + i);
                Vector512<short> even = Avx512BW.MultiplyAddAdjacent(evenFactors, x) + half, odd = Avx512BW.MultiplyAddAdjacent(oddFactors, x) + half;
                (factor == One ? x : Vector512.ConditionalSelect(Vector512.Create((short)0xFF), even >>> 8, odd).AsSByte()).Store(values + i);
            }
        }
        else if (Vector.IsHardwareAccelerated)
        {
            for (Vector<short> factors = new((short)factor), half = new(One / 2); i + Vector<sbyte>.Count <= count; i += Vector<sbyte>.Count)
            {
                Vector<short> pairs = Vector.Load((short*)(llrs + i));
                Vector<short> even = (pairs << 8 >> 8) * factors + half, odd = (pairs >> 8) * factors + half;
                Vector.ConditionalSelect(new(0xFF), even >>> 8, odd).Store((short*)(values + i));
            }
        }
#endif
        for (; i < count; i++)
        {
            values[i] = (sbyte)((llrs[i] * factor + One / 2) >> 8);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static uint SumOfMagnitudes(sbyte* llrs, int n)
    {
        uint sum = 0;
        nint i = 0;
#if NET
        if (Simd.VectorBytes == 64)
        {
            Vector512<long> sums = default;
            for (; i + 64 <= n; i += 64)
            {
                sums += Avx512BW.SumAbsoluteDifferences(Avx512BW.Abs(Vector512.Load(llrs + i)), default).AsInt64();
            }

            sum = (uint)Vector512.Sum(sums);
        }

        while (Vector.IsHardwareAccelerated && i + Vector<sbyte>.Count <= n)
        {
            // 16 bits hold 255 pairs of magnitudes.
            Vector<ushort> sums = default;
            for (nint end = Math.Min(n, i + 255 * Vector<sbyte>.Count); i + Vector<sbyte>.Count <= end; i += Vector<sbyte>.Count)
            {
                Vector<ushort> pairs = Vector.Abs(Vector.Load(llrs + i)).As<sbyte, ushort>();
                sums += (pairs & new Vector<ushort>(0xFF)) + (pairs >>> 8);
            }

            sum += Vector.Sum(Vector.WidenLower(sums) + Vector.WidenUpper(sums));
        }
#endif
        for (; i < n; i++)
        {
            sum += (uint)Math.Abs((int)llrs[i]);
        }

        return sum;
    }
}
