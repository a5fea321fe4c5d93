namespace MeraGen.Tests;

[Trait("Category", "Codec")]
public class DatagramTests
{
    private static readonly DatagramCodec Codec = new();

    [Fact]
    public void EveryRateCarriesEveryKindOfLength()
    {
        Random random = new(1);
        byte[] received = new byte[1024];
        foreach (int length in Enumerable.Range(0, 70).Concat([126, 127, 250, 511, 1022, 1024]))
        {
            foreach (CodeRate rate in Enum.GetValues<CodeRate>())
            {
                byte[] payload = Bursts.Payload(length, random);
                byte[] burst = Codec.Encoded(payload, rate);
                float[] llrs =
                [
                    .. Bursts.Noisy(burst, (double)rate * 1.5 - 1, random),
                    .. Bursts.Noise(random.Next(20), random),
                ];
                Assert.Equal(payload, Codec.Decoded(llrs));
                Assert.True(Codec.TryDecode(llrs.Quantized(30), received, out int count));
                Assert.Equal(payload, received[..count]);
                burst[random.Next(burst.Length)] ^= 4;
                Assert.True(Codec.TryDecodeHardBits(burst, received, out count));
                Assert.Equal(payload, received[..count]);
            }
        }
    }

    [Theory]
    [InlineData(12, CodeRate.Half, false, 34)]
    [InlineData(12, CodeRate.Half, true, 42)]
    [InlineData(33, CodeRate.SevenEighths, false, 46)]
    [InlineData(0, CodeRate.TwoThirds, false, 9)]
    [InlineData(12, CodeRate.Third, false, 54)]
    [InlineData(1024, CodeRate.Quarter, false, 4122)]
    public void NothingIsPaddedBeyondAByte(int length, CodeRate rate, bool marker, int bytes) =>
        Assert.Equal(bytes, new DatagramCodec(new() { Marker = marker }).BurstBytes(length, rate));

    [Fact]
    public void EveryOptionWorksAtBothEnds() => Assert.All(Enum.GetValues<CrcKind>().Except([CrcKind.None]), crc =>
        {
            Random random = new((int)crc);
            bool isOdd = (int)crc % 2 == 1;
            DatagramCodec codec = new(
                new()
                {
                    Crc = crc,
                    ListSize = isOdd ? 1 : 8,
                    Marker = isOdd,
                    MsbFirst = !isOdd,
                }
            );
            Assert.All([0, 1, 20], length =>
            {
                byte[] payload = Bursts.Payload(length, random);
                byte[] received = new byte[length];
                Assert.True(codec.TryDecodeHardBits(codec.Encoded(payload, CodeRate.SevenEighths), received, out _));
                Assert.Equal(payload, received);
            });
        });

    [Fact]
    public void MsbFirstTurnsEachByteOfTheBurst() =>
        Assert.Equal(
            Codec.Encoded([1, 2, 3], CodeRate.Half).Select(Samples.Symbols.Reversed),
            new DatagramCodec(new() { MsbFirst = true }).Encoded([1, 2, 3], CodeRate.Half)
        );

    [Fact]
    public void ABodyTakesAnyTwoLengths()
    {
        Random random = new(2);
        IEnumerable<(int, int)> some = Enumerable
            .Range(0, 100)
            .Select(_ => random.Next(60))
            .Select(length => (length, length + 2 + random.Next(200)));
        foreach ((int length, int bodyBytes) in some.Concat([(0, 2), (1024, 1026), (1, 16384)]))
        {
            byte[] payload = Bursts.Payload(length, random);
            byte[] body = new byte[bodyBytes];
            Codec.EncodeBody(payload, body);
            byte[] received = new byte[length];
            Assert.True(Codec.TryDecodeBody(Bursts.Symbols(body), received));
            Assert.Equal(payload, received);
        }
    }

    [Fact]
    public void ABurstMayTakeThePlaceOfItsPayload()
    {
        byte[] payload = Radio.Text(20, 1);
        byte[] buffer = [.. payload, .. new byte[100]];
        int bytes = Codec.Encode(buffer.AsSpan(0, 20), CodeRate.Half, buffer);
        Assert.Equal(Codec.Encoded(payload, CodeRate.Half), buffer[..bytes]);
        Assert.True(Codec.TryDecodeHardBits(buffer, buffer, out int length));
        Assert.Equal(payload, buffer[..length]);
    }

    [Fact]
    public void AHeaderThatClaimsTooMuchIsAPlainFailure()
    {
        float[] llrs = Bursts.Symbols(Codec.Encoded(Radio.Text(40, 1), CodeRate.Half));
        byte[] buffer = [.. Enumerable.Repeat((byte)7, 60)];
        Assert.False(Codec.TryDecode(llrs, buffer.AsSpan(0, 39), out int length));
        Assert.Equal(0, length);
        Assert.All([0, 47, 48, 200, llrs.Length - 1], count =>
            Assert.False(Codec.TryDecode(llrs.AsSpan(0, count), buffer, out _))
        );
        Bursts.Noise(300, new(1), sigma: 9).CopyTo(llrs, 100);
        Assert.False(Codec.TryDecode(llrs, buffer, out _));
        Assert.All(buffer, value => Assert.Equal(7, value));
    }

    [Fact]
    public void EveryLlrIsLegal()
    {
        byte[] payload = Radio.Text(30, 1);
        float[] clean = Bursts.Symbols(Codec.Encoded(payload, CodeRate.Quarter));
        Assert.All([1e-30f, 1e30f, float.PositiveInfinity], gain =>
            Assert.Equal(
                payload,
                Codec.Decoded([.. clean.Select((llr, index) => index % 7 == 0 ? float.NaN : gain * llr)])
            )
        );
    }

    [Fact]
    public void ACarrierAndSilenceAreNoDatagrams()
    {
        DatagramCodec weakest = new(new() { Crc = CrcKind.Crc4 });
        Assert.All([0, 1, -1, float.NaN], level =>
        {
            float[] llrs = [.. Enumerable.Repeat(level, 4000)];
            Assert.Null(weakest.Decoded(llrs));
            Assert.All(Enumerable.Range(2, 30), length =>
                Assert.False(weakest.TryDecodeBody(llrs.AsSpan(0, 16 * length), new byte[length]))
            );
        });
    }

    [Fact]
    public void ZerosAreWhitenedAndAWrongLengthIsNoise()
    {
        byte[] body = new byte[500];
        Codec.EncodeBody(new byte[100], body);
        Assert.InRange(Bursts.Symbols(body).Sum(), -200, 200);
        Assert.All([99, 101], length => Assert.False(Codec.TryDecodeBody(Bursts.Symbols(body), new byte[length])));
    }

    /// <summary>A third of a body at rate 1/2 is about as much as erasures at random may take.</summary>
    [Fact]
    public void AFadeAnywhereInTheBodyIsLikeScatteredErasures() => Assert.All([30, 62, 100], length =>
        {
            byte[] payload = Radio.Text(length, 1);
            float[] clean = Bursts.Symbols(Codec.Encoded(payload, CodeRate.Half));
            int fade = (clean.Length - 48) / 3;
            for (int start = 48; start + fade <= clean.Length; start += 37)
            {
                float[] llrs = [.. clean];
                llrs.AsSpan(start, fade).Clear();
                Assert.Equal(payload, Codec.Decoded(llrs));
            }
        });

    [Fact]
    public void WhatIsPastALimitIsRefusedByName()
    {
        Refuses("1025 bytes, but a datagram takes 0 to 1024", () =>
            Codec.Encode(new byte[1025], CodeRate.Half, new byte[9999])
        );
        Refuses("-1 bytes", () => Codec.BurstBytes(-1, CodeRate.Half));
        Refuses("rate is 6", () => Codec.BurstBytes(1, (CodeRate)6));
        Refuses("burst is 33, but must be at least 34", () => Codec.Encode(new byte[12], CodeRate.Half, new byte[33]));
        Refuses("body is 13, but must be from 14 to 16384", () => Codec.EncodeBody(new byte[12], new byte[13]));
        Refuses("llrs is 201, but must be a multiple of 8", () => Codec.TryDecodeBody(new float[201], new byte[12]));
        Refuses("workspace is 0", () => Codec.TryDecode(new float[400], new byte[12], out _, []));
        Refuses("needs a CRC", () => _ = new DatagramCodec(new() { Crc = CrcKind.None }));
        Refuses("ListSize is 3", () => _ = new DatagramCodec(new() { ListSize = 3 }));

        static void Refuses(string text, Action call) =>
            Assert.Contains(text, Assert.ThrowsAny<ArgumentException>(call).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AllocatesNothingForALengthThatItHasSeen()
    {
        byte[] burst = Codec.Encoded(Radio.Text(31, 1), CodeRate.Half);
        float[] llrs = Bursts.Noisy(burst, -4, new(1));
        byte[] payload = new byte[31];
        byte[] workspace = new byte[1 + Codec.WorkspaceBytes(burst.Length)];
        Codec.TryDecode(llrs, payload, out _, workspace.AsSpan(1));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Codec.TryDecode(llrs, payload, out _, workspace.AsSpan(1));
        Codec.Encode(payload, CodeRate.Half, burst);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void ThreadsShareACodec() => Parallel.For(0, 400, new() { MaxDegreeOfParallelism = 4 }, turn =>
        {
            byte[] payload = Radio.Text(turn % 130, turn);
            Assert.Equal(payload, Codec.Decoded(Bursts.Symbols(Codec.Encoded(payload, (CodeRate)(turn % 6)))));
        });
}
