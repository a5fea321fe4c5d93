namespace MeraGen.Synchronization;

/// <summary>
/// Finds where a burst of one block fills the window that slides over the signal. The window gains strong samples until
/// then, and loses them afterwards, so the balance of those peaks within a few samples of the burst's start.
/// </summary>
internal sealed class BurstEdges(int windowSamples)
{
    /// <summary>A balance that grows by less than this for each sample is chance.</summary>
    private const float LeastSlope = 0.07f;

    /// <summary>How far the balance must fall before its peak counts as passed.</summary>
    private const float LeastFall = 8;

    private readonly float leastRise = Math.Min(20, windowSamples / 10f);
    private long nextOffset = -1;
    private float rise;
    private float fall;
    private long peak;

    /// <summary>
    /// Takes the next offset, with the sample that the window left behind and its newest. Returns the offset of a peak
    /// that has now been passed.
    /// </summary>
    public long? Slide(long offset, float left, float entered)
    {
        rise = offset == nextOffset ? rise : 0;
        nextOffset = offset + 1;

        // From −1 to 1, so that neither the scale nor an outlier matters.
        float gain = (Math.Abs(entered) - Math.Abs(left)) / (Math.Abs(entered) + Math.Abs(left));
        gain = float.IsNaN(gain) ? 0 : gain;
        if (rise < leastRise)
        {
            rise = Math.Max(0, rise + gain - LeastSlope);
            (fall, peak) = (0, offset);
            return null;
        }

        fall = Math.Max(0, fall - gain);
        peak = fall == 0 ? offset : peak;
        if (fall < LeastFall)
        {
            return null;
        }

        rise = 0;
        return peak;
    }
}
