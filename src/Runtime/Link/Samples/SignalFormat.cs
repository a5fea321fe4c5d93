namespace MeraGen;

/// <summary>How coded bits are stored in a stream. In each soft format, the high side means 0.</summary>
public enum SignalFormat
{
    /// <summary>Eight hard bits in each byte.</summary>
    Bits,

    /// <summary>One LLR in each little-endian 32-bit float. Encoding writes ±1.</summary>
#pragma warning disable CA1720 // These are the names that SDR tools use.
    Float32,

    /// <summary>One LLR in each signed byte. Encoding writes ±127.</summary>
    Int8,

    /// <summary>One hard bit in the lowest bit of each byte.</summary>
    Unpacked,

    /// <summary>One LLR in each unsigned byte, with 128 for zero. Encoding writes 255 and 1.</summary>
    UInt8,

    /// <summary>BPSK on the real part of each pair of little-endian 32-bit floats. Encoding writes ±1 and 0.</summary>
    Complex64,

    /// <summary>One LLR in each little-endian signed 16-bit integer. Encoding writes ±32767.</summary>
    Int16,

    /// <summary>One LLR in each little-endian 64-bit float. Encoding writes ±1.</summary>
    Float64,
#pragma warning restore CA1720
}
