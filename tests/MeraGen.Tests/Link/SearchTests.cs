using CsCheck;
using MeraGen.Tool.Codecs;

namespace MeraGen.Tests;

public class SearchTests
{
    public static TheoryData<string, int, int> Links =>
        new()
        {
            { nameof(Listed), 1, 1 },
            { nameof(Listed), 1, 8 },
            { nameof(Listed), 2, 1 },
            { nameof(Listed), 2, 8 },
            { nameof(Packet), 1, 3 },
            { nameof(Packet), 2, 3 },
            { nameof(Beacon), 1, 6 },
            { nameof(Beacon), 2, 1 },
        };

    /// <summary>GNU Radio's receiver delivered these, at Es/N0 = 1 dB.</summary>
    [Theory]
    [InlineData("upright.f32")]
    [InlineData("inverted.f32")]
    public void ARealReceiversOutputDecodes(string name)
    {
        var code = (ICheckedCodec)
            CodecCompiler.Compile(
                new CodeDefinition(
                    new()
                    {
                        N = 1024,
                        Crc = CrcKind.Crc16,
                        ListSize = 8,
                    }
                )
            );
        float[] samples = Radio.Floats(Capture(name));
        var received = new MessageCodec(code, new() { Search = true }).First(samples);
        received.MustBe(Capture("message.txt"));
        Assert.InRange(received.Report.EsN0Db!.Value, 0.5, 1.3);
        Assert.Contains("with Search = true.", new MessageCodec(code).First(samples).Report.ToString());

        static byte[] Capture(string name) =>
            File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Vectors", name));
    }

    [Theory]
    [MemberData(nameof(Links))]
    public void MessagesAreFoundInNoiseWithEitherSign(string name, int version, int interleave)
    {
        var codec = Searching(name, version, interleave);
        byte[][] messages = [Radio.Text(700, 1), Radio.Text(3, 2), Radio.Text(200, 3)];
        float[] signal =
        [
            .. new float[777],
            .. codec.Samples(messages[0]).Negated(),
            .. new float[1501],
            .. codec.Samples(messages[1]),
            .. codec.Samples(messages[2]).Negated(),
            .. new float[900],
        ];
        Assert.All([int.MaxValue, 333], piece =>
        {
            var received = codec.All(signal.Noisy(3), piece);
            Assert.Equal(3, received.Count);
            Assert.All(received.Zip(messages), pair => pair.First.MustBe(pair.Second));
            Assert.All(received, message => Assert.Equal(0, message.Report.DamagedFrames));
        });
    }

    [Theory]
    [MemberData(nameof(Links))]
    public void ASlipCostsOnlyTheBlockThatItHits(string name, int version, int interleave)
    {
        var codec = Searching(name, version, interleave);
        var code = Codes.Named(name).Definition;
        byte[] message = Radio.Text(12 * interleave * code.K / 8);
        float[] sent = codec.Samples(message);
        int block = interleave * code.N;
        int at = 4 * block + block / 2;
        float[][] signals =
        [
            [.. sent[..at], .. sent[(at + 1)..]],
            [.. sent[..at], .. sent[(at + 37)..]],
            [.. sent[..at], 1, 1, .. sent[at..]],
            [.. sent[..at], .. new float[block + 5], .. sent[at..]],
            [.. sent[..at], .. sent[at..].Negated()],
            sent[(block / 2 + 9)..],
        ];

        // A packet of several frames can reach into the blocks on both sides.
        int framesPerPacket = (256 + code.K - 1) / code.K;
        int mostLost = (interleave + 2 * (framesPerPacket - 1)) * code.K / 8;
        Assert.All(signals, signal =>
        {
            var received = Assert.Single(codec.All(signal.Noisy(4)));
            Assert.True(received.Report.ReachedEnd && received.IsPartOf(message));
            Assert.InRange(received.Report.Lost.Sum(range => range.Length), 0, mostLost);
        });
    }

    /// <summary>At this noise, SC decodes about one frame in four, and the list most.</summary>
    [Fact]
    public void ItGoesBackForFramesThatOnlyAListDecodes()
    {
        MessageCodec plain = new(Listed.Codec, new() { Version = 2 });
        MessageCodec searching = Searching(nameof(Listed), 2, 1);
        Assert.All(Enumerable.Range(1, 6), seed =>
        {
            float[] signal = plain.Samples(Radio.Text(1500)).Noisy(-2.15, seed);
            Assert.Equal(plain.First(signal).Bytes, searching.First([.. Radio.Noise(100), .. signal]).Bytes);
        });
    }

    /// <summary>SC alone finds about seven in ten.</summary>
    [Theory]
    [InlineData(1, int.MaxValue, 500)]
    [InlineData(2, 500, 500)]
    [InlineData(2, int.MaxValue, 9000)]
    [Trait("Category", "Slow")]
    public void ShortBurstsInNoiseAreFoundNearlyAsOftenAsTheyDecode(int version, int piece, int leastGap)
    {
        const int Bursts = 300;
        MessageCodec aligned = new(Listed.Codec, new() { Version = version });
        Random random = new(1);
        List<float> signal = [];
        List<int> starts = [];
        for (int burst = 0; burst < Bursts; burst++)
        {
            signal.AddRange(new float[random.Next(leastGap, leastGap + 3500)]);
            starts.Add(signal.Count);
            signal.AddRange(aligned.Samples(Radio.Text(20, burst)));
        }

        float[] noisy = signal.ToArray().Noisy(1.5 + 10 * Math.Log10((double)Listed.K / Listed.N));
        int decodable = starts.Count(start => aligned.First(noisy[start..(start + Listed.N)]).Report.IsComplete);
        var found = Searching(nameof(Listed), version, 1).All(noisy, piece);
        Assert.InRange(decodable, 285, Bursts);
        Assert.InRange(found.Count(message => message.Report.IsComplete), 0.95 * decodable, Bursts);
    }

    /// <summary>Each sample has the magnitude of one of noise, so only its sign tells that there is a signal.</summary>
    [Theory]
    [InlineData(1, 10, 2)]
    [InlineData(1, 3000, 1)]
    [InlineData(8, 9000, 1)]
    public void ASignalThatLooksLikeNoiseIsFound(int interleave, int length, int gain)
    {
        var codec = Searching(nameof(Listed), 2, interleave);
        float[] sent = codec.Samples(Radio.Text(length));
        float[] faded = [.. sent.Zip(Radio.Noise(sent.Length, 2), (symbol, noise) => gain * symbol * Math.Abs(noise))];
        codec.First([.. Radio.Noise(7777 * interleave), .. faded]).MustBe(Radio.Text(length));
    }

    /// <summary>All ones is no codeword of a shortened code, so each sign takes a pass of its own.</summary>
    [Fact]
    public void AShortenedCodeIsFoundInverted()
    {
        var code = (ICheckedCodec)
            CodecCompiler.Compile(
                new CodeDefinition(
                    new()
                    {
                        N = 500,
                        K = 260,
                        Crc = CrcKind.Crc16,
                    }
                )
            );
        Assert.True(code.Definition.End < code.Definition.Size);
        MessageCodec codec = new(code, new() { Search = true });
        codec.First([.. Radio.Noise(123), .. codec.Samples(Radio.Text(99)).Noisy(4).Negated()]).MustBe(Radio.Text(99));
    }

    [Theory]
    [InlineData(nameof(Listed), 1_000_000)]
    [InlineData(nameof(Beacon), 20_000)]
    public void NoiseAndSilenceHoldNoMessage(string name, int samples) =>
        Assert.Empty(
            Searching(name, 1, 1).All([.. Radio.Noise(samples), .. new float[3000], .. Enumerable.Repeat(-1f, 3000)])
        );

    [Fact]
    public void AnyMangledSignalGivesTheRightBytesOrSaysWhichAreLost() =>
        Gen.Select(Gen.Int[1, 2], Gen.Int[1, 4], Gen.Int)
            .Seeded(60, sample =>
            {
                var (version, interleave, seed) = sample;
                Random random = new(seed);
                MessageCodec codec = new(
                    Packet.Codec,
                    new()
                    {
                        Version = version,
                        Interleave = interleave,
                        Search = true,
                        Repair = 20 * (version - 1),
                    }
                );
                byte[] message = Radio.Text(random.Next(400), seed);
                float[] signal = codec.Samples(message);
                for (int fault = random.Next(5); fault > 0; fault--)
                {
                    int start = random.Next(signal.Length);
                    int end = Math.Min(signal.Length, start + random.Next(1500));
                    float[] piece = signal[start..end];
                    float[] replacement = random.Next(5) switch
                    {
                        0 => [1],
                        1 => [.. piece, .. piece],
                        2 => piece.Negated(),
                        3 => [.. piece.Select(_ => BitConverter.Int32BitsToSingle((int)random.NextInt64()))],
                        _ => [.. piece.Select(value => value * float.PositiveInfinity)],
                    };
                    signal = [.. signal[..start], .. replacement, .. signal[end..]];
                }

                Assert.All(codec.All(signal, 1 + random.Next(3000)), received =>
                    Assert.True(received.IsPartOf(message))
                );
            });

    private static MessageCodec Searching(string name, int version, int interleave) =>
        new(
            (ICheckedCodec)Codes.Named(name),
            new()
            {
                Version = version,
                Interleave = interleave,
                Search = true,
            }
        );
}
