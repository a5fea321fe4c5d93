using MeraGen.Tool.Codecs;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tests;

/// <summary>Seeded simulations. Both sides of a comparison of decoders see the same noise.</summary>
[Trait("Category", "Slow")]
public class ErrorRateTests
{
    /// <summary>
    /// The noisier point is 0.05 dB worse; for flips and erasures, that of the channel with the same capacity.
    /// </summary>
    [Theory]
    [InlineData(CodeFamily.Mera, 1024, 512, 1.5, 0.07, 0.40)]
    [InlineData(CodeFamily.Mera, 1024, 64, 1.0, 0.315, 0.9)]
    [InlineData(CodeFamily.Mera, 1024, 8, 1.0, 0.43, 0.988)]
    [InlineData(CodeFamily.Mera, 600, 500, 3.5, 0.013, 0.10)]
    [InlineData(CodeFamily.Polar, 8192, 4096, 1.3, 0.077, 0.42)]
    [InlineData(CodeFamily.Mera, 32768, 16384, 0.9, 0.085, 0.452)]
    public void BytesLoseAtMostAFewHundredthsOfADecibel(
        CodeFamily family,
        int n,
        int k,
        double ebN0,
        double flips,
        double erasures
    )
    {
        var codec = CodecCompiler.Compile(
            new CodeDefinition(
                new()
                {
                    Family = family,
                    N = n,
                    K = k,
                }
            )
        );
        double rate = (double)k / n;
        int frames = 64 * Math.Max(6, (1 << 16) / n);
        byte[] messages = Frames.Messages(codec.Definition, frames, new(1));
        byte[] codewords = new byte[frames * codec.Definition.CodewordBytes];
        codec.EncodeBatch(messages, codewords);
        foreach (
            Channel channel in new Channel[]
            {
                new(ChannelKind.Awgn, ebN0, rate),
                new(ChannelKind.Bsc, flips, rate),
                new(ChannelKind.Bec, erasures, rate),
            }
        )
        {
            var (llrs, fullScale) = Receive(channel);
            int floats = codec.DecodeAll(llrs).FramesUnlike(messages);
            int allowed = codec.DecodeAll(Receive(channel.Noisier(0.05)).Llrs).FramesUnlike(messages);
            Assert.InRange(floats, frames / 50, frames * 9 / 10);

            int errors = codec
                .DecodeAll(llrs.AtManyScales(n, fullScale, isHard: channel.Kind != ChannelKind.Awgn))
                .FramesUnlike(messages);
            Assert.True(
                errors <= allowed,
                $"{channel}: bytes lose {errors} frames, floats {floats}, and floats at 0.05 dB less {allowed}"
            );
        }

        (float[] Llrs, float FullScale) Receive(Channel channel) =>
            Frames.Receive(codec.Definition, codewords, channel);
    }

    /// <summary>
    /// Saturation shows only in long codes and at low error rates, where it sets a floor that floats do not have.
    /// </summary>
    [Fact]
    public void HardDecisionsOnTheLongestCodeHaveNoFloor()
    {
        var codec = CodecCompiler.Compile(new CodeDefinition(new() { N = 32768 }));
        long Errors(DecoderKind decoder) =>
            Simulate(codec, new Channel(ChannelKind.Bsc, 0.069, 0.5), new(1000, 3000), decoder).FrameErrors;
        long floats = Errors(DecoderKind.Float);
        Assert.InRange(Errors(DecoderKind.Int8), 10, 1.3 * floats);
    }

    [Fact]
    public void AListOfEightMeetsItsTarget() => Assert.InRange(Simulate(Listed.Codec, 1.5, 400).Fer, 1e-2, 2e-2);

    /// <summary>docs/choosing.md has longer runs. Here the rate must not be measurably above its target.</summary>
    [Theory]
    [InlineData(128, 2.5, 2.1e-3)]
    [InlineData(256, 2, 3.5e-3)]
    [InlineData(1024, 1.5, 3.4e-3)]
    public void AShortCheckMeetsItsTarget(int n, double ebN0, double target)
    {
        var codec = CodecCompiler.Compile(
            new CodeDefinition(
                new()
                {
                    N = n,
                    Crc = CrcKind.Crc4,
                    ListSize = 32,
                }
            )
        );
        Assert.InRange(Simulate(codec, ebN0, 300).FerInterval.Low, target / 2, target);
    }

    [Fact]
    public void OtherLengthsFallBetweenThePowersOfTwo()
    {
        int[] lengths = [256, 300, 512, 600, 1000, 1024, 1025, 2048];
        var counts = lengths
            .Zip(CodecCompiler.Compile([.. lengths.Select(n => new CodeDefinition(new() { N = n }))]))
            .ToDictionary(pair => pair.First, pair => Simulate(pair.Second, 2.5, 300));
        Assert.All([300, 600, 1000, 1025], n =>
        {
            Assert.True(
                counts[n].FerInterval.Low < counts[Circuit.SizeFor(n) / 2].FerInterval.High,
                $"{n} is worse than the shorter code"
            );
            Assert.True(
                counts[n].FerInterval.High > counts[Circuit.SizeFor(n)].FerInterval.Low,
                $"{n} is better than the longer code"
            );
        });
    }

    [Fact]
    public void SystematicCodesLoseTheSameFrames()
    {
        var codecs = CodecCompiler.Compile([new(new() { N = 512 }), new(new() { N = 512, Systematic = true })]);
        Counts[] counts = [.. codecs.Select(codec => Simulate(codec, 2, 300, DecoderKind.Float))];
        Assert.Equal(counts[0].Frames, counts[1].Frames, counts[0].Frames * 0.2);
        Assert.True(counts[1].BitErrors < counts[0].BitErrors / 2);
    }

    private static Counts Simulate(ICodec codec, double ebN0, int errors, DecoderKind decoder = DecoderKind.Int8) =>
        Simulate(
            codec,
            new Channel(ChannelKind.Awgn, ebN0, (double)codec.Definition.K / codec.Definition.N),
            new(errors, 1_000_000),
            decoder
        );

    private static Counts Simulate(ICodec codec, Channel channel, Limits limits, DecoderKind decoder) =>
        new PointRun(new(codec, decoder, ""), channel, 1, Shard.Whole, limits, Counts.None).Run(2, _ => { }, default);
}
