using System.Runtime.CompilerServices;

namespace MeraGen.Decoding.Llrs;

/// <summary>The LLRs of non-coherent FSK, in which a tone of magnitude r has the likelihood I₀(2ar/n).</summary>
internal static class FskSymbols
{
    /// <summary>Writes as many of a symbol's bits as there is room for, from the top bit of its tone's number on.</summary>
    [MethodImpl(Jit.Hot)]
    public static void ToLlrs(ReadOnlySpan<float> magnitudes, double gain, Span<float> llrs)
    {
        Span<double> likelihoods = stackalloc double[magnitudes.Length];
        for (int tone = 0; tone < magnitudes.Length; tone++)
        {
            likelihoods[tone] = LogBessel(gain * Math.Abs(magnitudes[tone]));
        }

        for (int bit = 0, mask = magnitudes.Length / 2; mask > 0 && bit < llrs.Length; bit++, mask /= 2)
        {
            llrs[bit] = (float)(LogSum(likelihoods, mask, 0) - LogSum(likelihoods, mask, mask));
        }
    }

    /// <summary>ln I₀, within 10⁻³: by its power series, or by the asymptotic one where that converges too slowly.</summary>
    private static double LogBessel(double x)
    {
        if (!(x < 8))
        {
            return double.IsInfinity(x)
                ? x
                : x - Math.Log(2 * Math.PI * x) / 2 + Math.Log(1 + (1 + 9 / (16 * x)) / (8 * x));
        }

        double sum = 1;
        for ((double term, int k) = (1, 1); term > 1e-6 * sum; k++)
        {
            term *= x * x / (4 * k * k);
            sum += term;
        }

        return Math.Log(sum);
    }

    /// <summary>Sums the likelihoods of the tones whose number has a value under a mask.</summary>
    private static double LogSum(ReadOnlySpan<double> logs, int mask, int value)
    {
        double largest = double.NegativeInfinity;
        for (int tone = 0; tone < logs.Length; tone++)
        {
            largest = (tone & mask) == value ? Math.Max(largest, logs[tone]) : largest;
        }

        double sum = 0;
        for (int tone = 0; tone < logs.Length; tone++)
        {
            sum += (tone & mask) == value ? Math.Exp(logs[tone] - largest) : 0;
        }

        return double.IsInfinity(largest) ? largest : largest + Math.Log(sum);
    }
}
