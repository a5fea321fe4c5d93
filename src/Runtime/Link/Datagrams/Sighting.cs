using System.Runtime.CompilerServices;

namespace MeraGen.Datagrams;

/// <summary>A place in the signal where a burst may start, until it is decoded or forgotten.</summary>
internal sealed class Sighting(SampleHistory history, long start, bool isInverted, Candidate best)
{
    /// <summary>Its samples, upright, once they have left the history or have had another copy's added.</summary>
    private float[]? own;

    public long Start => start;

    public bool IsInverted => isInverted;

    /// <summary>Its likeliest header.</summary>
    public Candidate Best { get; private set; } = best;

    /// <summary>Whether it lies right where the burst before it ended, in a signal without markers.</summary>
    public bool IsExpected { get; init; }

    /// <summary>Whether the burst before it was decoded, or its own header is clear enough to bear that place out.</summary>
    public bool IsSurelyExpected { get; init; }

    public int Copies { get; private set; } = 1;

    /// <summary>How many of its copies have been counted as failed bursts.</summary>
    public int Failures { get; set; }

    /// <summary>Writes its first samples, upright. Those that have not come are erased.</summary>
    [MethodImpl(Jit.Hot)]
    public void CopyTo(Span<float> samples)
    {
        ReadOnlySpan<float> source = own is null ? history.From(start) : own;
        int count = Math.Min(source.Length, samples.Length);
        float sign = own is null && isInverted ? -1 : 1;
        for (int index = 0; index < count; index++)
        {
            samples[index] = sign * source[index];
        }

        samples.Slice(count).Clear();
    }

    /// <summary>Keeps so many samples, since the history is about to drop them.</summary>
    public void Detach(int count)
    {
        if (own is null)
        {
            float[] samples = new float[count];
            CopyTo(samples);
            own = samples;
        }
    }

    /// <summary>Stands for an earlier copy too from now on, with the sum of their samples.</summary>
    public void Absorb(Sighting earlier, ReadOnlySpan<float> sum, Candidate header)
    {
        own = sum.ToArray();
        Best = header;
        Copies += earlier.Copies;
    }
}
