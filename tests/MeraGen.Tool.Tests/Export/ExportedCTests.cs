namespace MeraGen.Tool.Tests.Export;

/// <summary>Compiles exported C, and runs it on the host and on emulated processors.</summary>
public class ExportedCTests : ToolTest
{
    /// <summary>One of each shape that the printer treats differently.</summary>
    private static readonly CodeOptions[] Shapes =
    [
        new()
        {
            N = 1024,
            K = 496,
            Crc = CrcKind.Crc16,
        },
        new()
        {
            N = 64,
            K = 30,
            Crc = CrcKind.Crc4,
        },
        new()
        {
            N = 45,
            K = 9,
            Crc = CrcKind.Crc24,
            Systematic = true,
        },
        new()
        {
            N = 100,
            K = 37,
            Crc = CrcKind.Crc32,
            Family = CodeFamily.Polar,
        },
        new()
        {
            N = 32,
            K = 11,
            Crc = CrcKind.Crc11,
            Boundary = BoundaryMode.Periodic,
        },
        new()
        {
            N = 4,
            K = 3,
            Boundary = BoundaryMode.Periodic,
        },
        new() { N = 29, K = 1 },
        new()
        {
            N = 60,
            K = 3,
            Family = CodeFamily.Polar,
            Crc = CrcKind.Crc6,
        },
    ];

    private static readonly CodeOptions[] Lists =
    [
        new()
        {
            N = 300,
            K = 130,
            Crc = CrcKind.Crc16,
            ListSize = 8,
        },
        new()
        {
            N = 45,
            K = 20,
            Crc = CrcKind.Crc6,
            Systematic = true,
            ListSize = 4,
        },
        new()
        {
            N = 32,
            K = 16,
            Boundary = BoundaryMode.Periodic,
            ListSize = 4,
        },
        new()
        {
            N = 2,
            K = 1,
            ListSize = 2,
        },
        new()
        {
            N = 4,
            K = 2,
            Boundary = BoundaryMode.Periodic,
            ListSize = 32,
        },
        new()
        {
            N = 700,
            K = 40,
            Crc = CrcKind.Crc24,
            Family = CodeFamily.Polar,
            ListSize = 32,
        },
        new()
        {
            N = 1100,
            K = 900,
            Crc = CrcKind.Crc32,
            ListSize = 2,
        },
    ];

    /// <summary>Exports that use every template between them, and the hundreds of bytes in their tables.</summary>
    private static readonly (string Flags, int Hundreds)[] EveryTemplate =
    [
        ("--n 100 --k 40 --crc 16 --systematic", 2),
        ("--n 100 --k 40 --crc 16 --systematic --list-size 4", 2),
        ("--n 128 --k 40 --crc 8 --boundary periodic --list-size 4", 2),
        ("--datagrams --max-bytes 14 --marker", 9),
    ];

    [Needs("cc")]
    [Trait("Category", "Slow")]
    public void RandomCodesMatchDotNetUnderSanitizersWithACCompiler()
    {
        Random random = new(19);
        CodeOptions[] large =
        [
            new()
            {
                N = 8192,
                K = 8100,
                Family = CodeFamily.Polar,
            },
            new()
            {
                N = 4500,
                K = 4400,
                Crc = CrcKind.Crc8,
                Systematic = true,
            },
            new()
            {
                N = 1500,
                K = 60,
                Crc = CrcKind.Crc16,
            },
        ];
        CodeOptions[] codes = [.. Shapes, .. large, .. Enumerable.Range(0, 16).Select(_ => RandomCode(random))];
        Check(Board.Host, Scripts.Like(codes, decodes: _ => true));
    }

    [Needs("arm-none-eabi-gcc", "qemu-system-arm")]
    [Trait("Category", "Slow")]
    public void TheVectorsPassOnCortexM0WithArmGccAndQemu() =>
        Check(Board.CortexM0, [.. Scripts.OfWireFormat(), .. Scripts.Like(Shapes, decodes: _ => true)]);

    /// <summary>Its 2 kB of RAM hold only the small decoders.</summary>
    [Needs("avr-gcc", "simavr")]
    [Trait("Category", "Slow")]
    public void TheVectorsPassOnAtmega328PWithAvrGccAndSimavr() =>
        Check(Board.Atmega328P, [.. Scripts.OfWireFormat(), .. Scripts.Like(Shapes, code => code.N <= 100)]);

    [Needs("avr-gcc", "simavr")]
    public void TablesPast64KBAreReadOnAtmega2560WithAvrGccAndSimavr() =>
        Check(Board.FullAtmega2560, Scripts.Like(Shapes[1..3], decodes: _ => true));

    [Needs("xtensa-lx106-elf-gcc")]
    public void NoTableTakesRamOnTheEsp8266WithXtensaGcc()
    {
        foreach ((string flags, int hundreds) in EveryTemplate)
        {
            Succeed($"export --name link {flags} --output ~ --force");
            Programs.Run(At(""), $"xtensa-lx106-elf-gcc -DESP8266 -I{Board.Sources} -Os -c link.c");
            string sections = Programs.Run(At(""), "xtensa-lx106-elf-size -A link.o");
            Assert.Matches($@"\.irom\.text +{hundreds}\d\d ", sections);
            Assert.DoesNotMatch(@"\.(rodata|data|bss)\S* +[1-9]", sections);
        }
    }

    [Needs("c++")]
    public void NoIntegerIsComparedWithABoolWithACCompiler()
    {
        foreach ((string flags, _) in EveryTemplate)
        {
            Succeed($"export --name link {flags} --output ~ --force");
            Programs.Run(At(""), $"c++ -fsyntax-only -x c++ -include {Board.Sources}/strict-bool.hpp link.c");
        }
    }

    [Needs("cc")]
    [Trait("Category", "Slow")]
    public void ListsMatchTheReferenceUnderSanitizersWithACCompiler()
    {
        Random random = new(27);
        CodeOptions[] codes = [.. Lists, .. Enumerable.Range(0, 24).Select(turn => RandomCode(random, 2 << turn % 5))];
        Check(Board.Host, Scripts.WithLists(codes));
    }

    [Needs("arm-none-eabi-gcc", "qemu-system-arm", "qemu-armeb", "avr-gcc", "simavr")]
    [Trait("Category", "Slow")]
    public void ListsMatchTheReferenceOnEachProcessorWithGccAndEmulators()
    {
        Script.CheckAll([Board.CortexM0, Board.BigEndian], Scripts.WithLists(Lists[..3]), At("arm"));
        Script.CheckAll([Board.FullAtmega2560], Scripts.WithLists(Lists[1..3]), At("avr"));
    }

    /// <summary>Each change stands for a fault of a compiler, in one of the functions.</summary>
    [Needs("cc")]
    public void TheSelfTestFindsAWrongBuildWithACCompiler()
    {
        Succeed("export --name link --n 256 --k 112 --crc 16 --output ~");
        SelfTested export = new(At(""));
        Assert.Equal(SelfTested.None, export.FailuresAfter("link.h", "link.h"));
        Assert.Equal(SelfTested.Both, export.FailuresAfter("return 0xF0;", "return 0x70;"));
        Assert.Equal(SelfTested.Both, export.FailuresAfter("name, 27", "name + 1, 27"));
        Assert.Equal(SelfTested.Receiving, export.FailuresAfter("return a < b ? a : b;", "return a < b + 16 ? a : b;"));
        Assert.Equal(SelfTested.Receiving, export.FailuresAfter("    update3_odd_from_channel_3(w", "// (w"));

        Succeed("export --name link --n 256 --k 112 --crc 16 --list-size 8 --output ~ --force");
        export = new(At(""));
        Assert.Equal(SelfTested.None, export.FailuresAfter("link.h", "link.h"));
        Assert.Equal(SelfTested.Receiving, export.FailuresAfter("copy_bytes(path->bits, parent->bits", "// "));
    }

    [Needs("arm-none-eabi-gcc", "qemu-armeb")]
    [Trait("Category", "Slow")]
    public void TheOtherByteOrderGivesTheSameWithArmGccAndQemu() =>
        Check(Board.BigEndian, Scripts.Like(Shapes[2..], decodes: _ => true));

    [Needs("cc", "c++")]
    public void TwoExportsLinkIntoOneProgramOfCAndCPlusPlusWithACCompiler()
    {
        Succeed("export --name up --n 64 --k 24 --crc 8 --output ~");
        Succeed("export --name Down_2 --n 50 --family polar --crc 4 --systematic --list-size 2 --output ~");
        Succeed("export --name radio --datagrams --max-bytes 14 --output ~");
        File.WriteAllText(
            At("main.cpp"),
            """
            #include "up.h"
            #include "Down_2.h"
            #include "radio.h"
            int main()
            {
                if (!radio_self_test(nullptr)) return 2;
                bool counts = up_message_frames(15) == 11 && Down_2_message_frames(0) == 11;
                return counts && UP_FINGERPRINT != DOWN_2_FINGERPRINT ? 0 : 1;
            }
            """
        );
        Programs.Run(At(""), $"cc -std=c99 {Board.Warnings} -c up.c");
        Programs.Run(At(""), $"c++ -std=c++11 {Board.Warnings} up.o main.cpp -x c++ Down_2.c radio.c -o program");
        Programs.Run(At(""), "env ./program");
    }

    [Needs("cc")]
    public void FramesPastCountingAreZeroWithACCompiler()
    {
        Succeed("export --name link --n 16 --k 1 --crc 4 --output ~");
        File.WriteAllText(
            At("main.c"),
            """
            #include "link.h"
            int main(void) { return link_message_frames(14) == 256 && link_message_frames(SIZE_MAX) == 0 ? 0 : 1; }
            """
        );
        Programs.Run(At(""), "cc link.c main.c -o program");
        Programs.Run(At(""), "env ./program");
    }

    [Needs("cc")]
    public void TheHeaderOfAnotherCodeIsRefusedWithACCompiler()
    {
        Succeed("export --name link --n 64 --output ~new");
        Succeed("export --name link --n 64 --family polar --output ~");
        File.Copy(At("new/link.h"), At("link.h"), overwrite: true);
        Assert.Contains("export both again", Programs.Try(At(""), "cc -c link.c").Text);
    }

    private static CodeOptions RandomCode(Random random, int listSize = 1)
    {
        bool wraps = random.Next(4) == 0;
        int n = wraps ? 2 << random.Next(8) : random.Next(2, 2 << random.Next(2, 9));
        CrcKind[] fitting = [.. Enum.GetValues<CrcKind>().Where(kind => Crc.Of(kind).Bits < n / 2)];
        CrcKind crc = fitting[random.Next(fitting.Length)];
        int frozen = random.Next(1, n - Crc.Of(crc).Bits);
        int[] positions = [.. Enumerable.Range(0, n)];
        random.Shuffle(positions);
        return new()
        {
            N = n,
            K = n - frozen - Crc.Of(crc).Bits,
            Frozen = random.Next(2) == 0 ? null : [.. positions.Take(frozen).Order()],
            Family = wraps || random.Next(3) > 0 ? CodeFamily.Mera : CodeFamily.Polar,
            Boundary = wraps ? BoundaryMode.Periodic : BoundaryMode.Open,
            Crc = crc,
            ListSize = listSize,
            Systematic = !wraps && random.Next(2) == 0,
        };
    }

    private void Check(Board board, IEnumerable<Script> scripts) => Script.CheckAll([board], scripts, At(""));
}
