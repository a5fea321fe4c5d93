namespace MeraGen.Benchmarks;

internal enum Method
{
    BatchOfBytes,
    BatchOfFloats,
    OneOfFloats,
    OneOfBytes,

    /// <summary>Single frames of bytes without an error. The peer takes as long as for noisy ones.</summary>
    Clean,

    /// <summary>Single frames of bytes that are too noisy for any stage, so that each takes the whole list.</summary>
    WholeList,
    Encode,

    /// <summary>The whole chain of <c>meragen simulate</c>: messages, encoding, noise, decoding and counting.</summary>
    Simulate,
}

/// <summary>Codes that are timed at the same noise, in turns with their peers.</summary>
internal sealed record Scenario(string Group, double EbN0, Method[] Methods, params CodeOptions[] Codes)
{
    /// <summary>The groups that are also drawn.</summary>
    public const string Picture = "picture";
    public const string ShortPicture = "short";

    private static readonly Method[] Main = [Method.BatchOfBytes, Method.OneOfBytes];
    private static readonly Method[] Batches = [Method.BatchOfBytes, Method.BatchOfFloats];

    /// <summary>The file of the LDPC code that is the peer, in place of the polar code.</summary>
    public string? LdpcMatrix { get; private init; }

    /// <summary>The peer's longest list.</summary>
    public int PeerListSize { get; private init; } = int.MaxValue;

    /// <summary>Whether each method is also timed on a <see cref="RuntimeCodec"/>, in the same turns.</summary>
    public bool HasRuntimeCodec { get; private init; }

    /// <summary>False where errors are too rare to count.</summary>
    public bool CountsErrors { get; private init; } = true;

    public static Scenario[] All { get; } =
    [
        new(
            Picture,
            2,
            [Method.BatchOfBytes],
            [
                .. from family in Enum.GetValues<CodeFamily>()
                from size in (int[])[1, 2, 8, 32]
                select Listed(size, family: family),
            ]
        ),
        new(
            "main",
            2.5,
            [.. Batches, Method.OneOfBytes, Method.Clean, Method.Encode, Method.Simulate],
            BothFamilies(1024, 512)
        ),
        new("sizes", 3, Main, new CodeOptions { N = 256 }),
        new("sizes", 1.75, Main, new CodeOptions { N = 8192 }),
        new("options", 2.5, [Method.Encode], new CodeOptions { N = 1024, Systematic = true }),
        new("options", 2.5, [Method.OneOfFloats], new CodeOptions { N = 1024, Metric = DecodingMetric.Exact }),
        new("lists", 1.5, [Method.BatchOfBytes, Method.WholeList], Listed(8), Listed(32)),
        new("lists", 2, [Method.BatchOfFloats], Listed(8)),
        new("lists", 2, [Method.OneOfBytes], Listed(8), Listed(32)),
        new("lists", 4, Main, Listed(8)) { CountsErrors = false },
        new("more-lists", 2, [Method.BatchOfBytes], new CodeOptions { N = 1024, ListSize = 8 }),
        new("more-lists", 3.5, [Method.BatchOfBytes], Listed(8, n: 128)),
        new("more-lists", 1.25, [Method.BatchOfBytes], Listed(8, n: 8192)),
        AtRunTime(2, [Method.OneOfBytes, Method.OneOfFloats, Method.WholeList, Method.BatchOfBytes], Listed(32)),
        AtRunTime(2.5, [Method.OneOfBytes], BothFamilies(1024, 512)),
        new("long-lists", 1.5, [Method.BatchOfBytes], Listed(1024)) { PeerListSize = 32 },
        new("long-lists", 2, [Method.BatchOfBytes], Listed(1024)) { PeerListSize = 32 },
        new(
            ShortPicture,
            2.5,
            [Method.BatchOfBytes],
            [
                .. from size in (int[])[1, 8, 32] select HalfRate(128, CrcKind.Crc4, size),
                .. from size in (int[])[1, 8, 32, 1024] select HalfRate(128, CrcKind.Crc16, size),
            ]
        ),
        AgainstLdpc("CCSDS_64_128.alist", 2.5, HalfRate(128, CrcKind.Crc4, 32)) with
        {
            Group = ShortPicture,
        },
        AgainstLdpc("WIMAX_288_576.alist", 1.5, HalfRate(576, CrcKind.Crc16, 32)),
        AgainstLdpc("WIMAX_288_576.alist", 2.5, HalfRate(576, CrcKind.Crc16, 1), HalfRate(576, CrcKind.Crc16, 32)),
        AgainstLdpc("CCSDS_64_128.alist", 3.5, HalfRate(128, CrcKind.Crc16, 32), HalfRate(128, CrcKind.Crc4, 32)),
    ];

    private static Scenario AtRunTime(double ebN0, Method[] methods, params CodeOptions[] codes) =>
        new("runtime", ebN0, methods, codes) { HasRuntimeCodec = true, CountsErrors = false };

    private static Scenario AgainstLdpc(string matrix, double ebN0, params CodeOptions[] codes) =>
        new("ldpc", ebN0, [Method.BatchOfBytes], codes) { LdpcMatrix = matrix };

    private static CodeOptions HalfRate(int n, CrcKind crc, int listSize) =>
        new()
        {
            N = n,
            K = n / 2,
            Crc = crc,
            ListSize = listSize,
        };

    private static CodeOptions[] BothFamilies(int n, int k) =>
        [
            new() { N = n, K = k },
            new()
            {
                N = n,
                K = k,
                Family = CodeFamily.Polar,
            },
        ];

    private static CodeOptions Listed(int size, int n = 1024, CodeFamily family = CodeFamily.Mera) =>
        new()
        {
            N = n,
            K = n / 2 - 16,
            Crc = CrcKind.Crc16,
            ListSize = size,
            Family = family,
        };
}
