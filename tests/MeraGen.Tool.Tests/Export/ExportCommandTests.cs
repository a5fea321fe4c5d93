using System.Text.RegularExpressions;
using MeraGen.Tests;

namespace MeraGen.Tool.Tests.Export;

public class ExportCommandTests : ToolTest
{
    [Fact]
    public void TheHeaderHasTheSizesAndTheFingerprint()
    {
        var outcome = Succeed("export --name link --n 1024 --k 496 --crc 16 --output ~c");
        string[] header = File.ReadAllLines(At("c/link.h"));
        string[] macros =
        [
            "N 1024",
            "K 496",
            "MESSAGE_BYTES 62",
            "CODEWORD_BYTES 128",
            "FINGERPRINT 0x6F7EF997D201236EULL",
        ];
        Assert.All(macros, macro => Assert.Contains("#define LINK_" + macro, header));
        Assert.Contains("size_t link_message_frames(size_t length);", header);
        Assert.Equal("", outcome.Error);
        Assert.Equal(["link.c", "link.h"], Directory.GetFiles(At("c")).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void WithoutACrcThereIsNoSender()
    {
        Succeed("export --name link --n 64 --output ~");
        Assert.DoesNotContain("link_message_frame", File.ReadAllText(At("link.h")) + File.ReadAllText(At("link.c")));
    }

    [Theory]
    [InlineData("--metric exact", "", "The exact metric is left out")]
    [InlineData("--list-size 1024", "--list-size 32", "The list of 1024 is cut to 32")]
    [InlineData(
        "--metric exact --list-size 1024",
        "--list-size 32",
        "cut to 32, the most that the C keeps. The exact metric is left out"
    )]
    public void WhatIsLeftOutIsSaidAndChangesNoCode(string flags, string kept, string note)
    {
        Assert.Equal("", Succeed($"export --name link --n 64 --crc 8 --output ~plain {kept}".TrimEnd()).Error);
        Assert.Contains(note, Succeed($"export --name link --n 64 --crc 8 {flags} --output ~").Error);
        Assert.Contains(note, File.ReadAllText(At("link.h")));
        Assert.Equal(File.ReadAllText(At("plain/link.c")), File.ReadAllText(At("link.c")));
    }

    [Fact]
    public void AListLeavesTheOtherDecoderAndItsWorkspaceAsTheyAre()
    {
        Succeed("export --name link --n 256 --crc 16 --output ~plain");
        Succeed("export --name link --n 256 --crc 16 --list-size 8 --output ~");
        string decoder = File.ReadAllText(At("plain/link.c")).Split("/* ---- The decoder")[1].Split("/* ---- The self")[
            0
        ];
        Assert.Contains(decoder, File.ReadAllText(At("link.c")));
        Assert.Subset(MacrosOf("link.h"), MacrosOf("plain/link.h"));
        Assert.DoesNotContain("decode_list", File.ReadAllText(At("plain/link.h")));

        HashSet<string> MacrosOf(string file) => [.. File.ReadLines(At(file)).Where(line => line.StartsWith('#'))];
    }

    [Theory]
    [InlineData("--datagrams --n 64", "--n describes one code")]
    [InlineData("--datagrams --family polar", "--family describes one code")]
    [InlineData("--datagrams --crc none", "needs a CRC")]
    [InlineData("--datagrams --list-size 64", "use --list-size 32")]
    [InlineData("--datagrams --list-size 3", "power of two")]
    [InlineData("--datagrams --max-bytes 1025", "from 1 to 1024")]
    [InlineData("--datagrams --lowest-rate 0.5", "one of 1/4")]
    [InlineData("--n 64 --max-bytes 20", "add --datagrams")]
    [InlineData("--n 64 --marker", "add --datagrams")]
    public void FlagsThatDoNotFitDatagramsAreRefused(string flags, string cause)
    {
        Refuse($"export --name link {flags} --output ~c", cause);
        Assert.False(Directory.Exists(At("c")));
    }

    [Theory]
    [InlineData("--n 100 --k 30 --family polar --crc 11 --systematic --design-probability 0.4375")]
    [InlineData("--n 64 --crc 16 --list-size 4")]
    [InlineData("--datagrams --max-bytes 9 --lowest-rate 2/3 --list-size 2 --crc 24 --marker")]
    [InlineData("--n 64 --boundary periodic --construction dryrun --design-probability 0.1")]
    public void TheCommandInTheHeaderWritesTheSameFiles(string flags)
    {
        Succeed($"export --name link {flags} --output ~");
        string header = File.ReadAllText(At("link.h"));
        string command = Regex.Match(header.Replace("\\\n *         ", ""), "meragen (export .*)").Groups[1].Value;
        Succeed(command.Replace("FOLDER", "~again"));
        Assert.Equal(header, File.ReadAllText(At("again/link.h")));
        Assert.Equal(File.ReadAllText(At("link.c")), File.ReadAllText(At("again/link.c")));
    }

    [UnixFact]
    public void NoPathReachesTheC()
    {
        Directory.CreateDirectory(At("evil*"));
        File.WriteAllText(At("evil*/frozen.txt"), "# evil */\n0 1 2 4\n");
        Succeed("export --name link --n 8 --frozen-file ~evil*/frozen.txt --output ~evil*/c");
        string header = File.ReadAllText(At("evil*/c/link.h"));
        Assert.Contains("--frozen-file FILE", header);
        Assert.DoesNotContain("evil", header + File.ReadAllText(At("evil*/c/link.c")));
    }

    [Theory]
    [InlineData("2fast", "no C identifier")]
    [InlineData("my-link", "no C identifier")]
    [InlineData("../link", "no C identifier")]
    [InlineData("a*/b", "no C identifier")]
    [InlineData("lïnk", "no C identifier")]
    [InlineData("", "no C identifier")]
    [InlineData("_link", "reserved")]
    [InlineData("a__b", "reserved")]
    [InlineData("link_", "reserved")]
    [InlineData("register", "keyword")]
    [InlineData("class", "keyword")]
    [InlineData("stdint", "header of the C library")]
    [InlineData("Limits", "header of the C library")]
    [InlineData("aux", "Windows")]
    [InlineData("a23456789012345678901234567890123456789012345678", "longer than 47")]
    public void BadNamesAreRefusedByName(string name, string cause)
    {
        Refuse($"export --name {name} --n 64 --output ~c", $"--name '{Regex.Escape(name)}' is .*{cause}");
        Assert.False(Directory.Exists(At("c")));
    }

    [Fact]
    public void ALineEndCannotFollowAName() => Refuse("export --name link\n --n 64 --output ~c", "no C identifier");

    [Fact]
    public void TooLongACodeIsRefused()
    {
        Refuse("export --name link --n 32769 --output ~c", "from 2 to 32768");
        Assert.False(Directory.Exists(At("c")));
    }

    [Theory]
    [InlineData("link.h")]
    [InlineData("link.c")]
    public void EitherFileNeedsForceAndTheOtherIsNotWritten(string existing)
    {
        File.WriteAllText(At(existing), "mine");
        Refuse("export --name link --n 64 --output ~", $"{existing}: the file exists; add --force");
        Assert.Equal([At(existing)], Directory.GetFiles(At("")));
        Assert.Equal("mine", File.ReadAllText(At(existing)));
        Succeed("export --name link --n 64 --output ~ --force");
        Assert.Contains("link_encode", File.ReadAllText(At(existing)));
    }
}
