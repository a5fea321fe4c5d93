using MeraGen.Tests;

namespace MeraGen.Tool.Tests;

public class MessageCommandTests : ToolTest
{
    private const string Code = "--n 64 --k 40";
    private const string Two = Code + " --format-version 2";

    private static readonly byte[] A = [.. "first message"u8];
    private static readonly byte[] B = [.. "and a second"u8];

    [Fact]
    public void SeveralMessagesNeedAll()
    {
        byte[] a = Succeed($"encode {Code}", A).Piped;
        byte[] b = Succeed($"encode {Code}", B).Piped;
        Refuse($"decode {Code} -o ~out", "more than one message; add --all", [.. a, .. b]);
        Assert.False(File.Exists(At("out")));
        Assert.Equal(A, Succeed($"decode {Code}", [.. a, .. a]).Piped);

        var all = Succeed($"decode {Code} --all", [.. a, .. a, .. b]);
        Assert.Equal([.. A, .. B], all.Piped);
        Assert.Contains("message 2, 12 bytes", all.Error);
    }

    [Fact]
    public void TheAdviceIsFlagsThatWork()
    {
        byte[] signal = [1, 2, 3, .. Succeed($"encode {Code} --format int8 --format-version 2 --repair 100%", A).Piped];
        Refuse(
            $"decode {Code} --msb-first --format-version 2",
            @"with --format int8 and no --msb-first and --search\.",
            signal
        );
        Assert.Equal(A, Succeed($"decode {Code} --format int8 --format-version 2 --search", signal).Piped);
    }

    [Fact]
    public void RepeatsAreToldOfOrKept()
    {
        byte[] a = Succeed($"encode {Two}", A).Piped;
        var once = Succeed($"decode {Two} --all", [.. a, .. a, .. a]);
        Assert.Equal(A, once.Piped);
        Assert.Contains("--keep-repeats", once.Error);
        Assert.Contains("Repeats that were left out: 2.", once.Error);
        Assert.Contains("1 repeat was left out, which --keep-repeats", Succeed($"decode {Two}", [.. a, .. a]).Error);
        Assert.Equal([.. A, .. A], Succeed($"decode {Two} --keep-repeats", [.. a, .. a]).Piped);

        byte[] renamed = Succeed($"encode {Two} --name 134217727", A).Piped;
        Assert.Equal([.. A, .. A], Succeed($"decode {Two} --all", [.. a, .. renamed]).Piped);
        Refuse($"encode {Two} --name 134217728", "from 0 to 134217727", A);
        Refuse($"encode {Code} --name 1", "--name needs format 2", A);
        Refuse($"encode {Code} --idle 1", "--idle needs format 2", A);
    }

    [Theory]
    [InlineData("", 0, 0, true)]
    [InlineData(" --all", 0, 0, true)]
    [InlineData("", 100, 130, false)]
    [InlineData(" --partial", 100, 130, true)]
    [InlineData(" --count 2", 0, 130, true)]
    public async Task AStopEndsTheSignal(string flags, int bytesUnsent, int exitCode, bool isKept)
    {
        byte[] message = [.. Enumerable.Range(0, 500).Select(i => (byte)i)];
        using LivePipe input = new();
        using CancellationTokenSource stop = new();
        input.Send(Succeed($"encode {Two}", message).Piped[..^bytesUnsent]);
        var running = Task.Run(() => RunOn($"decode {Two} -o ~out{flags}", input, new(), stop.Token));
        input.WaitUntilRead();
        await stop.CancelAsync();

        var outcome = await running;
        input.End();
        Assert.Equal((exitCode, isKept), (outcome.Code, File.Exists(At("out"))));
        Assert.Equal(bytesUnsent > 0, outcome.Error.Contains("lost the end"));
        if (isKept)
        {
            byte[] kept = await File.ReadAllBytesAsync(At("out"));
            Assert.Equal(bytesUnsent == 0 ? message : message[..455], kept);
        }
    }

    /// <summary>Under this CRC, the search would take minutes over what has arrived.</summary>
    [Theory]
    [InlineData("", true, 0)]
    [InlineData(" --search", true, 0)]
    [InlineData(" --search --all", true, 130)]
    [InlineData(" --search", false, 0)]
    [InlineData(" --all", false, 130)]
    public void AStopAmidNoiseKeepsTheWholeMessage(string flags, bool isLive, int exitCode)
    {
        const string Weak = "--n 256 --k 128 --crc 4 --list-size 32 --format-version 2";
        byte[] noise = new byte[1 << 17];
        new Random(1).NextBytes(noise);
        using CancellationTokenSource stop = new();
        using StoppedAfterOneRead input = new([.. Succeed($"encode {Weak}", A).Piped, .. noise], isLive, stop);
        var outcome = RunOn($"decode {Weak} -o ~out{flags}", input, new(), stop.Token);
        Assert.True(exitCode == outcome.Code, outcome.Error);
        Assert.Equal([At("out")], Directory.GetFiles(At("")));
        Assert.Equal(A, File.ReadAllBytes(At("out")));
    }

    [Fact]
    public void WholeMessagesAreKeptThoughMoreWereMissed()
    {
        byte[] a = Succeed($"encode {Two} --format int8", A).Piped;
        byte[] b = Succeed($"encode {Two} --format int8", B).Piped;
        var outcome = Run($"decode {Two} --format int8 --all -o ~out", [.. a, 1, 2, 3, .. b]);
        Assert.Equal(1, outcome.Code);
        Assert.Contains("more decodes with --search", outcome.Error);
        Assert.Equal(A, File.ReadAllBytes(At("out")));
    }

    [Fact]
    public void AFailedInputStillLeavesAWholeMessage()
    {
        using FaultyPipe input = new([Succeed($"encode {Two}", A).Piped, null], () => new IOException("Unplugged."));
        var outcome = RunOn($"decode {Two} -o ~out", input, new());
        Assert.Equal((1, "meragen: The input failed: Unplugged."), (outcome.Code, outcome.Error.TrimEnd()));
        Assert.Equal(A, File.ReadAllBytes(At("out")));
    }

    [Fact]
    public void CountEndsThoughThePipeStaysOpen()
    {
        byte[] a = Succeed($"encode {Two}", A).Piped;
        byte[] b = Succeed($"encode {Two}", B).Piped;
        using LivePipe input = new();
        input.Send([.. a, .. b, .. a]);
        var outcome = RunOn($"decode {Two} --count 2", input, new());
        input.End();
        Assert.Equal(0, outcome.Code);
        Assert.Equal([.. A, .. B], outcome.Piped);
        Assert.Contains("ended after 1 of 2 messages", Run($"decode {Two} --count 2", a).Error);
    }

    /// <summary>Frames of 61 bits end in the middle of a byte, and the next message must still start on one.</summary>
    [Fact]
    public async Task IdleSendsEachBurstAsAMessageOfItsOwn()
    {
        const string Odd = "--n 61 --k 40 --format-version 2";
        using LivePipe input = new();
        using WatchedOutput signal = new();
        var running = Task.Run(() => RunOn($"encode {Odd} --idle 30", input, signal));
        for (int bursts = 1; bursts <= 3; bursts++)
        {
            input.Send(A);
            byte[] sent = signal.WaitFor(bursts * 61);
            Assert.Equal(
                Enumerable.Repeat(A, bursts).SelectMany(bytes => bytes),
                Succeed($"decode {Odd} --all", sent).Piped
            );
        }

        input.End();
        Assert.Equal(3 * 61, (await running).Piped.Length);
    }

    /// <summary>The stop comes with the first read, so that no test depends on timing.</summary>
    private sealed class StoppedAfterOneRead(byte[] bytes, bool isLive, CancellationTokenSource stop)
        : MemoryStream(bytes)
    {
        public override bool CanSeek => !isLive;

        public override int Read(byte[] buffer, int offset, int count)
        {
            stop.Cancel();
            return base.Read(buffer, offset, count);
        }
    }
}
