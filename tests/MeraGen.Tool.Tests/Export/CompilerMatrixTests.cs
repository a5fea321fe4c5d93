namespace MeraGen.Tool.Tests.Export;

/// <summary>Runs exported C under the compilers and flags that users pick.</summary>
[Trait("Category", "Slow")]
public class CompilerMatrixTests : ToolTest
{
    private static readonly string[] Levels = ["-O0", "-Os", "-O2", "-O3 -march=native", "-O2 -flto"];

    /// <summary>Without its barriers, GCC 12.2 at -O2 gets each of the first four wrong.</summary>
    private static readonly Lazy<Script[]> Codes = new(() =>
        [
            .. Scripts.Like(
                [
                    Code(256, 112, CrcKind.Crc16),
                    Code(224, 96, CrcKind.Crc16),
                    Code(512, 256),
                    Code(1024, 512),
                    Code(300, 15, CrcKind.Crc8),
                    Code(512, 300, CrcKind.Crc32, CodeFamily.Polar, systematic: true),
                ],
                decodes: _ => true
            ),
            .. Scripts.WithLists([
                new()
                {
                    N = 64,
                    K = 30,
                    Crc = CrcKind.Crc6,
                    Boundary = BoundaryMode.Periodic,
                    ListSize = 4,
                },
            ]),
            new DatagramScript(new(60, CodeRate.Half, 8, CrcKind.Crc16, HasMarker: false)).Sending(3).Receiving(9),
        ]
    );

    [Needs("gcc")]
    public void EveryLevelIsRightWithGcc() => Check(Levels.Select(level => Host($"gcc {level}")));

    [Needs("clang")]
    public void EveryLevelIsRightWithClang() => Check(Levels.Select(level => Host($"clang {level}")));

    [Needs("aarch64-linux-gnu-gcc", "qemu-aarch64")]
    public void NeonIsRightWithArmGccAndQemu() =>
        Check([
            new("aarch64-linux-gnu-gcc -O2", "host.c -static", "qemu-aarch64 program"),
            new("aarch64-linux-gnu-gcc -O3", "host.c -static", "qemu-aarch64 program"),
        ]);

    private static Board Host(string compiler) => Board.Host with { Compiler = compiler };

    private static CodeOptions Code(
        int n,
        int k,
        CrcKind crc = CrcKind.None,
        CodeFamily family = CodeFamily.Mera,
        bool systematic = false
    ) =>
        new()
        {
            N = n,
            K = k,
            Crc = crc,
            Family = family,
            Systematic = systematic,
        };

    private void Check(IEnumerable<Board> boards) => Script.CheckAll(boards, Codes.Value, At(""));
}
