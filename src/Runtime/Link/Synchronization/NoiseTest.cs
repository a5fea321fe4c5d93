using System.Runtime.CompilerServices;

namespace MeraGen.Synchronization;

/// <summary>
/// Tells plain Gaussian noise, on which no list need be spent, from a signal. The squared mean magnitude over the mean
/// square is 2/π for noise, and nearer to 1 for two levels.
/// </summary>
internal static class NoiseTest
{
    /// <summary>That ratio's standard deviation in noise is this over the root of the number of samples.</summary>
    private const double Spread = 0.3;

    /// <summary>Whether the weakest signal that a code decodes lies five standard deviations from noise.</summary>
    public static bool CanTell(CodeDefinition code)
    {
        // A code needs about 1.3 times the SNR of capacity. The ratio grows with the square of the signal's share.
        double snr = 1.3 * (Math.Pow(4, (double)code.K / code.N) - 1);
        double share = snr / (1 + snr);
        return 0.19 * share * share > 5 * Spread / Math.Sqrt(code.N);
    }

    [MethodImpl(Jit.Hot)]
    public static bool IsNoise(ReadOnlySpan<float> samples)
    {
        double magnitudes = 0;
        double squares = 0;
        foreach (double sample in samples)
        {
            magnitudes += Math.Abs(sample);
            squares += sample * sample;
        }

        double ratio = magnitudes * magnitudes / (squares * samples.Length);
        return Math.Abs(ratio - 2 / Math.PI) < 2 * Spread / Math.Sqrt(samples.Length);
    }
}
