namespace MeraGen;

/// <summary>
/// What to build a <see cref="CodeDefinition"/> from. The properties and their defaults are those of <c>[MeraCode]</c>.
/// </summary>
public sealed class CodeOptions
{
    /// <summary>Codeword bits, 2 to 1048576.</summary>
    public int N { get; set; }

    /// <summary>Message bits, not counting a CRC. Null means N/2, or what <see cref="Frozen"/> leaves.</summary>
    public int? K { get; set; }

    /// <summary>Whether gates wrap around the end of the circuit.</summary>
    public BoundaryMode Boundary { get; set; }

    /// <summary>The circuit.</summary>
    public CodeFamily Family { get; set; }

    /// <summary>The frozen positions, counted from 0, in any order. Null has them constructed.</summary>
    public IReadOnlyCollection<int>? Frozen { get; set; }

    /// <summary>How the frozen positions are chosen.</summary>
    public ConstructionMethod Construction { get; set; }

    /// <summary>
    /// The construction's erasure or flip probability. Null means the default rule, which a dry run does not have.
    /// </summary>
    public double? DesignProbability { get; set; }

    /// <summary>How the decoder weighs the inputs that it has not reached.</summary>
    public DecodingMetric Metric { get; set; }

    /// <summary>The check that is appended to each message.</summary>
    public CrcKind Crc { get; set; }

    /// <summary>The paths that the decoder keeps: a power of two up to 1024.</summary>
    public int ListSize { get; set; } = 1;

    /// <summary>Whether the message appears in the codeword.</summary>
    public bool Systematic { get; set; }

    /// <summary>The reliability order that <see cref="Frozen"/> was read from, if any.</summary>
    internal IReadOnlyList<int>? FrozenOrder { get; set; }
}
