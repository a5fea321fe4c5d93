namespace MeraGen;

/// <summary>How coded bits are stored in a stream.</summary>
public enum SignalFormat
{
    /// <summary>Eight hard bits in each byte.</summary>
    Bits,

    /// <summary>One LLR in each little-endian 32-bit float. Encoding writes ±1.</summary>
#pragma warning disable CA1720 // These are the names that SDR tools use.
    Float32,

    /// <summary>One LLR in each signed byte. Encoding writes ±127.</summary>
    Int8,
#pragma warning restore CA1720
}

/// <summary>How a <see cref="MessageCodec"/> puts frames on the wire. Both ends must agree.</summary>
public sealed class MessageOptions
{
    /// <summary>The frames, 1 to 1024, whose bits take turns on the wire, so that a burst of errors is shared between them.</summary>
    public int Interleave { get; set; } = 1;

    /// <summary>Whether <see cref="SignalFormat.Bits"/> are packed most significant first. The message's own bytes are not affected.</summary>
    public bool MsbFirst { get; set; }

    /// <summary>Whether a positive soft value means 1, not 0. With <see cref="SignalFormat.Bits"/>, every bit is inverted.</summary>
    public bool InvertSign { get; set; }
}
