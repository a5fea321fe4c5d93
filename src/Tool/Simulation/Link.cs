using MeraGen.Tool.Codecs;
using MeraGen.Tool.Results;

namespace MeraGen.Tool.Simulation;

/// <summary>A code, compiled, with the decoder that a simulation measures.</summary>
internal sealed record Link(ICodec Codec, DecoderKind Decoder, string Construction)
{
    public ErasureDecoder? MaximumLikelihood { get; } = Decoder == DecoderKind.Ml ? new(Codec.Definition) : null;

    public Modulation Modulation { get; init; }

    public double? MinConfidence { get; init; }

    public double? KFactor { get; init; }

    public bool CountsMlErrors { get; init; }

    /// <summary>The counts before the first frame.</summary>
    public Counts NoCounts => Counts.None with { MlErrors = CountsMlErrors ? 0 : null };

    public CodeDefinition Code => Codec.Definition;

    public static Link Compile(CodeOptions options, DecoderKind? decoder, CancellationToken cancellation) =>
        Compile(options, decoder, CodecCache.None, cancellation);

    public static Link Compile(
        CodeOptions options,
        DecoderKind? decoder,
        CodecCache cache,
        CancellationToken cancellation
    )
    {
        ICodec codec = cache.Get(options, cancellation);
        CodeDefinition code = codec.Definition;
        string construction = options switch
        {
            { Frozen: not null } => "frozen x" + Convert.ToHexStringLower(code.PackFrozen()),
            { DesignProbability: { } probability } => $"{Names.Of(options.Construction)} {probability}",
            _ => "default",
        };
        DecoderKind usual = code.Metric == DecodingMetric.Exact ? DecoderKind.Float : DecoderKind.Int8;
        return new(codec, decoder ?? usual, construction);
    }

    public Setup SetupOn(ChannelKind channel) =>
        new(Code.Family, Code.N, Code.K, channel)
        {
            Modulation = Modulation,
            KFactor = KFactor,
            Boundary = Code.Boundary,
            Metric = Code.Metric,
            Crc = Code.Crc,
            ListSize = Code.ListSize,
            Systematic = Code.Systematic,
            Decoder = Decoder,
            MinConfidence = MinConfidence,
            Construction = Construction,
            Fingerprint = $"x{Code.Fingerprint:x16}",
        };
}
