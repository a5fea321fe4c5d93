using System.Text.RegularExpressions;
using MeraGen.Tool.Export;

namespace MeraGen.Tool.Tests.Export;

/// <summary>Compiles the C for datagrams, and runs it on the host and on emulated processors.</summary>
public class ExportedDatagramTests : ToolTest
{
    private static readonly DatagramLimits Usual = new(60, CodeRate.Half, 8, CrcKind.Crc16, HasMarker: false);
    private static readonly DatagramLimits Tiny = new(1, CodeRate.ThreeQuarters, 2, CrcKind.Crc8, HasMarker: true);

    [Needs("cc")]
    public void ShortDatagramsMatchDotNetUnderSanitizersWithACCompiler() =>
        Check(Board.Host, [new DatagramScript(Usual with { MaxBytes = 14 }).Sending(1).Receiving(1)]);

    [Needs("cc")]
    [Trait("Category", "Slow")]
    public void EveryLengthAndRateMatchesDotNetUnderSanitizersWithACCompiler() =>
        Check(
            Board.Host,
            [
                new DatagramScript(new(1024, CodeRate.Quarter, 2, CrcKind.Crc16, HasMarker: false))
                    .Sending(7)
                    .Receiving(400),
                new DatagramScript(new(130, CodeRate.Quarter, 4, CrcKind.Crc32, HasMarker: true))
                    .Sending(1)
                    .Receiving(9),
                new DatagramScript(new(30, CodeRate.Third, 32, CrcKind.Crc6, HasMarker: false)).Sending(1).Receiving(3),
                new DatagramScript(new(9, CodeRate.SevenEighths, 1, CrcKind.Crc11, HasMarker: false))
                    .Sending(1)
                    .Receiving(1),
                new DatagramScript(Usual).Sending(1).Receiving(3),
                new DatagramScript(Tiny).Sending(1).Receiving(1),
                .. DatagramScript.OfVectors(DatagramCodec.MaxPayloadBytes),
            ]
        );

    [Needs("arm-none-eabi-gcc", "qemu-system-arm", "qemu-armeb")]
    [Trait("Category", "Slow")]
    public void TheyRunOnCortexM0AndInTheOtherByteOrderWithArmGccAndQemu() =>
        Script.CheckAll([Board.CortexM0, Board.BigEndian], [new DatagramScript(Usual).Sending(3).Receiving(9)], At(""));

    [Needs("avr-gcc", "simavr")]
    [Trait("Category", "Slow")]
    public void TheyRunOnAvrWithAvrGccAndSimavr()
    {
        Check(Board.Atmega328P, [new DatagramScript(Usual).Sending(2), .. DatagramScript.OfVectors(64)]);
        Script.CheckAll(
            [Board.FullAtmega2560],
            [
                new DatagramScript(Usual with { MaxBytes = 14, ListSize = 4 }).Sending(4).Receiving(7),
                new DatagramScript(Tiny).Receiving(1),
            ],
            At("2560")
        );
    }

    [Needs("cc")]
    public void NoInputLeadsOutOfBoundsUnderSanitizersWithACCompiler()
    {
        string[] exports = ["--max-bytes 20 --list-size 4 --crc 4 --lowest-rate 1/4 --marker", "--max-bytes 14"];
        foreach (string flags in exports)
        {
            Succeed($"export --datagrams --name link {flags} --output ~ --force");
            string[] counts = Board.Host.Run(At(""), "-O1 fuzz.c");

            // Both verdicts must be common, or the inputs have not reached the decoder.
            Assert.Equal(2, counts.Length);
            Assert.All(counts, count => Assert.InRange(Convert.ToInt32(count, 16), 200, 3000));
        }
    }

    [Needs("avr-gcc")]
    public void AWorkspaceThatCannotExistIsRefusedWithFlagsThatFitWithAvrGcc()
    {
        const string Compile = "avr-gcc -mmcu=atmega2560 -std=c99 -Os -c link.c";
        const string Export = "export --datagrams --name link --output ~ --force";
        Succeed($"{Export} --max-bytes 200 --list-size 32");
        Programs.Run(At(""), Compile + " -DLINK_NO_DECODER");
        Match advice = Regex.Match(
            Programs.Try(At(""), Compile).Text,
            @"Export with (--list-size \d+) or (--max-bytes \d+)\."
        );
        Assert.True(advice.Success);

        Succeed($"{Export} --max-bytes 200 {advice.Groups[1]}");
        Programs.Run(At(""), Compile);
        Succeed($"{Export} {advice.Groups[2]} --list-size 32");
        Programs.Run(At(""), Compile);
    }

    /// <summary>Each change stands for a fault of a compiler.</summary>
    [Needs("cc")]
    public void TheSelfTestFindsAWrongBuildWithACCompiler()
    {
        Succeed("export --datagrams --name link --max-bytes 14 --output ~");
        SelfTested export = new(At(""));
        Assert.Equal(SelfTested.None, export.FailuresAfter("link.h", "link.h"));
        Assert.Equal(SelfTested.Both, export.FailuresAfter("0x79B9u", "0x79B8u"));
        Assert.Equal(
            SelfTested.Receiving,
            export.FailuresAfter("cost_t cost11 = cheaper(", "cost_t cost11 = 99 + cheaper(")
        );
        Assert.Equal(SelfTested.Receiving, export.FailuresAfter("copy_bytes(path->bits, parent->bits", "// "));
    }

    [Needs("cc")]
    public void TheHeaderOfAnotherExportIsRefusedWithACCompiler()
    {
        Succeed("export --datagrams --name link --max-bytes 14 --output ~new");
        Succeed("export --datagrams --name link --max-bytes 15 --output ~");
        File.Copy(At("new/link.h"), At("link.h"), overwrite: true);
        Assert.Contains("export both again", Programs.Try(At(""), "cc -c link.c").Text);
    }

    private void Check(Board board, IEnumerable<Script> scripts) => Script.CheckAll([board], scripts, At(""));
}
