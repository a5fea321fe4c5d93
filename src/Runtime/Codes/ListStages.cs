using System.Runtime.CompilerServices;

namespace MeraGen;

/// <summary>How a list grows, and when a frame may leave it early. docs/decoding.md defines both.</summary>
internal static class ListStages
{
    public const int Most = 6;

    /// <summary>A list of more paths is a <em>long</em> one.</summary>
    public const int LongestShort = 32;

    /// <summary>
    /// A wrong path passes a shorter check so often that stopping at the first pass would lose frames.
    /// </summary>
    private const int DecisiveBits = 16;

    /// <summary>
    /// A frame may leave once no dropped path has odds above e to the minus this against its result. Measured: a lower
    /// bound loses frames that a full list gets.
    /// </summary>
    public const double SafeNats = 10;

    /// <summary>What each frozen or CRC bit that a path has yet to meet takes off its odds: ln 2.</summary>
    public const double NatsPerCheck = 0.6931471805599453;

    /// <summary>Whether a path that passes the check ends decoding. Otherwise the dropped paths count too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsDecisive(CrcKind crc) => Crc.Of(crc).Bits >= DecisiveBits;

    /// <summary>The paths of the stage after one: 1, 2, 8, 32, a quarter of a long list, and all of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int After(int paths, int listSize)
    {
        if (paths < LongestShort)
        {
            return Math.Min(paths == 1 ? 2 : 4 * paths, listSize);
        }

        return paths < listSize / 4 ? listSize / 4 : listSize;
    }

    /// <summary>
    /// The size of a nat in a frame's LLRs. They may have any scale, but their true mean magnitude, where a code starts
    /// to work, follows from its rate. On a better channel this is more than a true nat, so fewer frames leave too
    /// soon.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Nat(double meanMagnitude, int n, int k)
    {
        double rate = (double)k / n;
        return meanMagnitude / (2 * Math.Sqrt(rate) + 3.2 * rate);
    }
}
