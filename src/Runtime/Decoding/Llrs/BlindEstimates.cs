using System.Runtime.CompilerServices;

namespace MeraGen.Decoding.Llrs;

/// <summary>The powers of signal and noise in samples whose bits are not known, from their moments.</summary>
internal static class BlindEstimates
{
    /// <summary>Few samples can give an estimate of no signal or no noise, which would erase all bits or make them certain.</summary>
    private const double LeastSignal = 0.05;
    private const double LeastNoise = 1e-4;

    /// <summary>For amplitude a and variance v, the mean square is a² + v, and the mean fourth power a⁴ + 6a²v + 3v².</summary>
    [MethodImpl(Jit.Hot)]
    public static (double Amplitude, double Variance) OfBpsk(ReadOnlySpan<float> samples)
    {
        (double squares, double fourths, int count) = (0, 0, 0);
        foreach (float sample in samples)
        {
            double square = (double)sample * sample;
            if (square is > 0 and < double.PositiveInfinity)
            {
                (squares, fourths, count) = (squares + square, fourths + square * square, count + 1);
            }
        }

        double power = squares / count;
        return count == 0 ? (1, 1) : Split(power, (3 * power * power - fourths / count) / 2);
    }

    /// <summary>
    /// The variance is that of one tone's complex noise, n. With M tones, a symbol's energy has the mean E = a² + Mn, and the
    /// products of the energies of two different tones sum to (M − 1)(2En − Mn²) on average. That holds under fading too.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static (double Amplitude, double Variance) OfFsk(ReadOnlySpan<float> magnitudes, int tones)
    {
        (double energies, double products, int count) = (0, 0, 0);
        for (int first = 0; first < magnitudes.Length; first += tones)
        {
            (double energy, double pairs) = (0, 0);
            foreach (float magnitude in magnitudes.Slice(first, tones))
            {
                double square = (double)magnitude * magnitude;
                (energy, pairs) = (energy + square, pairs + 2 * energy * square);
            }

            if (energy is > 0 and < double.PositiveInfinity)
            {
                (energies, products, count) = (energies + energy, products + pairs, count + 1);
            }
        }

        double mean = energies / count;
        (double amplitude, double ofAllTones) = Split(mean, mean * mean - tones * products / count / (tones - 1));
        return count == 0 ? (1, 1) : (amplitude, ofAllTones / tones);
    }

    private static (double Amplitude, double Variance) Split(double power, double signalSquared)
    {
        double signal = Math.Max(LeastSignal * power, Math.Sqrt(Math.Max(0, signalSquared)));
        return (Math.Sqrt(signal), Math.Max(LeastNoise * power, power - signal));
    }
}
