using System.Text.RegularExpressions;
using System.Xml.Linq;
using MeraGen.Tool.Design;
using MeraGen.Tool.Results;

namespace MeraGen.Tool.Tests;

public partial class CommandTests : ToolTest
{
    [Theory]
    [InlineData("frobnicate", "'frobnicate' is not a command")]
    [InlineData("simulate --n 64 --points 1 --nope", "'--nope'")]
    [InlineData("simulate --points 1", "--n is required")]
    [InlineData("simulate --n 64", "--points")]
    [InlineData("simulate --points 1 --n", "--n")]
    [InlineData("simulate --n 99999 --points 1", "2 to 32768")]
    [InlineData("simulate --n 64 --k 65 --points 1", "--k is 65")]
    [InlineData("simulate --n 64 --points 1 --family turbo", "mera, polar")]
    [InlineData("simulate --n 64 --points 1:0:2", "START:STEP:END")]
    [InlineData("simulate --n 64 --points 0:1e-9:2", "more than 1000")]
    [InlineData("simulate --n 64 --points NaN", "--points")]
    [InlineData("simulate --n 64 --points 0.7 --channel bsc", "0 to 0.5")]
    [InlineData("simulate --n 64 --points 1 --shard 2/2", "I/COUNT")]
    [InlineData("simulate --n 64 --points 1 --decoder ml", "bec")]
    [InlineData("simulate --n 64 --points 1 --frozen-file ~absent", "no such file")]
    [InlineData("simulate --n 64 --points 1 -o ~absent/a.csv", "folder does not exist")]
    [InlineData("design --n 64 --method dryrun", "--design-probability")]
    [InlineData("design --n 64 --design-probability 0,3", "a number")]
    [InlineData("design --n 64 --method montecarlo", "--channel and --point")]
    [InlineData("design --n 1024 --point 2 --target-fer 1e-9", "give --frames")]
    [InlineData("design --n 16 --channel bec --point 0.9 --target-fer 1e-9", "No K meets")]
    [InlineData("plot ~ -o ~a.svg", "folder")]
    [InlineData("encode --repair 5", "--format-version 2")]
    [InlineData("encode --format-version 2 --repair 0.05", "percentage from 1 to 100")]
    [InlineData("decode --format-version 3", "1 to 2")]
    [InlineData("simulate --n 64 --points 0.1 --channel bsc --modulation qam16", "awgn, rayleigh and rician")]
    [InlineData("design --n 64 --channel rayleigh --point 3", "does not take fading")]
    [InlineData("encode --crc none", "needs a CRC")]
    public void AWrongFlagGivesOneClearLine(string line, string pattern) => Refuse(line, pattern);

    [Theory]
    [InlineData("encode --interleve 4", "'--interleve' is not a flag of encode; did you mean --interleave")]
    [InlineData("merge ~a.csv --forse", "'--forse' .* --force")]
    [InlineData("plot ~a.csv -x -o ~a.svg", "'-x' is not a flag")]
    [InlineData("design --n 64 --output --force", "--output needs a value")]
    [InlineData("design --n 64 -o --forse", "-o needs a value")]
    [InlineData("design --n 64 --construction dryrun", "not a flag of design")]
    [InlineData("design --n 64 --target-fer 2", "below 1")]
    [InlineData("simulate --n 64 --points 1:3", "START:STEP:END")]
    [InlineData("simulate --n 64 --points 1 --shard 1", "I/COUNT")]
    [InlineData("simulate --n 64 --points 1 --list-size 3", "--list-size is 3")]
    [InlineData("simulate --points -1", "--n is required")]
    public void AFlagThatCannotBeParsedIsBlamedWithCodeTwo(string line, string pattern)
    {
        Refuse(line, pattern);
        Assert.Equal(2, Run(line).Code);
    }

    [Theory]
    [InlineData("simulate --n 64 --points 20 --max-frames 1e15")]
    [InlineData("design --n 64 --point 2 --frames 1e15")]
    [InlineData("inspect --n 64")]
    public void AnUnwritableOutputIsNamedBeforeTheWork(string line)
    {
        // Not even root can write a name that is too long.
        var outcome = Run($"{line} -o ~{new string('x', 300)}");
        Assert.Equal((1, ""), (outcome.Code, outcome.Out));
        Assert.Matches("x: the f.* cannot be ", outcome.Error);
        Assert.DoesNotContain(".tmp", outcome.Error);
    }

    [Fact]
    public void AnOrderForTheOtherFamilyIsAWarning()
    {
        Assert.Contains("AFF3CT reads it", Succeed("design --n 64 --family polar -o ~polar.pc").Out);
        Assert.Contains("AFF3CT cannot read it", Succeed("design --n 60 --family polar -o ~short.pc").Out);
        Assert.Matches(
            "^meragen: warning: .*--family polar",
            Succeed("inspect --n 64 --k 32 --frozen-file ~polar.pc").Error
        );
        Assert.Empty(Succeed("inspect --n 64 --k 32 --frozen-file ~polar.pc --family polar").Error);
    }

    [Fact]
    public void ASavedOrderGivesTheDeclaredCode()
    {
        Assert.Contains("[MeraCode(N = 100, K = 50)]", Succeed("design --n 100 -o ~a.pc").Out);
        Assert.Equal(Fingerprint("--n 100"), Fingerprint("--n 100 --k 50 --frozen-file ~a.pc"));
        Refuse("inspect --n 128 --k 50 --frozen-file ~a.pc", "a.pc, line 1: .*N = 100");
        Refuse("design --n 100 -o ~a.pc", "exists");

        string Fingerprint(string flags) =>
            Succeed("inspect " + flags)
                .Out.Split('\n')
                .Single(line => line.StartsWith("Fingerprint", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("--channel bec --point 0.3")]
    [InlineData("--channel awgn --point 3.5")]
    public void TheLargestKMeetsItsTargetWithLittleToSpare(string channel)
    {
        string k = LargestK()
            .Match(Succeed($"design --n 128 {channel} --target-fer 1e-2 --frames 50000 -o ~a.pc").Out)
            .Groups[1]
            .Value;
        Succeed(
            $"simulate --n 128 --k {k} --frozen-file ~a.pc "
                + $"{channel.Replace("point", "points", StringComparison.Ordinal)} --errors 500 -o ~a.csv"
        );
        Assert.InRange(ResultReader.Read(At("a.csv")).Single().Counts.Fer, 3e-3, 1.1e-2);
    }

    [Fact]
    public void TheGenieMeasuresTheExactErasureProbabilities()
    {
        double[] measured = Genie
            .For(CodeFamily.Mera, BoundaryMode.Open, 75, default)
            .Measure(new(ChannelKind.Bec, 0.4, 0.5), 40_000, 1, 2, default);
        Assert.All(measured.Zip(Reliability.Erasure(CodeFamily.Mera, 75, 0.4).Scores), pair =>
            Assert.Equal(Math.Exp(pair.Second), 2 * pair.First, 0.01)
        );
    }

    [Fact]
    public void InspectDrawsThreePictures()
    {
        Assert.Matches(@"Encoder gates\s+49\b", Succeed("inspect --n 16 -o ~pictures").Out);
        Assert.All(["circuit", "matrix", "polarization"], name =>
            Assert.Equal("svg", XDocument.Load(At($"pictures/{name}.svg")).Root!.Name.LocalName)
        );
    }

    [Fact]
    public void MessagesCrossPipesAndFiles()
    {
        const string Code = "--n 128 --k 40";
        byte[] message = [.. Enumerable.Range(0, 999).Select(i => (byte)i)];
        byte[] soft = Succeed($"encode {Code} --format float32 --invert-sign --interleave 4", message).Piped;
        Assert.Equal(message, Succeed($"decode {Code} --format float32 --invert-sign --interleave 4", soft).Piped);

        byte[] hard = Succeed($"encode {Code} --msb-first", message).Piped;
        Refuse($"decode {Code} -o ~out", "Nothing decoded.* with --msb-first\\.", hard);
        hard.AsSpan(200, 30).Clear();
        Refuse($"decode {Code} --msb-first -o ~out", "lost bytes 27-80", hard);
        Assert.Empty(Directory.GetFiles(At("")));
        Refuse($"decode {Code} --msb-first -o ~out --partial", "lost bytes", hard);
        Assert.Equal(message[81..], File.ReadAllBytes(At("out"))[81..]);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void ThePaperIsReproducedQuickly()
    {
        Succeed("paper --quick -o ~paper");
        string report = File.ReadAllText(At("paper/README.md"));
        Assert.Contains("| MERA corrects more on all three channels | Yes |", report);
        Assert.Contains("| Decoding MERA takes about twice the effort | **No** |", report);
        Assert.DoesNotContain("NaN", report);
        Assert.Equal(
            13,
            Directory
                .GetFiles(At("paper"), "*.svg")
                .Count(file => report.Contains($"({Path.GetFileName(file)})", StringComparison.Ordinal))
        );
        Refuse("paper --quick -o ~paper", "not empty");
    }

    [GeneratedRegex(@"is (\d+)\.")]
    private static partial Regex LargestK();
}
