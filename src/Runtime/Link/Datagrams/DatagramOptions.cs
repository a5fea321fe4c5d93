namespace MeraGen;

/// <summary>How a <see cref="DatagramCodec"/> sends and decodes. All but the list must be equal at both ends.</summary>
public sealed class DatagramOptions
{
    /// <summary>The check on each payload, which cannot be <see cref="CrcKind.None"/>. The default is CRC-16.</summary>
    public CrcKind Crc { get; set; } = CrcKind.Crc16;

    /// <summary>
    /// The most paths that the decoder keeps: a power of two up to 1024, and 32 by default. A body of over 1 kB gets at
    /// most 512, and one of over 2 kB at most 256.
    /// </summary>
    public int ListSize { get; set; } = 32;

    /// <summary>
    /// Whether each burst starts with 8 bytes by which a <see cref="DatagramReceiver"/> finds it. A radio with a sync word
    /// of its own needs none.
    /// </summary>
    public bool Marker { get; set; }

    /// <summary>Whether the bits of a burst are packed most significant first. The payload's bytes are not affected.</summary>
    public bool MsbFirst { get; set; }
}
