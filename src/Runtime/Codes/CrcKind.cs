namespace MeraGen;

/// <summary>
/// The check that follows the message bits. A short one picks the best path of a list, and loses the fewest frames. It
/// is weak at detecting errors: with 4 or 6 bits and a long list, most wrong frames pass. To know when a frame is
/// wrong, take 16 bits or more.
/// </summary>
public enum CrcKind
{
    /// <summary>No check.</summary>
    None,

    /// <summary>CRC-8/ROHC. It passes one wrong path in 256.</summary>
    Crc8,

    /// <summary>CRC-16/MCRF4XX.</summary>
    Crc16,

    /// <summary>CRC-24/BLE.</summary>
    Crc24,

    /// <summary>CRC-32/JAMCRC.</summary>
    Crc32,

    /// <summary>
    /// x⁴ + x³ + 1. It picks the best path of a list, and is weak at detecting errors: it passes one wrong path in 16.
    /// </summary>
    Crc4,

    /// <summary>
    /// The polynomial of CRC-6/G-704. It picks the best path of a list, and is weak at detecting errors: it passes one
    /// wrong path in 64.
    /// </summary>
    Crc6,

    /// <summary>
    /// The 11-bit polynomial of 5G NR. It picks the best path of a list, and passes one wrong path in 2048.
    /// </summary>
    Crc11,
}
