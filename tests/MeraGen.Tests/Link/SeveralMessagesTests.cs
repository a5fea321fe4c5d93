using CsCheck;

namespace MeraGen.Tests;

public class SeveralMessagesTests
{
    private static readonly byte[] A = [.. Enumerable.Repeat((byte)'A', 500)];
    private static readonly byte[] B = [.. Enumerable.Repeat((byte)'B', 500)];

    public static TheoryData<int> Versions => [1, 2];

    [Theory]
    [MemberData(nameof(Versions))]
    public void EachMessageIsDeliveredOnceAndInOrder(int version)
    {
        var codec = Codec(version);
        byte[] likeA = [.. A[..400], .. B[..300]];
        byte[][] sent = [A, A, likeA, [], B, B, B, A[..54]];
        var received = codec.All([.. sent.SelectMany(codec.Samples)]);
        Assert.Equal([A, likeA, [], B, A[..54]], received.Select(message => message.Bytes));
        Assert.All(received, message => Assert.True(message.Report.IsComplete));

        var first = codec.First([.. sent.SelectMany(codec.Samples)]);
        first.MustBe(A);
        Assert.Equal(
            (4, 0),
            (
                first.Report.FurtherMessages,
                codec.First([.. codec.Samples(A), .. codec.Samples(A)]).Report.FurtherMessages
            )
        );
    }

    [Theory]
    [InlineData(1, new[] { 3, 5 }, new[] { 5 })]
    [InlineData(1, new[] { 3 }, new int[0])]
    [InlineData(1, new[] { 0 }, new int[0])]
    [InlineData(1, new[] { 0, 9 }, new[] { 4 })]
    [InlineData(1, new[] { 3, 5 }, new[] { 0, 1, 2, 4, 5, 6, 7, 8, 9 })]
    [InlineData(2, new[] { 3, 5 }, new[] { 5 })]
    [InlineData(2, new[] { 5, 6, 7, 8, 9, 10 }, new[] { 0, 1, 2, 3, 4 })]
    public void TheNextMessageFillsNoGap(int version, int[] lostOfA, int[] lostOfB)
    {
        var codec = Codec(version);
        var received = codec.All([
            .. codec.Samples(A).Erasing(Listed.N, lostOfA),
            .. codec.Samples(B).Erasing(Listed.N, lostOfB),
        ]);
        var alone = codec.First(codec.Samples(A).Erasing(Listed.N, lostOfA));
        Assert.Equal(alone.Bytes, received[0].Bytes);
        Assert.Equal(
            alone.Report.Lost.Select(range => range.ToString()),
            received[0].Report.Lost.Select(range => range.ToString())
        );
        if (lostOfB.Length < 9)
        {
            Assert.Equal(codec.First(codec.Samples(B).Erasing(Listed.N, lostOfB)).Bytes, received[1].Bytes);
        }
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void ARepeatFillsTheGaps(int version)
    {
        var codec = Codec(version);
        float[] once = codec.Samples(Radio.Text(500));
        Assert
            .Single(
                codec.All([
                    .. once.Erasing(Listed.N, 0, 3, 9),
                    .. once.Erasing(Listed.N, 3, 4),
                    .. once.Erasing(Listed.N, 1),
                ])
            )
            .MustBe(Radio.Text(500));
    }

    [Fact]
    public void AStrayPacketDoesNotEndAMessage()
    {
        var codec = Codec(1);
        float[] a = codec.Samples(A);
        float[] b = codec.Samples(B);
        Assert
            .Single(codec.All([.. a[..(5 * Listed.N)], .. b[Listed.N..(2 * Listed.N)], .. a[(5 * Listed.N)..]]))
            .MustBe(A);
    }

    [Fact]
    public void AReceiverCanJoinABeaconHalfWay()
    {
        MessageCodec codec = new(
            Listed.Codec,
            new()
            {
                Version = 2,
                Search = true,
                Interleave = 4,
            }
        );
        byte[] message = Radio.Text(30_000);
        float[] loop = codec.Samples(message);
        float[] heard = [.. loop[(loop.Length / 2 + 123)..], .. loop[..(loop.Length * 2 / 3)]];
        Assert.Single(codec.All(heard.Noisy(2))).MustBe(message);
    }

    [Fact]
    public void APipeIsNamedLikeAFileIfItEndsSoon()
    {
        using MemoryStream signal = new();
        Codec(2).Encode(new Trickle(A, 1000), signal, SignalFormat.Bits);
        Assert.Equal(Codec(2).Encode(A), signal.ToArray());
    }

    [Fact]
    public void NoMessageOfFormatTwoEverHoldsAnothersBytes() => Gen.Int.Seeded(200, seed =>
        {
            Random random = new(seed);
            MessageCodec codec = new(
                Listed.Codec,
                new()
                {
                    Version = 2,
                    Repair = 10 * random.Next(5),
                    HoldBytes = 0,
                }
            );
            byte[][] sent = [.. Enumerable.Range(0, 3).Select(index => Radio.Text(random.Next(900), seed ^ index))];
            float[][] frames =
            [
                .. Enumerable
                    .Range(0, 5)
                    .SelectMany(_ => codec.Samples(sent[random.Next(3)]).Chunk(Listed.N))
                    .Where(_ => random.Next(4) > 0),
            ];
            random.Shuffle(frames.AsSpan(0, random.Next(frames.Length + 1)));
            Assert.All(codec.All([.. frames.SelectMany(frame => frame)]), received =>
                Assert.Contains(sent, message => received.IsPartOf(message))
            );
        });

    private static MessageCodec Codec(int version) => new(Listed.Codec, new() { Version = version });
}
