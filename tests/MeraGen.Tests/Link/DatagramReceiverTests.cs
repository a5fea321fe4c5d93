namespace MeraGen.Tests;

public class DatagramReceiverTests
{
    private static readonly DatagramCodec Codec = new(new() { Marker = true });

    private readonly List<Datagram> received = [];
    private readonly Random random = new(1);

    private IEnumerable<byte[]> Payloads => received.Select(datagram => datagram.Payload.ToArray());

    [Theory]
    [InlineData(1)]
    [InlineData(333)]
    [InlineData(1 << 20)]
    public void ItFindsBurstsOfEitherSignAtAnyScaleInAnyPieces(int piece)
    {
        List<float> signal = [];
        List<(byte[] Payload, long Start, bool IsInverted, CodeRate Rate)> sent = [];
        for (int index = 0; index < 30; index++)
        {
            float gain = (index % 2 == 0 ? 1 : -1) * MathF.Pow(10, random.Next(-12, 13));
            signal.AddRange(index % 3 == 0 ? [] : Bursts.Noise(random.Next(3000), random, index % 3 == 1 ? gain : 0));
            sent.Add(
                (
                    Bursts.Payload(index == 7 ? 1024 : random.Next(120), random),
                    signal.Count,
                    gain < 0,
                    (CodeRate)(index % 6)
                )
            );
            signal.AddRange(Bursts.Noisy(Codec.Encoded(sent[^1].Payload, sent[^1].Rate), 6, random).Times(gain));
        }

        DatagramReceiver receiver = Codec.CreateReceiver(received.Add);
        Array.ForEach([.. signal.Chunk(piece)], samples => receiver.Add(samples));
        Assert.Equal(sent.Select(burst => burst.Payload), Payloads);
        Assert.Equal(
            sent.Select(burst => (burst.Start, burst.IsInverted, burst.Rate)),
            received.Select(datagram => (datagram.Start, datagram.IsInverted, datagram.Rate))
        );
        receiver.End();
        Assert.Equal((30, 0L), (received.Count, receiver.FailedBursts));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ABurstIsDeliveredWithItsLastSample(bool marker)
    {
        DatagramCodec codec = new(new() { Marker = marker, MsbFirst = true });
        DatagramReceiver receiver = codec.CreateReceiver(received.Add);
        for (int index = 0; index < 48; index++)
        {
            byte[] payload = Bursts.Payload(index / 6, random);
            receiver.AddHardBits(codec.Encoded(payload, (CodeRate)(index % 6)));
            Assert.Equal(index + 1, received.Count);
            Assert.Equal(payload, Payloads.Last());
        }

        receiver.End();
        Assert.Equal((48, 0L), (received.Count, receiver.FailedBursts));
    }

    [Fact]
    public void ItReportsTheLink()
    {
        byte[] burst = Codec.Encoded(Radio.Text(500, 1), CodeRate.Half);
        float[] samples = Bursts.Noisy(burst, 1, random);
        Codec.CreateReceiver(received.Add).Add([.. samples, .. Bursts.Symbols(burst)]);
        Assert.Equal(
            samples.Zip(Bursts.Symbols(burst)).Count(pair => pair.First * pair.Second < 0),
            received[0].CorrectedBits
        );
        Assert.Equal(1, received[0].EsN0Db, tolerance: 0.2);
        Assert.Equal(
            (0, double.PositiveInfinity, 1),
            (received[1].CorrectedBits, received[1].EsN0Db, received[1].Copies)
        );
    }

    [Fact]
    public void ABurstThatIsCutOffHoldsUpNoOtherAndIsCounted()
    {
        DatagramReceiver receiver = Codec.CreateReceiver(received.Add);
        receiver.AddHardBits(Codec.Encoded(new byte[1000], CodeRate.Half).AsSpan(0, 50));
        receiver.AddHardBits(Codec.Encoded([1, 2, 3], CodeRate.Half));
        Assert.Equal(
            [
                [1, 2, 3],
            ],
            Payloads
        );

        // The end takes a tenth of one burst, which the code makes up for.
        byte[] burst = Codec.Encoded(Radio.Text(100, 1), CodeRate.Half);
        receiver.AddHardBits(burst.AsSpan(0, 200));
        receiver.End();
        Assert.Equal(Radio.Text(100, 1), Payloads.Last());
        Assert.Equal(1, receiver.FailedBursts);
        Assert.Throws<InvalidOperationException>(() => receiver.Add(new float[1]));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 1 << 20)]
    [InlineData(200, 50)]
    [InlineData(200, 1 << 20)]
    public void SamplesDroppedAtTheEndOfABurstDoNotHideTheNext(int dropped, int piece)
    {
        byte[][] payloads = [Radio.Text(200, 1), Radio.Text(30, 2), [7]];
        float[][] bursts =
        [
            .. payloads.Select(payload => Bursts.Noisy(Codec.Encoded(payload, CodeRate.Half), 3, random)),
        ];
        float[] signal = [.. bursts[0][..^dropped], .. bursts[1][..^1], .. bursts[2]];
        DatagramReceiver receiver = Codec.CreateReceiver(received.Add);
        Array.ForEach([.. signal.Chunk(piece)], samples => receiver.Add(samples));
        receiver.End();
        Assert.Equal(payloads, Payloads);
        Assert.Equal(0, receiver.FailedBursts);
    }

    [Theory]
    [InlineData(2, -3.5, 100)]
    [InlineData(2, -3.5, 100_000)]
    [InlineData(3, -6, 100)]
    public void CopiesAreAddedUpAcrossOtherBursts(int copies, double esN0, int gap)
    {
        DatagramReceiver receiver = Codec.CreateReceiver(received.Add);
        byte[] payload = Radio.Text(200, 1);
        for (int copy = 0; copy < copies; copy++)
        {
            Assert.DoesNotContain(payload, Payloads);
            receiver.Add(
                Bursts.Noisy(Codec.Encoded(payload, CodeRate.Half), esN0, random).Times(copy % 2 == 0 ? 50 : -1)
            );
            receiver.AddHardBits(Codec.Encoded(Radio.Text(200, 2 + copy), CodeRate.Half));
            receiver.Add(new float[gap]);
        }

        receiver.End();
        Assert.Equal(copies, Assert.Single(received, datagram => datagram.Payload.Span.SequenceEqual(payload)).Copies);
        Assert.Equal((copies + 1, 0L), (received.Count, receiver.FailedBursts));
    }

    [Fact]
    public void OnlyACopyMakesUpForAFailedBurst()
    {
        DatagramReceiver receiver = Codec.CreateReceiver(received.Add);
        byte[] burst = Codec.Encoded(Radio.Text(200, 1), CodeRate.ThreeQuarters);
        receiver.Add(Bursts.Noisy(burst, -1, random));
        receiver.AddHardBits(Codec.Encoded(Radio.Text(200, 2), CodeRate.ThreeQuarters));
        Assert.Equal(1, receiver.FailedBursts);
        receiver.AddHardBits(burst);
        Assert.Equal((2, 0L), (received.Count, receiver.FailedBursts));
    }

    [Fact]
    public void WithoutMarkersItGoesOnAfterALostBurstAndALostHeader()
    {
        DatagramCodec codec = new();
        byte[][] payloads = [.. Enumerable.Range(0, 5).Select(index => Radio.Text(20 + index, index))];
        byte[][] bursts = [.. payloads.Select(payload => codec.Encoded(payload, CodeRate.Half))];
        random.NextBytes(bursts[1].AsSpan(6));
        random.NextBytes(bursts[3]);
        DatagramReceiver receiver = codec.CreateReceiver(received.Add);
        Array.ForEach(bursts, burst => receiver.AddHardBits(burst));
        receiver.End();
        Assert.Equal([payloads[0], payloads[2], payloads[4]], Payloads);
        Assert.Equal(2, receiver.FailedBursts);
    }

    [Fact]
    public void ImpulsesAndNaNInTheBodyCostNothing()
    {
        float[] samples = Bursts.Noisy(Codec.Encoded(Radio.Text(60, 1), CodeRate.Half), 2, random);
        (samples[300], samples[500], samples[501], samples[700]) = (1e6f, float.NegativeInfinity, float.NaN, -300);
        Codec.CreateReceiver(received.Add).Add(samples);
        Assert.Equal([Radio.Text(60, 1)], Payloads);
    }

    /// <summary>Random bits match so well about once in fifty million offsets, or every few hours on a slow radio.</summary>
    [Theory]
    [InlineData(20, 0)]
    [InlineData(14, 1)]
    public void HardBitsThatNoiseCouldGiveAreNoFailedBurst(int flips, long failed)
    {
        byte[] burst = Codec.Encoded(new byte[30], CodeRate.Half);
        random.NextBytes(burst.AsSpan(14));
        for (int flip = 0; flip < flips; flip++)
        {
            burst[5 * flip / 8] ^= (byte)(1 << 5 * flip % 8);
        }

        DatagramReceiver receiver = Codec.CreateReceiver(received.Add);
        receiver.AddHardBits(burst);
        receiver.End();
        Assert.Equal((0, failed), (received.Count, receiver.FailedBursts));
    }

    [Fact]
    public void NoiseCarriersAndTonesGiveNothingEvenUnderTheShortestCrc()
    {
        DatagramReceiver receiver = new DatagramCodec(new() { Marker = true, Crc = CrcKind.Crc4 }).CreateReceiver(
            received.Add
        );
        float[] noise = Bursts.Noise(100_000, random);
        receiver.Add(noise);
        receiver.Add([.. noise.Reverse().Select(sample => (float)Math.Sign(sample))]);
        Assert.All([0, 0.1, 1, Math.PI], step =>
            receiver.Add([.. Enumerable.Range(0, 5000).Select(index => (float)Math.Cos(step * index))])
        );
        receiver.End();
        Assert.Equal((0, 0L), (received.Count, receiver.FailedBursts));
    }
}
