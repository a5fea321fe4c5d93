namespace MeraGen.Tool.Results;

internal enum ChannelKind
{
    /// <summary>Gaussian noise. A point is Eb/N0 in dB.</summary>
    Awgn,

    /// <summary>Flipped bits. A point is a probability.</summary>
    Bsc,

    /// <summary>Erased bits. A point is a probability.</summary>
    Bec,

    /// <summary>
    /// Gaussian noise, after a fade for each symbol that the receiver knows. A point is the mean Eb/N0 in dB.
    /// </summary>
    Rayleigh,

    /// <summary>The same with a direct path, whose power over that of the others is the K-factor.</summary>
    Rician,
}

internal enum Modulation
{
    Bpsk,
    Qpsk,
    Qam16,
    Qam64,
    Qam256,
}

/// <summary>What results and simulations agree on about each kind of channel.</summary>
internal static class Channels
{
    public const double LargestKFactor = 1e6;

    private const double WidestEbN0 = 100;

    /// <summary>Whether bits are disturbed alike and one by one.</summary>
    public static bool AreBinary(ChannelKind kind, Modulation modulation) =>
        !Fades(kind) && modulation == Modulation.Bpsk;

    public static bool Fades(ChannelKind kind) => kind is ChannelKind.Rayleigh or ChannelKind.Rician;

    public static bool HasSymbols(ChannelKind kind) => kind == ChannelKind.Awgn || Fades(kind);

    /// <summary>What is wrong with a point, or null.</summary>
    public static string? Refuse(ChannelKind kind, double point) =>
        kind switch
        {
            _ when HasSymbols(kind) && Math.Abs(point) > WidestEbN0 =>
                $"{point} is not an Eb/N0 from -{WidestEbN0} to {WidestEbN0} dB",
            ChannelKind.Bsc when point is < 0 or > 0.5 => $"{point} is not a flip probability from 0 to 0.5",
            ChannelKind.Bec when point is < 0 or > 1 => $"{point} is not an erasure probability from 0 to 1",
            _ => null,
        };
}
