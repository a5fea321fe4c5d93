using System.Runtime.CompilerServices;

namespace MeraGen.Samples;

/// <summary>
/// Takes out an offset of both levels, as a mistuned FM receiver gives one. Whitened bits average to zero, so the
/// offset is the mean. It is measured for each stretch of samples, and follows a line from one to the next.
/// </summary>
internal sealed class LevelOffset
{
    private const int Stretch = 512;

    /// <summary>In medians of the magnitude: how far one sample may pull the mean.</summary>
    private const float Reach = 3;

    /// <summary>So many zeros in a row are a gap in the signal. Fewer can be the lower level.</summary>
    private const int ShortestGap = 32;

    private readonly Quantiles quantiles = new();
    private float[] means = [];

    /// <summary>Returns false, with the samples as they were, if chance explains their means.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryRemove(Span<float> samples)
    {
        int count = Math.Max(1, samples.Length / Stretch);
        means = means.Length < count ? new float[count] : means;
        float limit = Reach * quantiles.Of(samples, 0.5);
        double chiSquare = 0;
        for (int index = 0; index < count; index++)
        {
            int start = (int)((long)samples.Length * index / count);
            int end = (int)((long)samples.Length * (index + 1) / count);
            (means[index], double score) = Measure(samples.Slice(start, end - start), limit);
            chiSquare += score;
        }

        bool hasOffset = chiSquare > count + 4 * Math.Sqrt(2 * count);
        if (hasOffset)
        {
            Subtract(samples, count);
        }

        return hasOffset;
    }

    /// <summary>The place of the first sample from <paramref name="start"/> on that lies in no gap.</summary>
    [MethodImpl(Jit.Inline)]
    private static int PastGap(ReadOnlySpan<float> samples, int start)
    {
        int end = start;
        while (end < samples.Length && samples[end] == 0)
        {
            end++;
        }

        return end - start >= ShortestGap ? end : start;
    }

    /// <summary>The mean, and the square of how many standard errors it lies from zero.</summary>
    [MethodImpl(Jit.Hot)]
    private static (float Mean, double Score) Measure(ReadOnlySpan<float> samples, float limit)
    {
        double sum = 0;
        double squares = 0;
        int count = 0;
        for (int i = PastGap(samples, 0); i < samples.Length; i = PastGap(samples, i + 1))
        {
            if (!float.IsNaN(samples[i]))
            {
                double value = Math.Abs(samples[i]) < limit ? samples[i] : Math.Sign(samples[i]) * limit;
                (sum, squares, count) = (sum + value, squares + value * value, count + 1);
            }
        }

        return squares > 0 ? ((float)(sum / count), sum * sum / squares) : default;
    }

    [MethodImpl(Jit.Hot)]
    private void Subtract(Span<float> samples, int count)
    {
        for (int i = PastGap(samples, 0); i < samples.Length; i = PastGap(samples, i + 1))
        {
            // Each mean holds at the middle of its stretch.
            float place = (float)((i + 0.5) * count / samples.Length - 0.5);
            int before = Math.Max(0, Math.Min((int)place, count - 2));
            int after = Math.Min(before + 1, count - 1);
            samples[i] -= means[before] + (place - before) * (means[after] - means[before]);
        }
    }
}
