using MeraGen.Tool.Codecs;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tests;

/// <summary>
/// Lists on bytes against lists on floats, which fork everywhere and agree with the reference. Both see the same noise,
/// and bytes may lose as many frames as floats do on a channel that is 0.03 dB worse.
/// </summary>
[Trait("Category", "Slow")]
public class ListErrorRateTests
{
    private const double Allowance = 0.03;

    [Theory]
    [InlineData(CodeFamily.Mera, 1024, 496, 32, 1.0, 0.088, 0.46, 0.46)]
    [InlineData(CodeFamily.Mera, 1024, 64, 8, 0.5, 0.325, 0.91, 0.88)]
    [InlineData(CodeFamily.Mera, 512, 8, 8, 3.0, 0.37, 0.95, 0.93)]
    [InlineData(CodeFamily.Mera, 600, 500, 8, 3.25, 0.016, 0.125, 0.11)]
    [InlineData(CodeFamily.Polar, 4096, 2048, 8, 1.0, 0.088, 0.46, 0.36)]
    [InlineData(CodeFamily.Mera, 32768, 1024, 2, -0.4, 0.375, 0.96, 0.945)]
    public void BytesLoseAtMostThreeHundredthsOfADecibel(
        CodeFamily family,
        int n,
        int k,
        int listSize,
        double ebN0,
        double flips,
        double erasures,
        double bursts
    )
    {
        var codec = CodecCompiler.Compile(
            new CodeDefinition(
                new()
                {
                    Family = family,
                    N = n,
                    K = k,
                    Crc = CrcKind.Crc16,
                    ListSize = listSize,
                }
            )
        );
        double rate = (double)k / n;
        int frames = Math.Max(192, (1 << 20) / n);
        byte[] messages = Frames.Messages(codec.Definition, frames, new(1));
        byte[] codewords = new byte[frames * codec.Definition.CodewordBytes];
        codec.EncodeBatch(messages, codewords);
        (Channel Channel, int Burst)[] cases =
        [
            (new(ChannelKind.Awgn, ebN0, rate), 1),
            (new(ChannelKind.Bsc, flips, rate), 1),
            (new(ChannelKind.Bec, erasures, rate), 1),
            (new(ChannelKind.Bec, bursts, rate), 8),
        ];
        Assert.All(cases, item =>
        {
            var (llrs, fullScale) = Receive(item.Channel, item.Burst);
            int allowed = codec
                .DecodeAll(Receive(item.Channel.Noisier(Allowance), item.Burst).Llrs)
                .FramesUnlike(messages);
            Assert.InRange(allowed, frames / 50, frames * 9 / 10);
            int errors = codec
                .DecodeAll(llrs.AtManyScales(n, fullScale, isHard: item.Channel.Kind != ChannelKind.Awgn))
                .FramesUnlike(messages);
            Assert.True(
                errors <= allowed,
                $"{item}: bytes lose {errors} frames, and floats at {Allowance} dB less {allowed}"
            );
        });

        (float[] Llrs, float FullScale) Receive(Channel channel, int burst) =>
            Frames.Receive(codec.Definition, codewords, channel, burst);
    }
}
