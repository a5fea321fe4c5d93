using System.Runtime.CompilerServices;

namespace MeraGen;

/// <summary>How a list grows, and when a frame may leave it early. docs/codes.md defines both.</summary>
internal static class ListStages
{
    public const int Most = 4;

    /// <summary>
    /// A wrong path passes a shorter check so often that stopping at the first pass would lose frames.
    /// </summary>
    private const int DecisiveBits = 16;

    /// <summary>
    /// In nats, less a half for each bit of the check. Measured: 6 loses up to 3% more frames than a full list, and
    /// this none.
    /// </summary>
    private const double SafeMargin = 8;

    /// <summary>Whether a path that passes the check ends decoding. Otherwise it also needs a margin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsDecisive(CrcKind crc) => Crc.Of(crc).Bits >= DecisiveBits;

    /// <summary>The paths of the stage after one: 1, 2, 8, 32.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int After(int paths, int listSize) => Math.Min(paths == 1 ? 2 : 4 * paths, listSize);

    /// <summary>The margin that a result must exceed, in units of the frame's mean magnitude.</summary>
    public static double MarginNeeded(CrcKind crc, int n, int k)
    {
        // LLRs may have any scale. Their true mean magnitude, where a code starts to work, follows from its rate.
        double rate = (double)k / n;
        double trueMagnitude = 2 * Math.Sqrt(rate) + 3.2 * rate;
        return (SafeMargin - 0.5 * Crc.Of(crc).Bits) / trueMagnitude;
    }
}
