namespace MeraGen;

/// <summary>How a <see cref="MessageCodec"/> puts frames on the wire, and finds them there.</summary>
public sealed class MessageOptions
{
    internal const int MostInterleaved = 1024;
    internal const int MostHeld = 1 << 30;

    /// <summary>
    /// The message format, 1 or 2, equal at both ends. Take 2 for a new link: its bits are whitened and suit any
    /// modulation, its packets name their message, and it has <see cref="Repair"/>.
    /// </summary>
    public int Version { get; set; } = 1;

    /// <summary>
    /// The frames, 1 to 1024, whose bits take turns on the wire, so that a burst of errors is shared between them.
    /// Equal at both ends.
    /// </summary>
    public int Interleave { get; set; } = 1;

    /// <summary>
    /// Whether <see cref="SignalFormat.Bits"/> are packed most significant first. The message's own bytes are not
    /// affected.
    /// </summary>
    public bool MsbFirst { get; set; }

    /// <summary>Whether a positive soft value means 1, not 0. Hard bits are inverted.</summary>
    public bool InvertSign { get; set; }

    /// <summary>
    /// For a sender in format 2: the repair packets to add, in percent of the data packets, 0 or from 1 to 100. The
    /// receiver learns of them from the signal.
    /// </summary>
    public double Repair { get; set; }

    /// <summary>
    /// For a receiver: find the frames and their sign anywhere in the signal, and again after a slip. Otherwise it must
    /// start at a frame.
    /// </summary>
    public bool Search { get; set; }

    /// <summary>
    /// For a receiver in format 2: how many bytes, up to 1 GiB, may wait behind a gap or behind another message. The
    /// default is 16 MiB. Lower it for a live stream that should go on at once after a loss.
    /// </summary>
    public int HoldBytes { get; set; } = 16 << 20;

    /// <summary>
    /// For a receiver: a whole message that comes again at once is delivered again. Otherwise it is only counted, in
    /// <see cref="MessageReport.Repeats"/>.
    /// </summary>
    public bool KeepRepeats { get; set; }

    /// <summary>What is wrong with these options, or null.</summary>
    internal FormattableString? Fault =>
        this switch
        {
            { Version: not (1 or 2) } => $"Version is {Version}; set it to 1 or 2.",
            { Interleave: < 1 or > MostInterleaved } =>
                $"Interleave is {Interleave}; set it from 1 to {MostInterleaved} frames.",
            { Repair: not (0 or (>= 1 and <= 100)) } =>
                $"Repair is {Repair}; set it to a percentage from 1 to 100, or to 0 for none.",
            { Repair: > 0, Version: 1 } => $"Repair needs format 2; set Version to 2 at both ends.",
            { HoldBytes: < 0 or > MostHeld } => $"HoldBytes is {HoldBytes}; set it from 0 to {MostHeld}.",
            _ => (FormattableString?)null,
        };

    internal MessageOptions Copy() => (MessageOptions)MemberwiseClone();
}
