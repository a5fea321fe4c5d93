namespace MeraGen.Tests;

public class LiveStreamTests
{
    [Theory]
    [InlineData(1, false, false)]
    [InlineData(1, true, true)]
    [InlineData(2, true, false)]
    [InlineData(2, false, true)]
    public async Task AMessageComesOutWhileThePipeIsOpen(int version, bool isAsync, bool search)
    {
        MessageCodec codec = new(Listed.Codec, new() { Version = version, Search = search });
        byte[] message = Radio.Text(300);
        using LivePipe input = new();
        using WatchedOutput output = new();
        var decoding = isAsync
            ? codec.DecodeAsync(input, SignalFormat.Int8, output)
            : Task.Run(() => codec.Decode(input, SignalFormat.Int8, output));
        input.Send([.. Radio.Text(search ? 100 : 0, 2), .. codec.Signal(message, SignalFormat.Int8)]);
        Assert.Equal(message, output.WaitFor(message.Length));
        input.End();
        Assert.True((await decoding).IsComplete);
    }

    /// <summary>Frames of 300 bits end in the middle of a byte.</summary>
    [Theory]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    public async Task WholeBlocksComeOutWhenTheMessagePauses(int version, bool isAsync)
    {
        MessageCodec codec = new(Packet.Codec, new() { Version = version, Interleave = 3 });
        byte[] message = Radio.Text(200);
        using LivePipe input = new();
        using WatchedOutput output = new();
        var encoding = isAsync
            ? codec.EncodeAsync(input, output, SignalFormat.Bits)
            : Task.Run(() => codec.Encode(input, output, SignalFormat.Bits));
        input.Send(message[..55]);
        Assert.Equal(3 * Packet.N / 8, output.WaitFor(1).Length);
        input.Send(message[55..]);
        input.End();
        await encoding;

        using MemoryStream received = new();
        (codec.Decode(output.ToArray(), received), received.ToArray()).MustBe(message);
        Assert.Equal(version == 1, codec.Encode(message).SequenceEqual(output.ToArray()));
    }

    [Fact]
    public async Task CancellingEndsTheWaitForASilentPipe()
    {
        MessageCodec codec = new(Listed.Codec, new() { Version = 2 });
        using LivePipe input = new();
        using CancellationTokenSource cancellation = new();
        Task[] tasks =
        [
            codec.EncodeAsync(input, Stream.Null, SignalFormat.Bits, cancellation.Token),
            codec.DecodeAsync(input, SignalFormat.Bits, Stream.Null, cancellation.Token),
            codec.DecodeAllAsync(input, SignalFormat.Bits, Stream.Null, _ => { }, cancellation.Token),
        ];
        await cancellation.CancelAsync();
        await Assert.AllAsync(tasks, task => Assert.ThrowsAnyAsync<OperationCanceledException>(() => task));
        input.End();
    }

    [Fact]
    public void AReceiverRefusesOtherSamplesAndUseAfterItsEnd()
    {
        var receiver = new MessageCodec(Listed.Codec).CreateReceiver(SignalFormat.Int8, Stream.Null, _ => { });
        Assert.Contains(
            "takes Int8",
            Assert.Throws<InvalidOperationException>(() => receiver.Write(new float[1])).Message
        );
        Assert.Contains("holds no frame", receiver.Finish().ToString());
        Assert.Contains(
            "finished",
            Assert.Throws<InvalidOperationException>(() => receiver.Write(new sbyte[1])).Message
        );
    }
}
