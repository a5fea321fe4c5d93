using System.Runtime.InteropServices;
using MeraGen.Framing;
using MeraGen.Samples;
using MeraGen.Tool.Codecs;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tests;

/// <summary>
/// Every 8-bit path against floats, over rates, modulations and channels. Both sides see the same noise, at the Eb/N0
/// where floats lose about one frame in thirty.
/// </summary>
[Trait("Category", "Slow")]
public class QuantizedPathTests
{
    private const double MostRatio = 1.2;
    private const int N = 256;
    private const int Count = 6144;

    private static IEnumerable<(ChannelKind Kind, Modulation Modulation)> Links =>
        from kind in new[] { ChannelKind.Awgn, ChannelKind.Rayleigh }
        from modulation in Enum.GetValues<Modulation>()
        select (kind, modulation);

    /// <summary>Each row has an Eb/N0 for each of the links.</summary>
    [Theory]
    [InlineData(CodeFamily.Mera, 16, 1, new[] { 3.3, 3.3, 4.5, 5.2, 5.8, 3.6, 3.6, 5.5, 6.4, 7.7 })]
    [InlineData(CodeFamily.Mera, 90, 1, new[] { 2.3, 2.0, 4.2, 6.7, 9.2, 3.9, 3.9, 6.4, 8.9, 12.3 })]
    [InlineData(CodeFamily.Mera, 240, 1, new[] { 5.8, 5.8, 9.2, 13.3, 18.0, 16.4, 16.7, 20.8, 23.9, 29.2 })]
    [InlineData(CodeFamily.Polar, 240, 1, new[] { 5.8, 5.8, 9.5, 13.6, 18.0, 17.0, 16.7, 21.4, 24.8, 29.2 })]
    [InlineData(CodeFamily.Mera, 16, 8, new[] { 3.6, 3.6, 5.2, 5.8, 6.7, 3.9, 3.9, 5.8, 6.7, 8.3 })]
    [InlineData(CodeFamily.Mera, 128, 8, new[] { 2.0, 2.0, 4.5, 7.3, 10.5, 4.2, 4.5, 7.3, 10.5, 13.9 })]
    [InlineData(CodeFamily.Mera, 224, 8, new[] { 4.8, 4.8, 8.3, 12.3, 16.7, 12.3, 12.7, 16.4, 20.2, 24.5 })]
    public void BytesKeepTheFerOfFloats(CodeFamily family, int k, int listSize, double[] points)
    {
        var codec = Compile(family, k, listSize, listSize > 1 ? CrcKind.Crc16 : CrcKind.Crc4);
        byte[] messages = Frames.Messages(codec.Definition, Count, new(1));
        byte[] codewords = new byte[Count * N / 8];
        codec.EncodeBatch(messages, codewords);
        Assert.All(Links, (link, index) =>
        {
            Channel channel = new(link.Kind, points[index], (double)k / N, link.Modulation);
            var (llrs, asSimulated) = Send(codewords, channel);
            int floats = codec.DecodeAll(llrs).FramesUnlike(messages);
            Assert.InRange(floats, Count / 100, Count / 10);
            MustBeNear(floats, codec.DecodeAll(asSimulated).FramesUnlike(messages), "simulate", channel);
            MustBeNear(floats, codec.DecodeAll(llrs.Quantized(8)).FramesUnlike(messages), "Quantize", channel);
            MustBeNear(floats, AsInMessages(codec, llrs).FramesUnlike(messages), "messages", channel);

            // Bytes that are too coarse lose frames in any decoder, but a batch must add nothing to that.
            sbyte[] coarse = llrs.Quantized(0.5f);
            int unscaled = codec.DecodeAll([.. coarse.Select(llr => (float)llr)]).FramesUnlike(messages);
            MustBeNear(unscaled, codec.DecodeAll(coarse).FramesUnlike(messages), "coarse bytes", channel);
        });
    }

    /// <summary>The links that the manual advises it for. Each frame has another gain, over twelve decades.</summary>
    [Theory]
    [InlineData(16, 1, 3.3, 3.6)]
    [InlineData(90, 1, 2.3, 3.9)]
    [InlineData(128, 8, 2.0, 4.2)]
    [InlineData(240, 1, 5.8, null)]
    public void FramesAtAnyScaleKeepTheFerOfFloats(int k, int listSize, double gaussian, double? fading)
    {
        const int Many = 4 * Count;
        var codec = Compile(CodeFamily.Mera, k, listSize, listSize > 1 ? CrcKind.Crc16 : CrcKind.Crc4);
        byte[] messages = Frames.Messages(codec.Definition, Many, new(1));
        byte[] codewords = new byte[Many * N / 8];
        codec.EncodeBatch(messages, codewords);
        Channel noise = new(ChannelKind.Awgn, gaussian, (double)k / N);
        Channel[] channels = fading is { } point ? [noise, new(ChannelKind.Rayleigh, point, (double)k / N)] : [noise];
        Assert.All(channels, channel =>
        {
            float[] llrs = Send(codewords, channel).Llrs;
            float[] gains = [1e-6f, 0.03f, 1, 700, 1e6f];
            sbyte[] bytes = new sbyte[llrs.Length];
            Llr.QuantizeFrames([.. llrs.Select((llr, i) => llr * gains[i / N % gains.Length])], N, bytes);
            int floats = codec.DecodeAll(llrs).FramesUnlike(messages);
            Assert.InRange(floats, Many / 100, Many / 10);
            Assert.InRange(codec.DecodeAll(bytes).FramesUnlike(messages), 0, 1.1 * floats);
        });
    }

    /// <summary>Scaled by their mean, these frames were lost thirty times as often.</summary>
    [Fact]
    public void RareDeepFadesKeepTheirWeakLlrs()
    {
        var codec = Compile(CodeFamily.Mera, 240, 1, CrcKind.None);
        byte[] messages = Frames.Messages(codec.Definition, 100_000, new(1));
        byte[] codewords = new byte[100_000 * N / 8];
        codec.EncodeBatch(messages, codewords);
        Channel channel = new(ChannelKind.Rayleigh, 20, 240.0 / N);
        var (llrs, asSimulated) = Send(codewords, channel);
        sbyte[] halved = llrs.Quantized(0.5f);

        int oneByOne = codec.DecodeEach(halved).FramesUnlike(messages);
        Assert.InRange(oneByOne, 10, 50);
        Assert.InRange(codec.DecodeAll(halved).FramesUnlike(messages), 0, MostRatio * oneByOne);
        int floats = codec.DecodeAll(llrs).FramesUnlike(messages);
        Assert.InRange(codec.DecodeAll(asSimulated).FramesUnlike(messages), 0, MostRatio * floats);
    }

    /// <summary>The frames of a message, from a receiver that does not know the true scale.</summary>
    private static Decoded AsInMessages(ICodec codec, float[] llrs)
    {
        SampleBuffer samples = new(SampleFormat.Of(SignalFormat.Float32));
        float[] scaled = [.. llrs.Select(llr => llr / 300)];
        samples.Append(MemoryMarshal.AsBytes(scaled.AsSpan()));
        FrameReader frames = new(
            (ICheckedCodec)codec,
            new(N, 1, isScrambled: false),
            samples,
            new(int.MaxValue, WorkLimit.Until(default))
        );
        frames.Decode(0, inverted: false, 0, Count);
        var indices = Enumerable.Range(0, Count);
        return new([.. indices.SelectMany(i => frames.MessageOf(i).ToArray())], [.. indices.Select(frames.IsValid)]);
    }

    private static void MustBeNear(int floats, int bytes, string path, Channel channel)
    {
        Assert.True(floats >= 60, $"{channel}: only {floats} errors to compare");
        Assert.True(
            bytes <= MostRatio * floats,
            $"{path}, {channel.Modulation}, {channel}: {bytes} errors, where floats have {floats}"
        );
    }

    private static ICodec Compile(CodeFamily family, int k, int listSize, CrcKind crc)
    {
        CodeOptions options = new()
        {
            Family = family,
            N = N,
            K = k,
            ListSize = listSize,
            Crc = crc,
        };
        return CodecCompiler.Compile(new CodeDefinition(options));
    }

    private static (float[] Llrs, sbyte[] AsSimulated) Send(byte[] codewords, Channel channel)
    {
        RandomLanes random = new(3);
        Transmitter transmitter = new(channel, N);
        var llrs = new float[8 * codewords.Length];
        var bytes = new sbyte[llrs.Length];
        for (int start = 0; start < llrs.Length; start += N)
        {
            var frame = transmitter.Send(codewords.AsSpan(start / 8, N / 8), ref random);
            frame.CopyTo(llrs.AsSpan(start));
            Llr.Quantize(frame, bytes.AsSpan(start, N), transmitter.ByteScale);
        }

        return (llrs, bytes);
    }
}
