using MeraGen;

namespace NoisyLink;

/// <summary>Adds seeded Gaussian noise to symbols of ±1, and counts those whose sign it flips.</summary>
internal sealed class GaussianChannel(double ebN0, double rate)
{
    private const float StepsPerUnit = 32;

    private readonly Random random = new(1);
    private readonly double sigma = Llr.NoiseSigma(ebN0, rate);

    public long Bits { get; private set; }

    public long WrongBits { get; private set; }

    public void Disturb(Span<float> symbols)
    {
        foreach (ref float symbol in symbols)
        {
            double noise =
                sigma * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
            WrongBits += symbol * (symbol + noise) < 0 ? 1 : 0;
            symbol += (float)noise;
        }

        Bits += symbols.Length;
    }

    /// <summary>What an 8-bit receiver would see. Max-log needs no estimate of the noise.</summary>
    public void Receive(Span<float> symbols, Span<sbyte> llrs)
    {
        Disturb(symbols);
        Llr.Quantize(symbols, llrs, StepsPerUnit);
    }
}
