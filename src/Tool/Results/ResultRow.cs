namespace MeraGen.Tool.Results;

internal enum DecoderKind
{
    /// <summary><c>DecodeBatch</c> on bytes: the fastest.</summary>
    Int8,

    /// <summary><c>DecodeBatch</c> on floats: the same results as the reference.</summary>
    Float,

    /// <summary>Maximum likelihood, for erasures.</summary>
    Ml,
}

/// <summary>What one curve measures.</summary>
internal sealed record Setup(CodeFamily Family, int N, int K, ChannelKind Channel)
{
    public Modulation Modulation { get; init; }

    /// <summary>Null unless the channel is Rician.</summary>
    public double? KFactor { get; init; }

    public bool IsBinary => Channels.AreBinary(Channel, Modulation);

    /// <summary>The first result format that can describe it.</summary>
    public int Format =>
        this switch
        {
            { Channel: ChannelKind.Rician } => 4,
            { MinConfidence: not null } or { ListSize: > ListStages.LongestShort } => 3,
            { IsBinary: false } => 2,
            _ => 1,
        };

    public BoundaryMode Boundary { get; init; }

    public DecodingMetric Metric { get; init; }

    public CrcKind Crc { get; init; }

    public int ListSize { get; init; } = 1;

    public bool Systematic { get; init; }

    public DecoderKind Decoder { get; init; }

    /// <summary>A frame with a lower confidence counts as a detected error.</summary>
    public double? MinConfidence { get; init; }

    /// <summary>"default", a method and its probability, or "frozen x" and the set in hex.</summary>
    public string Construction { get; init; } = "default";

    public string Fingerprint { get; init; } = "";
}

/// <summary>
/// The counts of one point. A file that this tool did not write may lack the seed, the shards and the limits.
/// </summary>
internal sealed record ResultRow(Setup Setup, double Point, Counts Counts)
{
    public long? Seed { get; init; }

    public ShardSet? Shards { get; init; }

    public Limits? Limits { get; init; }

    public double Ber => Counts.Ber(Setup.K);

    /// <summary>The first result format that can hold it.</summary>
    public int Format => Counts.MlErrors is null ? Setup.Format : 4;

    public bool IsSameRunAs(ResultRow other) => Setup == other.Setup && Seed == other.Seed && Point == other.Point;
}
