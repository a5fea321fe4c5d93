namespace MeraGen;

/// <summary>
/// Spares a long list the frames that hold nothing but Gaussian noise. The <em>evenness</em> of LLRs is their squared
/// mean magnitude over their mean square, which is 2/π for that noise, and nearer to 1 for two levels. docs/codes.md
/// defines the rule, and its constants are measured.
/// </summary>
internal static class NoiseRule
{
    public const double EvennessOfNoise = 2 / Math.PI;

    /// <summary>
    /// Times 1/√N: how far the evenness of noise strays, and how far below its mean that of a signal.
    /// </summary>
    private const double NoiseSpread = 0.9;
    private const double SignalSpread = 0.65;

    /// <summary>
    /// How a path's correlation with noise follows the evenness, and how far it stays below the limit.
    /// </summary>
    private const double Slope = 0.42;
    private const double Shortfall = 0.011;

    /// <summary>How much more even than noise the weakest signal is that a code of this rate decodes.</summary>
    public static double ExcessOfSignal(double rate)
    {
        // A code needs about 1.3 times the SNR of capacity. The excess grows with the square of the signal's share.
        double snr = 1.3 * (Math.Pow(4, rate) - 1);
        double share = snr / (1 + snr);
        return 0.19 * share * share;
    }

    /// <summary>
    /// Judges a frame by the mean magnitude and the mean square of its LLRs, and by the cost of its cheapest path as a
    /// share of the sum of their magnitudes.
    /// </summary>
    public static bool IsHopeless(int n, int k, CrcKind crc, double magnitude, double square, double costShare)
    {
        double evenness = magnitude * magnitude / square;
        double excess = evenness - EvennessOfNoise;
        double unit = 1 / Math.Sqrt(n);
        bool looksLikeNoise =
            Math.Abs(excess) < NoiseSpread * unit && excess < ExcessOfSignal((double)k / n) - SignalSpread * unit;

        // Fading can make a signal look the same. But by rate and distortion, no path fits noise better than this
        // limit.
        double limit = Math.Sqrt(1 - Math.Pow(4, -(double)(k + Crc.Of(crc).Bits) / n));
        double correlation = Math.Sqrt(evenness) * (1 - 2 * costShare);
        return looksLikeNoise && correlation - Slope * excess < limit - Shortfall;
    }
}
