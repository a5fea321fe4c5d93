namespace MeraGen.Synchronization;

/// <summary>
/// Picks the offsets that deserve a list. Where SC fails on a true frame, its wrong result still costs less than those
/// at the offsets just before, which see nearly the same samples out of step.
/// </summary>
internal sealed class CheapOffsets
{
    /// <summary>The offsets that the running mean and variance reach back over.</summary>
    private const int Memory = 32;

    private const int LeastSeen = 16;

    /// <summary>In standard deviations below the mean. About one offset in a hundred is so cheap by chance.</summary>
    private const float Threshold = 2.4f;

    private float mean;
    private float variance;
    private int seen;

    /// <summary>Takes the cost at the next offset, and says whether it stands out.</summary>
    public bool IsCheap(float cost)
    {
        float saving = mean - cost;
        bool isCheap = seen >= LeastSeen && saving > 0 && saving * saving > Threshold * Threshold * variance;
        seen = Math.Min(seen + 1, Memory);
        mean -= saving / seen;
        variance += (saving * (mean - cost) - variance) / seen;
        return isCheap;
    }
}
