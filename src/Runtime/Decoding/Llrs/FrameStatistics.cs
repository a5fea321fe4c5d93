using System.Runtime.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Llrs;

/// <summary>What the choice of a decoder needs to know about a frame of floats or signed bytes.</summary>
internal static unsafe class FrameStatistics<TInput>
    where TInput : struct, IInput
{
    private const int Infinity = 0xFF << 23;

    [MethodImpl(Jit.Hot)]
    public static bool IsConstant(void* llrs, int n)
    {
        for (int i = 1; i < n; i++)
        {
            if (ValueOf(llrs, i) != ValueOf(llrs, 0))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Jit.Hot)]
    public static bool HasErasure(void* llrs, int n) =>
        default(TInput).IsBytes
            ? new ReadOnlySpan<byte>(llrs, n).IndexOf((byte)0) >= 0
            : Loops<float>.Largest(new ZeroAsNaN((float*)llrs), n) > Infinity;

    /// <summary>
    /// Infinity counts as the channel value that stands for it. The order of the sum is fixed, so that every processor
    /// rounds alike.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static double MeanMagnitude(void* llrs, int n)
    {
        if (default(TInput).IsBytes)
        {
            return (double)ByteSurvey.Of((sbyte*)llrs, n, level: 0).Sum / n;
        }

        double even = 0;
        double odd = n % 2 == 0 ? 0 : Magnitude((int*)llrs + n - 1);
        for (int i = 0; i + 1 < n; i += 2)
        {
            even += Magnitude((int*)llrs + i);
            odd += Magnitude((int*)llrs + i + 1);
        }

        return (even + odd) / n;
    }

    [MethodImpl(Jit.Inline)]
    private static float Magnitude(int* llr)
    {
        int bits = *llr & int.MaxValue;
        if (bits >= Infinity)
        {
            bits = bits == Infinity ? ChannelValues.Certain : 0;
        }

        return *(float*)&bits;
    }

    [MethodImpl(Jit.Inline)]
    private static float ValueOf(void* llrs, int i) =>
        default(TInput).IsBytes ? ((sbyte*)llrs)[i]
        : float.IsNaN(((float*)llrs)[i]) ? 0
        : ((float*)llrs)[i];

    /// <summary>Magnitudes in which both kinds of erasure are larger than infinity.</summary>
    private readonly struct ZeroAsNaN(float* llrs) : IValues
    {
        [MethodImpl(Jit.Inline)]
        TV IValues.At<TL, TV>(nint index)
        {
            TL lanes = default;
            TV allButSign = lanes.Splat(int.MaxValue);
            TV magnitude = lanes.And(lanes.Load((long)(llrs + index)), allButSign);
            return lanes.Parity(magnitude, lanes.And(lanes.Same(magnitude, default), allButSign));
        }
    }
}
