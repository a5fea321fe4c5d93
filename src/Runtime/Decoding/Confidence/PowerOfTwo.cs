using System.Numerics;
using System.Runtime.CompilerServices;

namespace MeraGen.Decoding.Confidence;

/// <summary>Powers of two to about four digits, which every processor and runtime computes alike.</summary>
internal static class PowerOfTwo
{
    public const float BitsPerNat = 1.442695f;

    /// <summary>Exponents are kept within this, so that a long sum of powers stays finite.</summary>
    public const float Widest = 100;

    /// <summary>Adding 1.5 × 2^23 leaves the nearest integer in the low bits.</summary>
    private const float Rounder = 12582912f;

    private const float Linear = 0.69328293f;
    private const float Square = 0.24221098f;
    private const float Cube = 0.05500893f;

    /// <summary>Below the range, it is 0.</summary>
    [MethodImpl(Jit.Inline)]
    public static float Of(float exponent)
    {
        if (!(exponent > -Widest))
        {
            return 0;
        }

        exponent = exponent < Widest ? exponent : Widest;
        int whole = (int)(exponent + (Widest + 0.5f)) - (int)Widest;
        float rest = exponent - whole;
        int bits = whole + 127 << 23;
        return (1 + rest * (Linear + rest * (Square + rest * Cube))) * Unsafe.As<int, float>(ref bits);
    }

    /// <summary>For exponents within the range.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<float> Of(Vector<float> exponents)
    {
        Vector<int> whole = Round(exponents);
        Vector<float> rest = exponents - Vector.ConvertToSingle(whole);
        Vector<float> series = new Vector<float>(Linear) + rest * (new Vector<float>(Square) + rest * Cube);
        return (Vector<float>.One + rest * series) * Vector.AsVectorSingle((whole + new Vector<int>(127)) * (1 << 23));
    }

    [MethodImpl(Jit.Inline)]
    public static Vector<int> Round(Vector<float> values) =>
        Vector.AsVectorInt32(values + new Vector<float>(Rounder)) - Vector.AsVectorInt32(new Vector<float>(Rounder));
}
