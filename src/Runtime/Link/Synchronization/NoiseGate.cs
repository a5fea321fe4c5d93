namespace MeraGen.Synchronization;

/// <summary>What the search spends on some offsets.</summary>
internal enum Effort
{
    None,
    OnlySC,
    Lists,
}

/// <summary>
/// Gives up on offsets before any decoding, where their samples are steady Gaussian noise. The squared mean magnitude
/// over the mean square is 2/π for that, and nearer to 1 for two levels. Fading can make a signal look the same, so SC
/// still runs for a few blocks after any change of power, and after that for one block in each cycle.
/// </summary>
/// <param name="code">The code, which sets the weakest signal worth finding.</param>
/// <param name="blockBits">The offsets among which a long message has the start of a block.</param>
/// <param name="cycleBlocks">The blocks of a cycle.</param>
internal sealed class NoiseGate(CodeDefinition code, int blockBits, int cycleBlocks)
{
    private const double EvennessOfNoise = 2 / Math.PI;

    /// <summary>That ratio's standard deviation in noise is this over the root of the number of samples.</summary>
    private const double Spread = 0.3;

    /// <summary>Enough to pass the block that a slip has damaged, and try the next few.</summary>
    private const int BlocksAfterChange = 4;

    private readonly bool canTell = CanTell(code);
    private double steadyPower;
    private long steadySince;
    private long expected;

    /// <summary>
    /// Judges so many offsets from <paramref name="position"/> on, by all the samples that they reach.
    /// </summary>
    public Effort Judge(long position, int offsets, SearchWindow window)
    {
        double power = window.Power;
        double unit = 1 / Math.Sqrt(window.Samples.Length);

        // Two measurements of one power differ by 2 units, as a standard deviation.
        bool isSteady = position <= expected && Math.Abs(power - steadyPower) < 8 * unit * steadyPower;
        if (!isSteady)
        {
            (steadyPower, steadySince) = (power, position);
        }

        expected = position + offsets;
        if (power == 0)
        {
            return Effort.None;
        }

        double deviations = Math.Abs(window.Evenness - EvennessOfNoise) / (Spread * unit);
        return (canTell ? deviations : double.PositiveInfinity) switch
        {
            < 2 when !IsWatched(position) && !IsWatched(expected - 1) => Effort.None,
            < 3 => Effort.OnlySC,
            _ => Effort.Lists,
        };
    }

    /// <summary>Whether the weakest signal that a code decodes lies five standard deviations from noise.</summary>
    private static bool CanTell(CodeDefinition code)
    {
        // A code needs about 1.3 times the SNR of capacity. The ratio grows with the square of the signal's share.
        double snr = 1.3 * (Math.Pow(4, (double)code.K / code.N) - 1);
        double share = snr / (1 + snr);
        return 0.19 * share * share > 5 * Spread / Math.Sqrt(code.N);
    }

    private bool IsWatched(long offset)
    {
        long block = (offset - steadySince) / blockBits;
        return block < BlocksAfterChange || block % cycleBlocks == 0;
    }
}
