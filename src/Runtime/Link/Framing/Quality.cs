namespace MeraGen.Framing;

/// <summary>
/// Sums over decoded frames: the bits that were corrected, and the shares of each frame's power that are signal and
/// noise.
/// </summary>
internal readonly struct Quality(long correctedBits, double signal, double noise)
{
    /// <summary>Below this, the noise is that of rounding.</summary>
    private const double LeastNoise = 1e-5;

    public long CorrectedBits => correctedBits;

    /// <summary>A real sample has half of the noise density N0.</summary>
    public double? EsN0Db =>
        signal switch
        {
            not > 0 => null,
            _ when noise < LeastNoise * signal => double.PositiveInfinity,
            _ => 10 * Math.Log10(signal / (2 * noise)),
        };

    private double Signal => signal;

    private double Noise => noise;

    public static Quality operator +(Quality a, Quality b) =>
        new(a.CorrectedBits + b.CorrectedBits, a.Signal + b.Signal, a.Noise + b.Noise);
}
