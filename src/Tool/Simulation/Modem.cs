using MeraGen.Tool.Results;

namespace MeraGen.Tool.Simulation;

/// <summary>
/// Sends codewords as symbols of unit energy through Gaussian noise, each perhaps with a fade of its own that the
/// receiver knows. Where a symbol holds several bits, they are scrambled as in message format 2.
/// </summary>
internal sealed class Modem(Channel channel, int n)
{
    /// <summary>Normal deviates come in pairs of vectors.</summary>
    private const int Deviates = 32;

    private readonly bool isFaded = Channels.Fades(channel.Kind);

    /// <summary>The direct path, and what scales its power and that of two normal deviates to a mean of 1.</summary>
    private readonly float direct = (float)Math.Sqrt(2 * channel.KFactor);
    private readonly float meanPower = (float)(2 * (channel.KFactor + 1));

    private readonly Scrambler scrambler = new(n);
    private readonly byte[] scrambled = new byte[(n + 7) / 8];
    private readonly float[] parts = new float[PartsOf(channel, n)];
    private readonly float[] noise = new float[RoundUp(PartsOf(channel, n))];
    private readonly float[] fades = new float[RoundUp(2 * SymbolsOf(channel, n))];
    private readonly float[] received = new float[n];

    public void Send(ReadOnlySpan<byte> codeword, Span<float> llrs, ref RandomLanes random)
    {
        int bits = channel.BitsPerSymbol;
        if (bits == 1)
        {
            for (int i = 0; i < n; i++)
            {
                parts[i] = 1 - 2 * PackedBits.Bit(codeword, i);
            }

            Disturb(partsPerSymbol: 1, ref random);
            Llr.FromBpsk(parts, channel.Sigma, llrs);
            Weigh(llrs);
            return;
        }

        scrambler.Scramble(codeword, scrambled);
        Llr.ToQam(scrambled, bits, parts);
        Disturb(partsPerSymbol: 2, ref random);
        Llr.FromQam(parts, bits, channel.Sigma, received);
        Weigh(received);
        scrambler.Unscramble(received, llrs);
    }

    private static int SymbolsOf(Channel channel, int n) => (n + channel.BitsPerSymbol - 1) / channel.BitsPerSymbol;

    private static int PartsOf(Channel channel, int n) => channel.BitsPerSymbol == 1 ? n : 2 * SymbolsOf(channel, n);

    private static int RoundUp(int count) => (count + Deviates - 1) / Deviates * Deviates;

    /// <summary>The receiver divides by the fade, which leaves the symbol as it was and the noise stronger.</summary>
    private void Disturb(int partsPerSymbol, ref RandomLanes random)
    {
        random.FillGaussian(noise);
        if (isFaded)
        {
            random.FillGaussian(fades);
        }

        float sigma = (float)channel.Sigma;
        for (int i = 0; i < parts.Length; i++)
        {
            parts[i] += noise[i] * sigma / MathF.Sqrt(PowerOf(i / partsPerSymbol));
        }
    }

    private void Weigh(Span<float> llrs)
    {
        int bits = channel.BitsPerSymbol;
        for (int i = 0; i < llrs.Length; i++)
        {
            llrs[i] *= PowerOf(i / bits);
        }
    }

    private float PowerOf(int symbol)
    {
        (float real, float imaginary) = (direct + fades[2 * symbol], fades[2 * symbol + 1]);
        return isFaded ? (real * real + imaginary * imaginary) / meanPower : 1;
    }
}
