using System.Numerics;
using System.Runtime.CompilerServices;

namespace MeraGen.Decoding.Confidence;

/// <summary>Floats that are not negative, which order as their bits do.</summary>
internal static class Magnitudes
{
    private const int Infinity = 0xFF << 23;

    /// <summary>Limits them, and turns NaN, which is an erasure, into 0.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<float> AtMost(Vector<float> magnitudes, float most)
    {
        Vector<int> bits = Vector.AsVectorInt32(magnitudes) & new Vector<int>(int.MaxValue);
        Vector<int> limited = Vector.Min(bits, Vector.AsVectorInt32(new Vector<float>(most)));
        return Vector.AsVectorSingle(Vector.AndNot(limited, Vector.GreaterThan(bits, new(Infinity))));
    }
}
