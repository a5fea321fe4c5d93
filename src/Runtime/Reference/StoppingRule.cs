namespace MeraGen.Reference;

/// <summary>The stages of a list, and when a frame leaves them, as docs/decoding.md defines both.</summary>
internal sealed class StoppingRule(CodeDefinition code, double[] llrs)
{
    private const int DecisiveBits = 16;
    private const double SafeNats = 10;

    private static readonly int[] ShortStages = [1, 2, 8, 32];

    private readonly double[] magnitudes = Array.ConvertAll(llrs, Math.Abs);

    /// <summary>The paths of each stage that the frame may reach.</summary>
    public IEnumerable<int> Stages
    {
        get
        {
            int[] earlier = code.ListSize / 4 > 32 ? [.. ShortStages, code.ListSize / 4] : ShortStages;
            bool isConstant = code.Crc != CrcKind.None && Array.TrueForAll(llrs, llr => llr == llrs[0]);
            return isConstant ? [1] : earlier.Where(paths => paths < code.ListSize).Append(code.ListSize);
        }
    }

    /// <summary>Whether a result that has passed the CRC needs no longer list.</summary>
    public bool Accepts(Survivor result, List<DroppedPath> dropped)
    {
        double rate = (double)code.K / code.N;
        double nat = magnitudes.Average() / (2 * Math.Sqrt(rate) + 3.2 * rate);
        return Crc.Of(code.Crc).Bits >= DecisiveBits
            || (
                dropped.TrueForAll(path => path.Cost + path.Checks * Math.Log(2) * nat - result.Cost > SafeNats * nat)
                && (dropped.TrueForAll(path => path.Margin > SafeNats * nat) || !HasFade())
            );
    }

    public bool HasFade()
    {
        int n = code.N;
        double mean = magnitudes.Average();
        double roughness =
            Enumerable.Range(1, n - 1).Sum(i => Math.Abs(magnitudes[i] - magnitudes[i - 1])) / (n * mean);
        IEnumerable<int> lengths = Enumerable.Range(2, 7).Select(power => 1 << power).Where(length => length <= n / 2);
        IEnumerable<IEnumerable<int>> runs =
            from length in lengths
            from start in Enumerable.Range(0, n - length + 1)
            select Enumerable.Range(start, length);
        IEnumerable<IEnumerable<int>> combs =
            from step in (int[])[2, 4, 8]
            from start in Enumerable.Range(0, step)
            select Enumerable.Range(0, Math.Min(n & -8, 256) / step).Select(tooth => start + tooth * step);
        return runs.Concat(combs).Any(part => IsWeak([.. part.Select(i => magnitudes[i])]));

        bool IsWeak(double[] part)
        {
            double deviations = 0.16 * (7 + Circuit.Layers(n) - Circuit.Layers(part.Length));
            double root = 1 - deviations * roughness / Math.Sqrt(part.Length);
            return part.Length >= 4 && part.Average() < Math.Min(0.8, root * root * root) * mean;
        }
    }
}
