namespace MeraGen;

/// <summary>
/// Declares a code. The compiler adds its encoder and decoder to the partial type that carries this attribute.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class MeraCodeAttribute : Attribute
{
    /// <summary>
    /// Codeword bits, 2 to 32768. Required. A length that is not a power of two is cut from the next one.
    /// </summary>
    public int N { get; set; }

    /// <summary>Message bits, not counting a CRC. The default is N/2, or what the frozen positions leave.</summary>
    public int K { get; set; }

    /// <summary>Whether gates wrap around the end of the circuit. The default is open.</summary>
    public BoundaryMode Boundary { get; set; }

    /// <summary>The circuit. The default is branching MERA.</summary>
    public CodeFamily Family { get; set; }

    /// <summary>The frozen positions, counted from 0, in any order. They are constructed if left out.</summary>
    public int[]? Frozen { get; set; }

    /// <summary>
    /// An <c>AdditionalFiles</c> item that lists the frozen positions, or holds a reliability order in AFF3CT's
    /// <c>.pc</c> format.
    /// </summary>
    public string? FrozenFile { get; set; }

    /// <summary>How the frozen positions are chosen. The default is the exact erasure calculation.</summary>
    public ConstructionMethod Construction { get; set; }

    /// <summary>
    /// The construction's erasure or flip probability. Required for a dry run; otherwise it follows from N and K.
    /// </summary>
    public double DesignProbability { get; set; }

    /// <summary>How the decoder weighs the inputs that it has not reached. The default is max-log.</summary>
    public DecodingMetric Metric { get; set; }

    /// <summary>
    /// The check that is appended to each message. It adds <c>TryDecode</c> and <c>TryDecodeBatch</c>.
    /// </summary>
    public CrcKind Crc { get; set; }

    /// <summary>
    /// The paths that the decoder keeps: a power of two up to 1024. With a CRC, only frames that fail with SC use the
    /// list.
    /// </summary>
    public int ListSize { get; set; } = 1;

    /// <summary>Whether the message appears in the codeword, at <c>MessagePositions</c>.</summary>
    public bool Systematic { get; set; }
}
