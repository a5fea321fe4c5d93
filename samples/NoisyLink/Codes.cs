using MeraGen;

namespace NoisyLink;

[MeraCode(N = 1024, Crc = CrcKind.Crc16)]
internal static partial class Link;

[MeraCode(N = 1024, Crc = CrcKind.Crc16, Family = CodeFamily.Polar)]
internal static partial class PolarLink;
