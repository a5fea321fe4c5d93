using System.Runtime.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Llrs;

/// <summary>
/// Scales each frame down so that 8-bit costs saturate only at odds that never decide anything: about e^-35 where the
/// code starts to work. The true size of an LLR at that point follows from the rate, so the frame's own scale does not
/// matter.
/// </summary>
internal static unsafe class ByteScaling
{
    public const int One = 256;

    /// <summary>
    /// Below a rate of 1/16 a decision sums so many weak LLRs that 8 bits cannot hold both it and them.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static bool Suits(int n, int k) => 16 * k >= n;

    /// <summary>
    /// In 256ths. An odd factor almost never puts a product half way, where rounding up would favour zeros.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static int FactorFor(sbyte* llrs, int n, int k)
    {
        Totals magnitudes = Magnitudes(llrs, n);
        (uint sum, uint largest) = (magnitudes.Sum, magnitudes.Largest);

        // With hard decisions every error costs in full, which would put a floor under long codes. They also lose
        // nothing to rounding.
        bool isCoarse = largest * n < 2 * sum;
        uint wanted = (uint)(4 * n + (isCoarse ? 14 : 36) * k);
        int factor = sum <= wanted ? One : (int)(wanted * One / sum) | 1;

        // Two costs of 128 would wrap, and this factor changes no other magnitude.
        return largest > sbyte.MaxValue ? Math.Min(factor, One - 1) : factor;
    }

    [MethodImpl(Jit.Inline)]
    public static void Scale(sbyte* llrs, int count, int factor, sbyte* values)
    {
        if (factor == One)
        {
            Loops<byte>.Write(new Unscaled(llrs), count, (byte*)values);
        }
        else
        {
            Loops<byte>.Write(new Scaled(llrs, factor), count, (byte*)values);
        }
    }

    [MethodImpl(Jit.Hot)]
    public static Totals Magnitudes(sbyte* llrs, int n) => Loops<byte>.Measure(new Unsigned(llrs), n);

    private readonly struct Unscaled(sbyte* llrs) : IValues
    {
        [MethodImpl(Jit.Inline)]
        TV IValues.At<TL, TV>(nint index) => default(TL).Load((long)(llrs + index));
    }

    private readonly struct Scaled(sbyte* llrs, int factor) : IValues
    {
        [MethodImpl(Jit.Inline)]
        TV IValues.At<TL, TV>(nint index) => default(TL).Scale(default(TL).Load((long)(llrs + index)), factor);
    }

    private readonly struct Unsigned(sbyte* llrs) : IValues
    {
        [MethodImpl(Jit.Inline)]
        TV IValues.At<TL, TV>(nint index) => default(TL).Magnitude(default(TL).Load((long)(llrs + index)));
    }
}
