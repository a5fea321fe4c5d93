using System.Runtime.CompilerServices;

namespace MeraGen.Datagrams;

/// <summary>How a receiver weighs samples against the bits that it takes them for, and against each other.</summary>
internal static class Evidence
{
    /// <summary>Gaussian noise never reaches this many times the mean magnitude, and fading seldom.</summary>
    private const float MostOfMean = 8;

    /// <summary>
    /// The nats by which known bits explain the samples better than random signs would, at the best scale. Whatever the
    /// magnitudes, random signs reach t with a probability of about e^−t at most.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static double For(ReadOnlySpan<float> samples, ReadOnlySpan<byte> bits)
    {
        // The gain for Gaussian noise is too low under fading, and too high for hard decisions.
        double gain = 4 * Match.Of(samples, bits).Gain;
        double best = 0;
        for (int tries = 0; tries < 8; tries++, gain /= 2)
        {
            double nats = 0;
            for (int index = 0; index < 8 * bits.Length; index++)
            {
                double llr = gain * samples[index] * (1 - 2 * PackedBits.Bit(bits, index));
                nats += ListStages.NatsPerCheck + Math.Min(llr, 0) - Math.Log(1 + Math.Exp(-Math.Abs(llr)));
            }

            if (nats <= best && best > 0)
            {
                break;
            }

            best = Math.Max(best, nats);
        }

        return best;
    }

    /// <summary>The same for a decoded burst, less what choosing the best of all bursts would gain on noise.</summary>
    public static double ForBurst(ReadOnlySpan<float> samples, ReadOnlySpan<byte> burst, Header header) =>
        For(samples, burst)
        - 8 * header.PayloadBytes * ListStages.NatsPerCheck
        - Math.Log(Header.Rates * (BodyCodec.MostPayloadBytes + 1));

    /// <summary>The correlation of two stretches, in standard deviations of that of unrelated ones.</summary>
    [MethodImpl(Jit.Hot)]
    public static double Likeness(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        (double sum, double energy, double otherEnergy) = (0, 0, 0);
        for (int index = 0; index < a.Length; index++)
        {
            sum += (double)a[index] * b[index];
            energy += (double)a[index] * a[index];
            otherEnergy += (double)b[index] * b[index];
        }

        return sum == 0 ? 0 : sum / Math.Sqrt(energy * otherEnergy / a.Length);
    }

    /// <summary>The factor that gives samples a mean square of 1, or 0 for silence.</summary>
    public static double ToUnitPower(ReadOnlySpan<float> samples)
    {
        double squares = 0;
        foreach (float sample in samples)
        {
            squares += (double)sample * sample;
        }

        return squares > 0 ? Math.Sqrt(samples.Length / squares) : 0;
    }

    /// <summary>Sets <paramref name="sum"/> to its own samples and those of another, each times a gain.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Add(Span<float> sum, double gain, ReadOnlySpan<float> other, double otherGain)
    {
        for (int index = 0; index < sum.Length; index++)
        {
            sum[index] = (float)(gain * sum[index] + otherGain * other[index]);
        }
    }

    /// <summary>Clips impulses, of which one could outweigh all that the code knows.</summary>
    [MethodImpl(Jit.Hot)]
    public static void LimitImpulses(Span<float> samples)
    {
        // An impulse raises the mean that it is judged by, so the limit is found again until it holds.
        for (bool hasClipped = true; hasClipped; )
        {
            (double sum, int count, float largest) = (0, 0, 0);
            foreach (float sample in samples)
            {
                (sum, count, largest) = (
                    sum + Math.Abs(sample),
                    count + (sample == 0 ? 0 : 1),
                    Math.Max(largest, Math.Abs(sample))
                );
            }

            float limit = (float)(MostOfMean * sum / count);
            hasClipped = largest > 2 * limit;
            for (int index = 0; largest > limit && index < samples.Length; index++)
            {
                samples[index] = Math.Max(-limit, Math.Min(samples[index], limit));
            }
        }
    }
}
