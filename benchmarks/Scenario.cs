namespace MeraGen.Benchmarks;

internal enum Method
{
    BatchOfBytes,
    BatchOfFloats,
    OneOfFloats,
    OneOfBytes,
    BatchOfThree,
    Encode,

    /// <summary>The whole chain of <c>meragen simulate</c>: messages, encoding, noise, decoding and counting.</summary>
    Simulate,
}

/// <summary>Codes of one size, which are timed at the same noise and against the same peer.</summary>
internal sealed record Scenario(string Group, double EbN0, Method[] Methods, params CodeOptions[] Codes)
{
    private static readonly Method[] Main = [Method.BatchOfBytes, Method.OneOfFloats, Method.Encode];

    public static Scenario[] All { get; } =
    [
        new("main", 2.5, Enum.GetValues<Method>(), BothFamilies(1024, 512)),
        new("sizes", 3, Main, BothFamilies(256, 128)),
        new("sizes", 1.75, Main, BothFamilies(8192, 4096)),
        new("sizes", 4.25, Main, BothFamilies(1024, 853)),
        new("options", 2.5, Main, new CodeOptions { N = 1024, Boundary = BoundaryMode.Periodic }, new CodeOptions { N = 1024, Systematic = true }),
        new("options", 2.5, [Method.BatchOfFloats, Method.OneOfFloats], new CodeOptions { N = 1024 }, new CodeOptions { N = 1024, Metric = DecodingMetric.Exact }),
        new("lists", 1.5, [Method.BatchOfBytes, Method.BatchOfFloats], List()),
        new("lists", 2, [Method.BatchOfBytes, Method.BatchOfFloats], List()),
    ];

    private static CodeOptions[] BothFamilies(int n, int k) => [new() { N = n, K = k }, new() { N = n, K = k, Family = CodeFamily.Polar }];

    private static CodeOptions List() => new() { N = 1024, K = 496, Crc = CrcKind.Crc16, ListSize = 8 };
}
