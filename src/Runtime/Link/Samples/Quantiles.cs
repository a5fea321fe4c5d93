namespace MeraGen.Samples;

/// <summary>Typical magnitudes of samples, which neither outliers nor erasures move.</summary>
internal sealed class Quantiles
{
    /// <summary>Of more samples than this, about so many are judged.</summary>
    private const int Judged = 128;

    private readonly float[] magnitudes = new float[2 * Judged];

    /// <summary>The magnitude that a share of the finite ones above zero lie below, or 0 if there is none.</summary>
    public float Of(ReadOnlySpan<float> samples, double share)
    {
        // An odd step meets every bit of a modulation's symbols.
        int count = 0;
        for (int i = 0; i < samples.Length && count < magnitudes.Length; i += samples.Length / Judged | 1)
        {
            magnitudes[count] = Math.Abs(samples[i]);
            count += magnitudes[count] is > 0 and <= float.MaxValue ? 1 : 0;
        }

        Array.Sort(magnitudes, 0, count);
        return count == 0 ? 0 : magnitudes[(int)(share * count)];
    }
}
