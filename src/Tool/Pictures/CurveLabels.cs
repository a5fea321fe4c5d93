using MeraGen.Tool.Results;

namespace MeraGen.Tool.Pictures;

internal static class CurveLabels
{
    public static string Of(CodeFamily family) => family == CodeFamily.Mera ? "MERA" : "Polar";

    public static string CircuitOf(CodeDefinition code) =>
        Of(code.Family) + (code.Circuit.IsMera ? ", " + Names.Of(code.Boundary) : "");

    /// <summary>The code, and each option that is not the default.</summary>
    public static string Full(Setup setup) => Without(setup, []);

    /// <summary>The options that every one of the curves has.</summary>
    public static string[] Common(IEnumerable<Setup> setups) =>
        setups.Select(setup => Options(setup).ToArray()).Aggregate((a, b) => [.. a.Intersect(b)]);

    public static string Without(Setup setup, string[] common) =>
        string.Join(", ", Options(setup).Except(common).Prepend($"{Of(setup.Family)} ({setup.N}, {setup.K})"));

    private static IEnumerable<string> Options(Setup setup) =>
        new[]
        {
            setup.Modulation switch
            {
                Modulation.Bpsk => null,
                Modulation.Qpsk => "QPSK",
                _ => $"{1 << 2 * (int)setup.Modulation}-QAM",
            },
            setup.KFactor is { } factor ? $"K-factor {factor}" : null,
            setup.Boundary == default ? null : "periodic",
            setup.Crc == default ? null : $"CRC-{Crc.Of(setup.Crc).Bits}",
            setup.ListSize == 1 ? null : $"list {setup.ListSize}",
            setup.MinConfidence is { } least ? $"confidence {least}" : null,
            setup.Systematic ? "systematic" : null,
            setup switch
            {
                { Decoder: DecoderKind.Ml } => "ML",
                { Metric: DecodingMetric.Exact } => "exact",
                { Decoder: DecoderKind.Float, MinConfidence: null } => "float",
                _ => null,
            },
            setup.Construction.Split(' ')[0] switch
            {
                "default" => null,
                "frozen" => "set " + string.Concat(setup.Fingerprint.Skip(1).Take(6)),
                _ => setup.Construction,
            },
        }.OfType<string>();
}
