using System.Runtime.CompilerServices;

namespace MeraGen.Samples;

/// <summary>
/// Finds the runs of samples that are far louder than the rest, as interference is. A decoder would trust them most.
/// </summary>
internal sealed class LoudBursts
{
    /// <summary>In medians of the magnitude: a sample counts for a burst above the first, and at most the second.</summary>
    private const float Loud = 1.7f;
    private const float Loudest = 5;

    /// <summary>What the samples of a burst must add up to beyond <see cref="Loud"/>.</summary>
    private const float LeastExcess = 12;

    private readonly Quantiles quantiles = new();

    /// <summary>Returns whether there was a burst. With <paramref name="onlyNoise"/>, it spares two levels.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryErase(Span<float> samples, bool onlyNoise = false)
    {
        float median = quantiles.Of(samples, 0.5);
        bool hasBurst = false;
        (int start, int end, float excess, float peak) = (0, 0, 0, 0);
        for (int i = 0; i < samples.Length && median > 0; i++)
        {
            float size = Math.Abs(samples[i]) / median;
            excess +=
                (
                    size < Loudest ? size
                    : size > 0 ? Loudest
                    : 0
                ) - Loud;
            (end, peak) = excess > peak ? (i + 1, excess) : (end, peak);

            // A burst ends where the sum peaked, once that has fallen by more than a lull within a burst makes it.
            if (excess <= 0 || excess < peak - LeastExcess || i == samples.Length - 1)
            {
                if (peak > LeastExcess && !(onlyNoise && HasTwoLevels(samples.Slice(start, end - start))))
                {
                    samples.Slice(start, end - start).Clear();
                    hasBurst = true;
                }

                (start, excess, peak) = (i + 1, 0, 0);
            }
        }

        return hasBurst;
    }

    /// <summary>The squared mean magnitude over the mean square is 2/π for noise, and 1 for two levels.</summary>
    private static bool HasTwoLevels(ReadOnlySpan<float> burst)
    {
        double magnitudes = 0;
        double squares = 0;
        foreach (double sample in burst)
        {
            (magnitudes, squares) = (magnitudes + Math.Abs(sample), squares + sample * sample);
        }

        return magnitudes * magnitudes > 0.75 * burst.Length * squares;
    }
}
