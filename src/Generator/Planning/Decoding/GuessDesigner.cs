namespace MeraGen.Generator.Planning.Decoding;

/// <summary>
/// The blocks of a decoder that guesses past frozen positions, and the frames that get it: those whose magnitudes have
/// a spread below <paramref name="SpreadLimit"/>, in 256ths.
/// </summary>
internal sealed record GuessDesign(List<Block> Blocks, byte SpreadLimit);

/// <summary>
/// Designs the decoders that guess. Risks are those of an erasure channel whose probability is e^−s, and s is called
/// its quality. The constants are measured in Gaussian noise.
/// </summary>
internal sealed class GuessDesigner(CodeDefinition code, CancellationToken cancellation)
{
    /// <summary>A shorter frame tells too little of its channel, and its decoder has too few steps to spare.</summary>
    private const int LeastN = 256;

    /// <summary>Qualities are taken from a ladder that doubles in so many rungs, from 1/16 on.</summary>
    private const double RungsPerOctave = 16;

    /// <summary>A useful code is safe within this many rungs of its capacity.</summary>
    private const int MostRungsFromCapacity = 32;

    /// <summary>The few guesses are chosen where the payload's erasure probabilities sum to this.</summary>
    private const double SafeRisk = 3e-3;

    /// <summary>The many are chosen for a channel that is this much better.</summary>
    private const int RungsToMany = 8;

    /// <summary>The Es/N0 from which a design pays, over its quality.</summary>
    private const double BreakEven = 0.725;

    /// <summary>The same for the Es/N0 at which a list works.</summary>
    private const double Working = 0.62;

    /// <summary>The standard deviation of a frame's spread, times the root of its length.</summary>
    private const double SpreadNoise = 0.38;

    private readonly Levels levels = new(code.Circuit, code.Size);
    private readonly Dictionary<int, Reliability> scored = [];
    private int? safeRung;

    /// <summary>
    /// Only SC under max-log decides runs at once, and a list under a short CRC does without SC. Without a list, only a
    /// batch of MERA guesses.
    /// </summary>
    public static bool Suits(CodeDefinition code) =>
        code.N >= LeastN
        && code.Metric == DecodingMetric.MaxLog
        && CostRange.SuitsBytes(code.N, code.K)
        && (code.ListSize > 1 ? ListStages.IsDecisive(code.Crc) : code.Circuit.IsMera);

    public GuessDesign? Few() => DesignAt(SafeRung, deviations: 1);

    public GuessDesign? Many() => DesignAt(SafeRung + RungsToMany, deviations: 2.5);

    private int SafeRung => safeRung ??= FindSafeRung();

    /// <summary>Rounding hides the last digit of the library's functions, which differs between platforms.</summary>
    private static double QualityAt(int rung) => (float)Math.Pow(2, rung / RungsPerOctave - 4);

    private static double ProbabilityAt(int rung) => (float)Math.Exp(-QualityAt(rung));

    /// <summary>The mean distance of the magnitudes from their mean, over that mean, for BPSK in Gaussian noise.</summary>
    private static double SpreadAt(double esN0)
    {
        double sigma = Math.Sqrt(0.5 / esN0);
        (double Magnitude, double Weight)[] samples =
        [
            .. from step in Enumerable.Range(-500, 1001)
            let noise = step / 100.0
            select (Math.Abs(1 + sigma * noise), Math.Exp(-noise * noise / 2)),
        ];
        double sum = samples.Sum(sample => sample.Magnitude * sample.Weight);
        double mean = sum / samples.Sum(sample => sample.Weight);
        return samples.Sum(sample => Math.Abs(sample.Magnitude - mean) * sample.Weight) / sum;
    }

    private int FindSafeRung()
    {
        double redundancy = 1 - (code.PayloadWires.Count - 0.5) / code.N;
        int tooRisky = 0;
        while (ProbabilityAt(tooRisky + 1) > redundancy)
        {
            tooRisky++;
        }

        for (int step = MostRungsFromCapacity / 2; step > 0; step /= 2)
        {
            Reliability trial = ReliabilityAt(tooRisky + step);
            double risk = code.PayloadWires.Sum(wire => trial.FailureProbability(wire - code.Punctured));
            tooRisky += risk > SafeRisk ? step : 0;
        }

        return tooRisky + 1;
    }

    /// <summary>
    /// In short frames and at low rates, the spread tells little. So its limit keeps some standard
    /// <paramref name="deviations"/> from the spread at which a list works.
    /// </summary>
    private GuessDesign? DesignAt(int rung, double deviations)
    {
        // An erased input is still right half of the time.
        Reliability reliability = ReliabilityAt(rung);
        List<Block>? blocks = BlockSplitter.Guessing(code, levels, wire =>
            reliability.FailureProbability(wire - code.Punctured) / 2
        );
        double spread = Math.Min(
            SpreadAt(BreakEven * QualityAt(rung)),
            SpreadAt(Working * QualityAt(SafeRung)) - deviations * SpreadNoise / Math.Sqrt(code.N)
        );
        return blocks is null ? null : new(blocks, (byte)Math.Round(spread * 256));
    }

    private Reliability ReliabilityAt(int rung) =>
        scored.TryGetValue(rung, out Reliability? known)
            ? known
            : scored[rung] = new(
                new ErasurePolarization(code.Family),
                code.N,
                code.Punctured,
                ProbabilityAt(rung),
                cancellation
            );
}
