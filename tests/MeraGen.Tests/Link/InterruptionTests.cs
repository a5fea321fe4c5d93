using System.IO.Pipes;

namespace MeraGen.Tests;

/// <summary>Calls that are cancelled or whose input fails, and streams that are not what they claim.</summary>
public class InterruptionTests
{
    private static readonly MessageCodec Codec = new(Listed.Codec, new() { Version = 2 });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task AllThatWasRecoveredIsWrittenAndReported(bool isCancelled)
    {
        byte[] message = Radio.Text(50_150);
        byte[] signal = Codec.Encode(message);
        signal.AsSpan(2 * Listed.CodewordBytes, Listed.CodewordBytes).Clear();
        using CancellationTokenSource cancellation = new();
        using FaultyPipe input = new([.. signal.Chunk(10_000), null], () =>
        {
            if (!isCancelled)
            {
                return new IOException("The radio was unplugged.");
            }

            cancellation.Cancel();
            return new OperationCanceledException(cancellation.Token);
        });
        using MemoryStream output = new();

        var error = await Record.ExceptionAsync(() =>
            Codec.DecodeAsync(input, SignalFormat.Bits, output, cancellation.Token)
        );
        Assert.IsAssignableFrom(isCancelled ? typeof(OperationCanceledException) : typeof(IOException), error);
        var report = MessageReport.FromException(error)!;
        Assert.Equal((message.Length, "100-149"), (output.Length, Assert.Single(report.Lost).ToString()));
        Assert.True((report, output.ToArray()).IsPartOf(message));
        Assert.Null(MessageReport.FromException(new IOException()));
    }

    /// <summary>The first call is cancelled in the middle of a frame and of a sample, with a read under way.</summary>
    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public async Task TheNextCallLosesNoSample(bool search, bool honoursCancellation)
    {
        MessageCodec codec = new(Listed.Codec, new() { Version = 2, Search = search });
        byte[][] messages = [Radio.Text(200, 1), Radio.Text(200, 2)];
        byte[] second = codec.Signal(messages[1], SignalFormat.Float32);
        using LivePipe deaf = new();
        using AnonymousPipeServerStream entry = new(PipeDirection.Out);
        using AnonymousPipeClientStream exit = new(PipeDirection.In, entry.ClientSafePipeHandle);
        Stream input = honoursCancellation ? exit : deaf;
        Action<byte[]> send = honoursCancellation ? bytes => entry.Write(bytes) : deaf.Send;
        using WatchedOutput first = new();
        using WatchedOutput next = new();
        using CancellationTokenSource cancellation = new();

        var decoding = codec.DecodeAsync(input, SignalFormat.Float32, first, cancellation.Token);
        await Task.Run(() => send([.. codec.Signal(messages[0], SignalFormat.Float32), .. second[..2001]]));
        Assert.Equal(messages[0], first.WaitFor(200));
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => decoding);

        decoding = codec.DecodeAsync(input, SignalFormat.Float32, next);
        await Task.Run(() => send(second[2001..]));
        deaf.End();
        entry.Close();
        (await decoding, next.ToArray()).MustBe(messages[1]);
    }

    [Fact]
    public async Task AFileThatIsRewoundStartsAfresh()
    {
        byte[] message = Radio.Text(100_000);
        using MemoryStream input = new(Codec.Encode(message));
        using CancellationTokenSource cancellation = new();
        using CancellingOutput stopping = new(cancellation);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            Codec.DecodeAsync(input, SignalFormat.Bits, stopping, cancellation.Token)
        );

        input.Position = 0;
        using MemoryStream output = new();
        (await Codec.DecodeAsync(input, SignalFormat.Bits, output), output.ToArray()).MustBe(message);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4096)]
    public void ADeviceThatOnlyClaimsToSeekLosesNoRead(long claimedLength)
    {
        byte[] message = Radio.Text(150_000);
        using MemoryStream signal = new();
        using MemoryStream output = new();
        Codec.Encode(new Device(message, claimedLength), signal, SignalFormat.Bits);
        (Codec.Decode(signal.ToArray(), output), output.ToArray()).MustBe(message);
    }

    [Fact]
    public void ASignalTooLongForAnArrayIsRefusedAtOnce()
    {
        byte[] message = new byte[300_000_000];
        long before = GC.GetAllocatedBytesForCurrentThread();
        var error = Assert.Throws<ArgumentException>(() => new MessageCodec(Tiny.Codec).Encode(message));
        Assert.Contains("encode it to a stream", error.Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    private sealed class CancellingOutput(CancellationTokenSource cancellation) : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count) => cancellation.Cancel();
    }

    /// <summary>Like a character device, it says that it can seek, and ignores every seek.</summary>
    private sealed class Device(byte[] bytes, long claimedLength) : MemoryStream(bytes)
    {
        public override long Length => claimedLength;

        public override long Position
        {
            get => base.Position;
            set { }
        }
    }
}
