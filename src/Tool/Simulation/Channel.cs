using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using MeraGen.Tool.Results;

namespace MeraGen.Tool.Simulation;

/// <summary>A channel at one point. The code's rate turns Eb/N0 into noise.</summary>
internal sealed record Channel(ChannelKind Kind, double Point, double Rate, Modulation Modulation = default)
{
    /// <summary>Under fading, the power of the direct path over that of the others.</summary>
    public double KFactor { get; init; }

    public int BitsPerSymbol => Math.Max(1, 2 * (int)Modulation);

    /// <summary>The noise in each part of a symbol of unit energy.</summary>
    public double Sigma => Llr.NoiseSigma(Point, Rate * BitsPerSymbol);

    /// <summary>Only then do the figures below apply.</summary>
    public bool IsBinary => Channels.AreBinary(Kind, Modulation);

    /// <summary>The erasure probability of a channel with the same Bhattacharyya parameter.</summary>
    public double Bhattacharyya =>
        Kind switch
        {
            ChannelKind.Awgn => Math.Exp(-1 / (2 * Sigma * Sigma)),
            ChannelKind.Bsc => 2 * Math.Sqrt(Point * (1 - Point)),
            _ => Point,
        };

    public double Capacity =>
        Kind switch
        {
            ChannelKind.Awgn => 1 - MeanOverNoise(lost => lost),
            ChannelKind.Bsc => Point == 0 ? 1 : 1 + Point * Math.Log2(Point) + (1 - Point) * Math.Log2(1 - Point),
            _ => 1 - Point,
        };

    /// <summary>The variance, in bits squared, of the information that one output carries.</summary>
    public double Dispersion =>
        Kind switch
        {
            ChannelKind.Awgn => Math.Max(0, MeanOverNoise(lost => lost * lost) - Math.Pow(1 - Capacity, 2)),
            ChannelKind.Bsc => Point == 0 ? 0 : Point * (1 - Point) * Math.Pow(Math.Log2((1 - Point) / Point), 2),
            _ => Point * (1 - Point),
        };

    /// <summary>The point at which the capacity equals the rate, or null at rate 1 and under fading.</summary>
    public static double? Limit(ChannelKind kind, double rate)
    {
        (double low, double high) = kind switch
        {
            ChannelKind.Awgn => (-1.6, 15.0),
            ChannelKind.Bsc => (0.0, 0.5),
            _ => (0.0, 1.0),
        };
        return
            rate < 1
            && !Channels.Fades(kind)
            && Bisection.TryFindRoot(
                point => new Channel(kind, point, rate).Capacity - rate,
                low,
                high,
                1e-9,
                200,
                out double root
            )
            ? root
            : null;
    }

    public override string ToString() =>
        Kind switch
        {
            ChannelKind.Awgn => $"Gaussian noise at Eb/N0 = {Point} dB",
            ChannelKind.Rayleigh => $"Rayleigh fading at Eb/N0 = {Point} dB",
            ChannelKind.Rician => $"Rician fading with a K-factor of {KFactor} at Eb/N0 = {Point} dB",
            ChannelKind.Bsc => $"bit flips with probability {Point}",
            _ => $"erasures with probability {Point}",
        };

    /// <summary>The mean of a function of the bits that an output in Gaussian noise falls short of one.</summary>
    private double MeanOverNoise(Func<double, double> function)
    {
        double sigma = Sigma;
        return Integrate.GaussLegendre(z => Math.Exp(-z * z / 2) / Constants.Sqrt2Pi * function(Lost(z)), -10, 10, 256);

        double Lost(double z) => SoftPlus(-2 * (1 + sigma * z) / (sigma * sigma)) / Constants.Ln2;
    }

    private static double SoftPlus(double x) => Math.Max(x, 0) + Math.Log(1 + Math.Exp(-Math.Abs(x)));
}
