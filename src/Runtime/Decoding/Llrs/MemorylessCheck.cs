using System.Runtime.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Llrs;

/// <summary>
/// Tells whether a frame could have come from a channel without memory. Bursts, fades and the bit levels of a
/// modulation change which positions are critical. They all make magnitudes more alike at one of the circuit's strides
/// than at another.
/// </summary>
internal static unsafe class MemorylessCheck
{
    /// <summary>Times 1/√N, how much the strides may differ. Frames of Gaussian noise seldom differ by more.</summary>
    private const double Tolerance = 3.5;

    [MethodImpl(Jit.Hot)]
    public static bool Passes(sbyte* llrs, int n)
    {
        double least = double.MaxValue;
        double greatest = 0;
        for (int stride = 1; 2 * stride <= n; stride *= 2)
        {
            double difference =
                (double)Loops<byte>.Measure(new Differences(llrs, llrs + stride), n - stride).Sum / (n - stride);
            (least, greatest) = (Math.Min(least, difference), Math.Max(greatest, difference));
        }

        return (greatest - least) * Math.Sqrt(n) <= Tolerance * greatest;
    }

    /// <summary>How far apart the magnitudes of two runs are.</summary>
    private readonly struct Differences(sbyte* first, sbyte* second) : IValues
    {
        [MethodImpl(Jit.Inline)]
        TV IValues.At<TL, TV>(nint index)
        {
            TL lanes = default;
            TV one = lanes.Magnitude(lanes.Load((long)(first + index)));
            TV other = lanes.Magnitude(lanes.Load((long)(second + index)));
            return lanes.Magnitude(lanes.Normalize(one, other));
        }
    }
}
