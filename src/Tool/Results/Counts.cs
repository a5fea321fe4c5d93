namespace MeraGen.Tool.Results;

/// <summary>
/// Error counts, and their 95% confidence intervals. An undetected error is a wrong message that the decoder did not
/// flag.
/// </summary>
internal sealed record Counts(long Frames, long FrameErrors, long BitErrors, long BitErrorsSquared, long Undetected)
{
    private const double Z = 1.959963984540054;

    public static Counts None { get; } = new(0, 0, 0, 0, 0);

    /// <summary>
    /// The wrong results that are at least as likely as what was sent, which maximum likelihood would get wrong too.
    /// Null unless they were counted in all the frames.
    /// </summary>
    public long? MlErrors { get; init; }

    public double Fer => Frames == 0 ? 0 : (double)FrameErrors / Frames;

    /// <summary>Wilson's interval.</summary>
    public (double Low, double High) FerInterval
    {
        get
        {
            double centre = FrameErrors + Z * Z / 2;
            double spread = Z * Math.Sqrt(FrameErrors * (1 - Fer) + Z * Z / 4);
            return (
                FrameErrors == 0 ? 0 : (centre - spread) / (Frames + Z * Z),
                Math.Min(1, (centre + spread) / (Frames + Z * Z))
            );
        }
    }

    public static Counts operator +(Counts a, Counts b) =>
        checked(
            new Counts(
                a.Frames + b.Frames,
                a.FrameErrors + b.FrameErrors,
                a.BitErrors + b.BitErrors,
                a.BitErrorsSquared + b.BitErrorsSquared,
                a.Undetected + b.Undetected
            )
            {
                MlErrors = a.MlErrors + b.MlErrors,
            }
        );

    public double Ber(int k) => Frames == 0 ? 0 : (double)BitErrors / Frames / k;

    /// <summary>
    /// Bit errors come in bursts, so this is a normal interval on the logarithm, from the variance between frames.
    /// </summary>
    public (double Low, double High) BerInterval(int k)
    {
        if (BitErrors == 0)
        {
            return (0, FerInterval.High);
        }

        double relative = Math.Sqrt(Math.Max(0, BitErrorsSquared - (double)BitErrors * BitErrors / Frames)) / BitErrors;
        return (Ber(k) * Math.Exp(-Z * relative), Math.Min(1, Ber(k) * Math.Exp(Z * relative)));
    }
}
