namespace MeraGen.Tests;

// Declared as a user would, so that the compiler's own run of the generator is tested too.
[MeraCode(N = 1024)]
internal static partial class Link;

[MeraCode(N = 256, K = 101, Family = CodeFamily.Polar)]
internal static partial class Polar;

[MeraCode(N = 256, Metric = DecodingMetric.Exact)]
internal static partial class Exactly;

[MeraCode(N = 300, K = 133, Crc = CrcKind.Crc16, ListSize = 4, Systematic = true)]
internal static partial class Packet;

[MeraCode(N = 1024, K = 496, Crc = CrcKind.Crc16, ListSize = 8)]
internal static partial class Listed;

[MeraCode(N = 128, K = 64, Crc = CrcKind.Crc4, ListSize = 32)]
internal static partial class Beacon;

[MeraCode(N = 32, K = 5, Crc = CrcKind.Crc8)]
internal static partial class Tiny;

internal static class Codes
{
    public static readonly (CodeFamily Family, BoundaryMode Boundary)[] Circuits =
    [
        (CodeFamily.Mera, BoundaryMode.Open),
        (CodeFamily.Mera, BoundaryMode.Periodic),
        (CodeFamily.Polar, BoundaryMode.Open),
    ];

    public static ICodec Named(string name) =>
        (ICodec)Type.GetType("MeraGen.Tests." + name)!.GetProperty(nameof(Link.Codec))!.GetValue(null)!;
}
