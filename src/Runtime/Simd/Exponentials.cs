using System.Runtime.CompilerServices;

namespace MeraGen.Lanes;

/// <summary>
/// Exponentials and logarithms of doubles from + − × ÷ alone, good to about 10^-11, and the same on every processor.
/// </summary>
internal static class Exponentials<TL, TV>
    where TL : struct, IArithmetic<TV>
    where TV : struct
{
    /// <summary>e^−345 is about the least probability that a table keeps.</summary>
    private const double StrongestLlr = 345;

    /// <summary>Beyond this gap, the lesser of two terms does not change a sum.</summary>
    private const double WidestGap = 40;

    [MethodImpl(Jit.Inline)]
    public static TV Constant(double value) => default(TL).Splat(BitConverter.DoubleToInt64Bits(value));

    /// <summary>Replaces each LLR by e^−|LLR| with its sign.</summary>
    [MethodImpl(Jit.Hot)]
    public static void ToProbabilities(long llrs, int count)
    {
        TL lanes = default;
        TV signBit = lanes.Splat(long.MinValue);
        for (long address = llrs; address < llrs + count * sizeof(double); address += lanes.Stride)
        {
            TV llr = lanes.Load(address);
            TV magnitude = lanes.Either(lanes.SelectBits(signBit, default, llr), Constant(StrongestLlr));
            lanes.Store(
                address,
                lanes.SelectBits(
                    signBit,
                    llr,
                    Square(Square(Square(ExpOfMinus(lanes.Multiply(magnitude, Constant(0.125))))))
                )
            );
        }
    }

    /// <summary>−ln(e^−a + e^−b).</summary>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public static TV LogSum(TV a, TV b)
    {
        TL lanes = default;
        TV best = lanes.Either(a, b);
        TV y = ExpOfMinus(lanes.Either(lanes.Normalize(lanes.Max(a, b), best), Constant(WidestGap)));

        // ln(1 + y) = 2 artanh(z), with z = y / (2 + y) at most 1/3.
        TV z = lanes.Divide(y, lanes.Both(y, Constant(2)));
        TV zz = Square(z);
        TV series = Horner(
            Horner(Horner(Constant(2.0 / 21), zz, 2.0 / 19, 2.0 / 17), zz, 2.0 / 15, 2.0 / 13),
            zz,
            2.0 / 11,
            2.0 / 9
        );
        return lanes.Normalize(best, lanes.Multiply(z, Horner(Horner(series, zz, 2.0 / 7, 2.0 / 5), zz, 2.0 / 3, 2)));
    }

    /// <summary>
    /// e^−x for x up to about 43, as the 64th power of a Taylor series. Its error grows with x, where the result counts
    /// less.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private static TV ExpOfMinus(TV x)
    {
        TV t = default(TL).Multiply(x, Constant(-1.0 / 64));
        TV series = Horner(Horner(Constant(1.0 / 40320), t, 1.0 / 5040, 1.0 / 720), t, 1.0 / 120, 1.0 / 24);
        return Square(Square(Square(Square(Square(Square(Horner(Horner(series, t, 1.0 / 6, 0.5), t, 1, 1)))))));
    }

    [MethodImpl(Jit.Inline)]
    private static TV Horner(TV sum, TV x, double first, double second)
    {
        TL lanes = default;
        return lanes.Both(lanes.Multiply(lanes.Both(lanes.Multiply(sum, x), Constant(first)), x), Constant(second));
    }

    [MethodImpl(Jit.Inline)]
    private static TV Square(TV x) => default(TL).Multiply(x, x);
}

internal readonly struct ToProbabilities(long llrs, int count) : IVectorJob
{
    [MethodImpl(Jit.Inline)]
    void IVectorJob.Run<TL, TV>() => Exponentials<TL, TV>.ToProbabilities(llrs, count);
}
