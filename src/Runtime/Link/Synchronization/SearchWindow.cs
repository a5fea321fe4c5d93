using System.Runtime.CompilerServices;
using MeraGen.Samples;

namespace MeraGen.Synchronization;

/// <summary>
/// The samples that a search judges and scans together. A scan gets no second try, so a level offset or a burst of
/// noise is taken out beforehand, if it is beyond doubt.
/// </summary>
internal sealed class SearchWindow(SampleBuffer buffer, bool isWhitened)
{
    /// <summary>The standard errors that the mean must lie from zero.</summary>
    private const double ClearOffset = 4;

    /// <summary>Only a few samples with most of the power bring the evenness below this.</summary>
    private const double Spiky = 0.4;

    private readonly LevelOffset offset = new();
    private readonly LoudBursts bursts = new();
    private float[] samples = [];
    private int count;
    private double mean;

    public ReadOnlySpan<float> Samples => samples.AsSpan(0, count);

    /// <summary>The mean square.</summary>
    public double Power { get; private set; }

    /// <summary>The squared mean magnitude over the power: 2/π for Gaussian noise, and up to 1 for two levels.</summary>
    public double Evenness { get; private set; }

    public void Load(long start, int length)
    {
        samples = samples.Length < length ? new float[length] : samples;
        count = length;
        Span<float> values = samples.AsSpan(0, count);
        buffer.CopyTo(start, values);
        Measure();
        if (!buffer.Format.IsSoft)
        {
            return;
        }

        if (Evenness < Spiky && bursts.TryErase(values, onlyNoise: true))
        {
            Measure();
        }

        if (isWhitened && mean * mean * count > ClearOffset * ClearOffset * Power && offset.TryRemove(values))
        {
            Measure();
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Measure()
    {
        double sum = 0;
        double magnitudes = 0;
        double squares = 0;
        foreach (double sample in Samples)
        {
            sum += sample;
            magnitudes += Math.Abs(sample);
            squares += sample * sample;
        }

        (mean, Power, Evenness) = (sum / count, squares / count, magnitudes * magnitudes / (count * squares));
    }
}
