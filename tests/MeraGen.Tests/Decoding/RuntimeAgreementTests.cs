using MeraGen.Tool.Codecs;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tests;

/// <summary><see cref="RuntimeCodec"/> against generated code and the reference, where that takes long.</summary>
[Trait("Category", "Slow")]
public class RuntimeAgreementTests
{
    [Theory]
    [InlineData(DecodingMetric.MaxLog, 1, 5000, 60)]
    [InlineData(DecodingMetric.MaxLog, 32, 300, 30)]
    [InlineData(DecodingMetric.MaxLog, 1024, 70, 8)]
    [InlineData(DecodingMetric.Exact, 4, 100, 20)]
    public void RandomCodesAgreeWithTheReference(DecodingMetric metric, int listSize, int mostN, int codes) =>
        RuntimeCodecTests.MustAgreeWithTheReference(metric, listSize, mostN, codes);

    /// <summary>The points are the Eb/N0 in Gaussian noise and under fading.</summary>
    [Theory]
    [InlineData(CodeFamily.Mera, 1024, CrcKind.Crc16, 8, 1.25, 3.25)]
    [InlineData(CodeFamily.Mera, 3000, CrcKind.None, 1, 1.5, 3.5)]
    [InlineData(CodeFamily.Mera, 128, CrcKind.Crc4, 64, 1.5, 3.5)]
    [InlineData(CodeFamily.Polar, 700, CrcKind.Crc16, 4, 1.5, 3.5)]
    [InlineData(CodeFamily.Polar, 2048, CrcKind.None, 1, 1.75, 3.75)]
    public void ItHasTheResultsAndTheFerOfGeneratedCode(
        CodeFamily family,
        int n,
        CrcKind crc,
        int listSize,
        double gaussian,
        double fading
    )
    {
        const int Count = 2000;
        CodeDefinition code = new(
            new()
            {
                N = n,
                Family = family,
                Crc = crc,
                ListSize = listSize,
            }
        );
        ICodec generated = CodecCompiler.Compile(code);
        RuntimeCodec codec = new(code);
        byte[] messages = Frames.Messages(code, Count, new(1));
        byte[] codewords = new byte[Count * code.CodewordBytes];
        codec.EncodeBatch(messages, codewords);
        Assert.All([new Channel(ChannelKind.Awgn, gaussian, 0.5), new(ChannelKind.Rayleigh, fading, 0.5)], channel =>
        {
            (float[] llrs, float scale) = Frames.Receive(code, codewords, channel);

            // Among so many frames, one or two may be tied to within rounding.
            Assert.InRange(codec.DecodeAll(llrs).FramesUnlike(generated.DecodeAll(llrs).Messages), 0, 2);
            sbyte[] bytes = llrs.Quantized(scale);
            int lost = generated.DecodeAll(bytes).FramesUnlike(messages);
            Assert.InRange(lost, 40, Count / 2);
            Assert.InRange(codec.DecodeAll(bytes).FramesUnlike(messages), 0, 1.1 * lost);
            Assert.InRange(codec.DecodeEach(bytes).FramesUnlike(messages), 0, 1.1 * lost);

            float[] first = llrs[..(50 * n)];
            (double[] expected, double[] confidences) = (new double[50], new double[50]);
            generated.DecodeBatchWithConfidence(first, new byte[messages.Length], expected);
            codec.DecodeBatchWithConfidence(first, new byte[messages.Length], confidences);
            Assert.All(expected.Zip(confidences), pair => Assert.Equal(pair.First, pair.Second, tolerance: 0.01));
        });
    }

    [Fact]
    public void TheLongestCodeCorrectsItsErrors()
    {
        RuntimeCodec codec = new(
            new(
                new()
                {
                    N = 32768,
                    Crc = CrcKind.Crc32,
                    ListSize = 4,
                    DesignProbability = 0.42,
                }
            )
        );
        Random random = new(1);
        byte[] messages = Frames.Messages(codec.Definition, 40, random);
        float[] llrs = codec.Send(messages, Frames.Awgn(codec.Definition, 1.3, random));
        Assert.Equal(0, codec.DecodeAll(llrs).FramesUnlike(messages));
        Assert.Equal(0, codec.DecodeAll(llrs.Quantized(8)).FramesUnlike(messages));
        Assert.Equal(0, codec.DecodeEach(llrs.Quantized(8)).FramesUnlike(messages));
    }
}
