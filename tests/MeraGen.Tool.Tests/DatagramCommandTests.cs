using System.Text;
using MeraGen.Tests;

namespace MeraGen.Tool.Tests;

public class DatagramCommandTests : ToolTest
{
    private static readonly byte[] Lines = Encoding.UTF8.GetBytes(
        $"21.5 °C\n\nwith a return\r\n{new string('x', 1024)}\n\0\0\0\n"
    );

    [Theory]
    [InlineData("--rate 1/4", "--format int8 --invert-sign")]
    [InlineData("--rate 7/8", "--msb-first --no-marker --invert-sign")]
    [InlineData("--rate 2/3", "--format complex64 --crc 32 --list-size 1")]
    public void LinesArriveAsTheyWere(string rate, string flags)
    {
        byte[] signal = Succeed($"datagrams encode {rate} {flags}", Lines).Piped;
        var outcome = RunOn($"datagrams decode {flags}", new Trickle(signal, 77), new());
        Assert.Equal((0, ""), (outcome.Code, outcome.Error));
        Assert.Equal(Lines, outcome.Piped);
    }

    [Theory]
    [InlineData("signal.wav")]
    [InlineData("signal.npy")]
    public void SampleFilesSayTheirFormat(string name)
    {
        Succeed($"datagrams encode --output ~{name}", "first\nno end"u8.ToArray());
        var outcome = Succeed($"datagrams decode ~{name} --output ~lines --quality");
        Assert.Equal("first\nno end\n", File.ReadAllText(At("lines")));
        Assert.Contains(
            "datagram 2: 6 bytes at rate 1/2 from sample 224, 0 bits corrected",
            outcome.Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void TheToolSendsTheLibrarysBursts()
    {
        DatagramCodec codec = new(new() { Marker = true });
        byte[] burst = new byte[codec.BurstBytes(2, CodeRate.Half)];
        codec.Encode("hi"u8, CodeRate.Half, burst);
        Assert.Equal(burst, Succeed("datagrams encode", "hi\n"u8.ToArray()).Piped);
    }

    [Fact]
    public void KissFramesKeepEveryByteAndLeaveOutSettings()
    {
        byte[] escaped = [0xC0, 0, 0xDB, 0xDC, 10, 0xDB, 0xDD, 0xDC, 0xC0];
        byte[] signal = Succeed(
            "datagrams encode --framing kiss",
            [0xC0, 1, 30, 0xC0, 0xC0, .. escaped, 0x10, 0xC0, 0xFF, 0xC0]
        ).Piped;
        Assert.Equal([.. escaped, 0xC0, 0, 0xC0], Succeed("datagrams decode --framing kiss", signal).Piped);
        Refuse("datagrams decode", "hold a line feed.*: 1. Use --framing kiss", signal);
    }

    [Fact]
    public void WhatIsTooLongOrBrokenIsReportedAndTheRestGoOn()
    {
        var lines = Run(
            "datagrams encode --output ~signal",
            Encoding.UTF8.GetBytes($"a\n{new string('x', 100_000)}\nb\n")
        );
        Assert.Equal(1, lines.Code);
        Assert.Contains(
            "Line 2 has 100000 bytes, but a datagram takes at most 1024",
            lines.Error,
            StringComparison.Ordinal
        );
        Assert.Equal("a\nb\n"u8, Succeed("datagrams decode ~signal").Piped);

        var kiss = Run(
            "datagrams encode --framing kiss",
            [0xC0, .. new byte[1026], 0xC0, 0, 0xDB, 1, 0xC0, 9, 0xC0, 0, (byte)'c', 0xC0, 0, 5]
        );
        Assert.Matches(
            "(?s)1 has 1025 bytes.*2 has the byte 0x01 after.*3 has the unknown type.*5 has no end.*not sent: 4",
            kiss.Error
        );
        Assert.Equal("c\n"u8, Succeed("datagrams decode", kiss.Piped).Piped);
    }

    [Fact]
    public void ALostBurstFailsTheCommandAndKeepsTheOthers()
    {
        byte[] signal = Succeed("datagrams encode", "the first datagram\nthe second\n"u8.ToArray()).Piped;
        new Random(1).NextBytes(signal.AsSpan(16, 36));
        Refuse("datagrams decode --output ~lines", "Bursts that did not decode: 1 of 2", signal);
        Assert.Equal("the second\n", File.ReadAllText(At("lines")));
    }

    [Fact]
    public void MistakesAreNamed()
    {
        byte[] signal = Succeed("datagrams encode", Lines).Piped;
        Refuse("datagrams decode --crc 24 --output ~lines", "Check that --crc", signal);
        Refuse("datagrams decode --format int8 --output ~lines", "No burst was found. Check --format", signal);
        Assert.False(File.Exists(At("lines")));
        Refuse("datagrams encode --rate 0.5", "--rate is '0.5', but must be one of 1/4, 1/3, 1/2");
        Refuse("datagrams encode --crc none", "needs a CRC");
        Refuse("datagrams decode --list-size 3", "power of two");
        Refuse("datagrams decode --framming kiss", "did you mean --framing");
        Refuse("datagrams", "command");
    }

    [Fact]
    public async Task LivePipesPassEachDatagramOnAndStopCleanly()
    {
        using CancellationTokenSource stop = new();
        (LivePipe lines, WatchedOutput signal, LivePipe samples, WatchedOutput heard) = (new(), new(), new(), new());
        Task<Outcome> sender = Task.Run(() => RunOn("datagrams encode", lines, signal, stop.Token));
        Task<Outcome> receiver = Task.Run(() => RunOn("datagrams decode", samples, heard, stop.Token));
        lines.Send("hi\nunfinish"u8.ToArray());
        samples.Send(signal.WaitFor(22));
        Assert.Equal("hi\n"u8, heard.WaitFor(3));

        await stop.CancelAsync();
        Assert.Equal(0, (await receiver).Code);
        Assert.Equal(130, (await sender).Code);
        Assert.Contains("Line 2 was cut off", (await sender).Error, StringComparison.Ordinal);
        lines.End();
        samples.End();
    }

    [Fact]
    public void AFailingInputKeepsWhatHasArrived()
    {
        byte[] signal = Succeed("datagrams encode", Lines).Piped;
        var outcome = RunOn(
            "datagrams decode --output ~lines",
            new FaultyPipe([signal, null], () => new IOException("Unplugged.")),
            new()
        );
        Assert.Contains("The input failed: Unplugged.", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(Lines, File.ReadAllBytes(At("lines")));
    }
}
