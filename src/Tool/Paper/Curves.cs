using MeraGen.Tool.Results;

namespace MeraGen.Tool.Paper;

/// <summary>Readings from a curve that runs from noisy to quiet.</summary>
internal static class Curves
{
    /// <summary>
    /// The point where the frame error rate falls through a value, interpolated in its logarithm. NaN if it does not.
    /// </summary>
    public static double Crossing(this ResultRow[] curve, double rate)
    {
        foreach ((ResultRow above, ResultRow below) in curve.Zip(curve.Skip(1)))
        {
            if (above.Counts.Fer > rate && below.Counts.Fer <= rate)
            {
                // A point without errors counts as half an error.
                double lower = Math.Max(below.Counts.Fer, 0.5 / below.Counts.Frames);
                double share = Math.Log(above.Counts.Fer / rate) / Math.Log(above.Counts.Fer / lower);
                return above.Point + (below.Point - above.Point) * share;
            }
        }

        return double.NaN;
    }

    /// <summary>
    /// The share of a failed frame's message bits that are wrong, where the code works but errors are still plenty.
    /// </summary>
    public static double WrongShare(this IEnumerable<ResultRow> rows)
    {
        ResultRow[] working = [.. rows.Where(row => row.Counts.Fer is > 0 and < 0.5)];
        return working.Sum(row => (double)row.Counts.BitErrors / row.Setup.K)
            / working.Sum(row => row.Counts.FrameErrors);
    }
}
