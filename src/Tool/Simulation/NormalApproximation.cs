using MathNet.Numerics.Distributions;
using MeraGen.Tool.Results;

namespace MeraGen.Tool.Simulation;

/// <summary>
/// Polyanskiy, Poor and Verdú's estimate of the least frame error rate that any code of a given size can have.
/// </summary>
internal static class NormalApproximation
{
    public static double FrameErrorRate(ChannelKind kind, double point, int n, int k)
    {
        Channel channel = new(kind, point, (double)k / n);

        // The erasure channel has no logarithmic term.
        double spareBits = n * channel.Capacity - k + (kind == ChannelKind.Bec ? 0 : Math.Log2(n) / 2);
        double deviation = Math.Sqrt(n * channel.Dispersion);
        if (deviation > 0)
        {
            return Normal.CDF(0, 1, -spareBits / deviation);
        }

        return spareBits >= 0 ? 0 : 1;
    }
}
