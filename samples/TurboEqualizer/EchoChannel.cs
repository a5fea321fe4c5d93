namespace TurboEqualizer;

/// <summary>BPSK with an echo one symbol later, in Gaussian noise. A known 0 goes before and after each frame.</summary>
internal sealed class EchoChannel(double sigma, Random random)
{
    /// <summary>The two paths are equally strong, which is the worst case, and have unit energy together.</summary>
    private static readonly double Gain = Math.Sqrt(0.5);

    /// <summary>Returns one sample more than there are bits.</summary>
    public double[] Send(int[] bits) =>
        [.. bits.Prepend(0).Zip(bits.Append(0), (before, bit) => Level(before, bit) + sigma * Gaussian())];

    /// <summary>
    /// The BCJR algorithm, whose state is the previous bit. It returns what the samples and the other bits' priors say
    /// of each bit, which is its extrinsic LLR.
    /// </summary>
    public double[] Equalize(double[] samples, double[] priors)
    {
        // With two states, each direction's belief is a single LLR.
        double[] extrinsic = new double[priors.Length];
        (double forward, double backward) = (double.PositiveInfinity, double.PositiveInfinity);
        for (int first = 0, last = priors.Length - 1; last >= 0; first++, last--)
        {
            (forward, backward) = (Across(samples[first], forward), Across(samples[last + 1], backward));
            extrinsic[first] += forward;
            extrinsic[last] += backward;
            (forward, backward) = (forward + priors[first], backward + priors[last]);
        }

        return extrinsic;
    }

    private static double Level(int before, int bit) => Gain * (2 - 2 * before - 2 * bit);

    private static double LogOfSum(double a, double b) => Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));

    /// <summary>The LLR of one of a sample's two bits, given that of the other.</summary>
    private double Across(double sample, double other)
    {
        return LogLikelihood(bit: 0) - LogLikelihood(bit: 1);

        double LogLikelihood(int bit) => LogOfSum(Fit(Level(0, bit)), Fit(Level(1, bit)) - other);

        double Fit(double level) => -(sample - level) * (sample - level) / (2 * sigma * sigma);
    }

    private double Gaussian() =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
}
