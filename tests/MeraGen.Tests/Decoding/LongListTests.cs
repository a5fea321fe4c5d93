using MeraGen.Decoding;
using MeraGen.Reference;
using MeraGen.Tool.Codecs;

namespace MeraGen.Tests;

[Trait("Category", "Codec")]
public class LongListTests
{
    private static readonly Lazy<ICodec> Longest = new(() =>
        Compile(
            new()
            {
                N = 128,
                K = 64,
                Crc = CrcKind.Crc16,
                ListSize = 1024,
            }
        )
    );

    [Theory]
    [InlineData(CodeFamily.Mera, BoundaryMode.Open, 50, CrcKind.Crc16, 64, DecodingMetric.MaxLog)]
    [InlineData(CodeFamily.Mera, BoundaryMode.Periodic, 32, CrcKind.Crc11, 256, DecodingMetric.MaxLog)]
    [InlineData(CodeFamily.Polar, BoundaryMode.Open, 64, CrcKind.Crc16, 512, DecodingMetric.MaxLog)]
    [InlineData(CodeFamily.Mera, BoundaryMode.Open, 64, CrcKind.Crc16, 128, DecodingMetric.Exact)]
    [InlineData(CodeFamily.Polar, BoundaryMode.Open, 40, CrcKind.None, 128, DecodingMetric.MaxLog)]
    public void FloatsGiveTheResultsOfTheReference(
        CodeFamily family,
        BoundaryMode boundary,
        int n,
        CrcKind crc,
        int listSize,
        DecodingMetric metric
    )
    {
        var codec = Compile(
            new()
            {
                N = n,
                K = n / 3,
                Family = family,
                Boundary = boundary,
                Crc = crc,
                ListSize = listSize,
                Metric = metric,
            }
        );
        var code = codec.Definition;
        Random random = new(1);
        float[] llrs = codec.Send(Frames.Messages(code, 30, random), Frames.Awgn(code, 1, random));
        var expected = new ReferenceCodec(code).DecodeEach(llrs);
        codec.DecodeAll(llrs).MustEqual(expected, "a batch");
        codec.DecodeEach(llrs).MustEqual(expected, "single frames");
    }

    /// <summary>A receiver can hold a frame to a stage, and is told if the frame would have gone on.</summary>
    [Fact]
    public void AFrameLeavesAtTheFirstStageThatPasses()
    {
        const int Count = 60;
        int[] stages = [1, 2, 8, 32, 256];
        var codec = Longest.Value;
        var code = codec.Definition;
        ReferenceEncoder encoder = new(code);
        Random random = new(6);
        float[] llrs = codec.Send(Frames.Messages(code, Count, random), Frames.Awgn(code, 1.5, random));
        int[] failedStages =
        [
            .. llrs.Chunk(code.N).Select(frame => stages.TakeWhile(paths => Fails(frame, paths)).Count()),
        ];
        Assert.Equal(stages.Length + 1, failedStages.Distinct().Count());
        foreach (var (stage, paths) in stages.Index())
        {
            bool[] cutShort = new bool[Count];
            Reception reception = new() { CutShort = cutShort, MostPaths = paths };
            ((IReceivingCodec)codec).Receive(llrs, new byte[Count * code.MessageBytes], new bool[Count], reception);
            Assert.Equal(failedStages.Select(failed => failed > stage), cutShort);
        }

        bool Fails(float[] frame, int paths) =>
            !ListDecoder
                .Decode(code, [.. frame], paths)
                .Survivors.Exists(path => encoder.HasValidCrc(encoder.PayloadOf(path.Inputs)));
    }

    /// <summary>A burst of erasures takes a frame of bytes to the list that is not pruned.</summary>
    [Theory]
    [InlineData(0, 2)]
    [InlineData(16, 3)]
    [Trait("Category", "Slow")]
    public void ALongListLosesFarFewerFrames(int burst, double ebN0)
    {
        const int Count = 400;
        var codec = Longest.Value;
        Random random = new(2);
        byte[] messages = Frames.Messages(codec.Definition, Count, random);
        float[] llrs = codec.Send(messages, Frames.Awgn(codec.Definition, ebN0, random));
        for (int frame = 0; frame < Count; frame++)
        {
            llrs.AsSpan(frame * 128 + 40, burst).Clear();
        }

        int ofShort = Compile(
                new()
                {
                    N = 128,
                    K = 64,
                    Crc = CrcKind.Crc16,
                    ListSize = 32,
                }
            )
            .DecodeAll(llrs)
            .FramesUnlike(messages);
        Assert.InRange(ofShort, 25, Count / 2);
        Assert.InRange(codec.DecodeAll(llrs).FramesUnlike(messages), 0, ofShort / 2);
        Assert.InRange(codec.DecodeAll(llrs.Quantized(8)).FramesUnlike(messages), 0, ofShort / 2);
    }

    /// <summary>Only a code this long has its 16-bit costs rebased.</summary>
    [Fact]
    public void ALongCodeDecodesBytesAsWellAsFloatsAndStaysInItsWorkspace()
    {
        const int Count = 24;
        var codec = (ICheckedCodec)Compile(
            new()
            {
                N = 2048,
                K = 1024,
                Crc = CrcKind.Crc8,
                ListSize = 64,
            }
        );
        Random random = new(3);
        byte[] messages = Frames.Messages(codec.Definition, Count, random);
        float[] llrs = codec.Send(messages, Frames.Awgn(codec.Definition, 0.9, random));
        for (int frame = 0; frame < Count; frame += 2)
        {
            llrs.AsSpan(frame * 2048 + 700, 100).Clear();
        }

        byte[] workspace = [.. Enumerable.Repeat((byte)0xA5, codec.BatchWorkspaceBytes + 4096)];
        Decoded floats = new(new byte[messages.Length], new bool[Count]);
        Decoded bytes = new(new byte[messages.Length], new bool[Count]);
        codec.TryDecodeBatch(llrs, floats.Messages, floats.Valid, workspace.AsSpan(..^4096));
        codec.TryDecodeBatch(llrs.Quantized(16), bytes.Messages, bytes.Valid, workspace.AsSpan(..^4096));
        int lost = floats.FramesUnlike(messages);
        Assert.InRange(lost, 1, Count - 8);
        Assert.InRange(bytes.FramesUnlike(messages), lost - 2, lost + 2);
        Assert.Equal(-1, workspace.AsSpan(^4096).IndexOfAnyExcept((byte)0xA5));
    }

    /// <summary>Zeros and mild fading make the magnitudes of a signal look like those of Gaussian noise.</summary>
    [Theory]
    [InlineData(0.1, 0, 2.25)]
    [InlineData(0, 0.35, 2.5)]
    public void AFrameThatLooksLikeNoiseGetsTheWholeList(double erased, double fading, double ebN0)
    {
        var codec = Longest.Value;
        var code = codec.Definition;
        ReferenceEncoder encoder = new(code);
        Random random = new(4);
        double sigma = Llr.NoiseSigma(ebN0, 0.5);
        byte[] messages = Frames.Messages(code, 120, random);
        float[] llrs = codec.Send(messages, symbol =>
        {
            double gain = random.NextDouble() < erased ? 0 : Math.Abs(1 + fading * random.Gaussian());
            return gain * (gain * symbol + sigma * random.Gaussian());
        });
        bool[] valid = codec.DecodeAll(llrs).Valid;
        float[][] lost = [.. llrs.Chunk(code.N).Where((_, frame) => !valid[frame])];
        Assert.InRange(lost.Length, 1, 8);
        Assert.All(lost, frame =>
            Assert.DoesNotContain(ListDecoder.Decode(code, [.. frame], code.ListSize).Survivors, path =>
                encoder.HasValidCrc(encoder.PayloadOf(path.Inputs))
            )
        );
    }

    [Fact]
    public void MessagesTakeALongList()
    {
        MessageCodec codec = new((ICheckedCodec)Longest.Value, new() { Version = 2 });
        byte[] text = Radio.Text(100);
        Random random = new(5);
        float[] signal =
        [
            .. PackedBits
                .Unpack(codec.Encode(text), 8 * codec.Encode(text).Length)
                .Select(bit => (float)Frames.Awgn(0.68, random)(bit ? -1 : 1)),
        ];
        codec.First(signal).MustBe(text);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void NoiseFarFromAMessageGetsOnlyShortLists(bool search)
    {
        var code = (ICheckedCodec)Longest.Value;
        MessageOptions options = new() { Version = 2, Search = search };
        byte[] text = UserData.Lines(5, 1);
        float[] signal = new MessageCodec(code, options).Samples(text).Noisy(3);
        CountingCodec counter = new(code);
        new MessageCodec(counter, options).First([.. signal, .. Radio.Noise(300 * 128)]).MustBe(text);
        Assert.InRange(counter.LongFrames, 20, 40);
    }

    [Theory]
    [InlineData(1024, 2048, "use a power of two from 1 to 1024")]
    [InlineData(1024, 96, "use a power of two from 1 to 1024")]
    [InlineData(8193, 1024, "too much memory at N = 8193; use at most 512")]
    [InlineData(32768, 512, "use at most 256")]
    public void ASizePastTheLimitIsRefused(int n, int listSize, string advice) =>
        Assert.Contains(
            advice,
            Assert.Throws<ArgumentException>(() => new CodeDefinition(new() { N = n, ListSize = listSize })).Message
        );

    private static ICodec Compile(CodeOptions options) => CodecCompiler.Compile(new CodeDefinition(options));
}
