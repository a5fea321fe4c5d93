using MeraGen.Tool.Codecs;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tests;

[Trait("Category", "Codec")]
public class ConfidenceTests
{
    [Fact]
    public void SCGivesTheOddsOfTheDefinition() =>
        MustFollowTheDefinition([
            .. from circuit in Codes.Circuits
            from n in circuit.Boundary == BoundaryMode.Open ? new[] { 2, 5, 16, 100, 256, 600 } : [2, 4, 8, 64, 512]
            select new CodeOptions
            {
                N = n,
                K = n < 20 ? n - n / 3 : n / 2,
                Family = circuit.Family,
                Boundary = circuit.Boundary,
                Crc = n == 100 ? CrcKind.Crc6 : CrcKind.None,
                Systematic = n == 256,
            },
        ]);

    [Fact]
    public void AListGivesTheOddsOfTheDefinition() =>
        MustFollowTheDefinition([
            new()
            {
                N = 64,
                K = 30,
                ListSize = 8,
            },
            new()
            {
                N = 12,
                K = 3,
                ListSize = 32,
            },
            new()
            {
                N = 50,
                K = 24,
                Crc = CrcKind.Crc4,
                ListSize = 64,
                Family = CodeFamily.Polar,
            },
            new()
            {
                N = 64,
                K = 16,
                Crc = CrcKind.Crc16,
                ListSize = 4,
            },
            new()
            {
                N = 32,
                K = 14,
                Crc = CrcKind.Crc4,
                ListSize = 4,
                Metric = DecodingMetric.Exact,
            },
        ]);

    [Theory]
    [InlineData(nameof(Link), "awgn", 1.5, 1500)]
    [InlineData(nameof(Link), "bsc", 0.065, 1500)]
    [InlineData(nameof(Polar), "rayleigh", 3.5, 3000)]
    [InlineData(nameof(Exactly), "awgn", 2, 2000)]
    [InlineData(nameof(Beacon), "awgn", 1.5, 3000)]
    [InlineData(nameof(Beacon), "rayleigh", 3.5, 3000)]
    [InlineData(nameof(Beacon), "bsc", 0.07, 2000)]
    public void ItPredictsTheWrongFrames(string name, string channel, double point, int count)
    {
        var codec = Codes.Named(name);
        var code = codec.Definition;
        byte[] messages = Frames.Messages(code, count, new(1));
        byte[] codewords = new byte[count * code.CodewordBytes];
        codec.EncodeBatch(messages, codewords);
        Channel link = new(Enum.Parse<ChannelKind>(channel, true), point, (double)code.K / code.N);
        var (decoded, confidences) = Weigh(codec, Frames.Receive(code, codewords, link).Llrs);
        int wrong = Enumerable
            .Range(0, count)
            .Count(frame =>
                confidences[frame] > 0 && !MessageOf(decoded, frame).SequenceEqual(MessageOf(messages, frame))
            );
        Assert.InRange(wrong, 40, count / 2);

        // The range that docs/api.md gives.
        Assert.InRange(confidences.Where(value => value > 0).Sum(value => 1 - value) / wrong, 0.6, 1.2);

        ArraySegment<byte> MessageOf(byte[] all, int frame) => new(all, frame * code.MessageBytes, code.MessageBytes);
    }

    [Theory]
    [InlineData(nameof(Link))]
    [InlineData(nameof(Beacon))]
    [InlineData(nameof(Listed))]
    [InlineData(nameof(Tiny))]
    public void NoiseGetsALowConfidence(string name)
    {
        var codec = Codes.Named(name);
        var code = codec.Definition;
        Random random = new(2);
        int count = code.N > 500 ? 40 : 1500;
        float[] llrs = codec.Send(Frames.Messages(code, count, random), Frames.Awgn(code, -20, random));
        Assert.InRange(Weigh(codec, llrs).Confidences.Max(), 0, 0.5);
        Assert.InRange(Weigh(codec, new float[code.N]).Confidences[0], 0, Math.Pow(2, -code.K) * 1.001);
    }

    [Fact]
    public void TheScramblerKeepsACarrierFromBeingAccepted()
    {
        const int Count = 300;
        var channel = Frames.Awgn(Beacon.Definition, 2.5, new(7));
        float[] carrier = [.. Enumerable.Range(0, Count * Beacon.N).Select(_ => (float)channel(1))];
        float[] unscrambled = new float[carrier.Length];
        Scrambler scrambler = new(Beacon.N);
        for (int start = 0; start < carrier.Length; start += Beacon.N)
        {
            scrambler.Unscramble(carrier.AsSpan(start, Beacon.N), unscrambled.AsSpan(start, Beacon.N));
        }

        Assert.InRange(Accepted(carrier), Count / 10, Count / 2);
        Assert.InRange(Accepted(unscrambled), 0, Count / 100);

        static int Accepted(float[] llrs) => Weigh(Beacon.Codec, llrs).Confidences.Count(value => value >= 0.99);
    }

    [Theory]
    [InlineData(nameof(Link))]
    [InlineData(nameof(Polar))]
    [InlineData(nameof(Exactly))]
    [InlineData(nameof(Packet))]
    [InlineData(nameof(Beacon))]
    public void AFrameGetsTheSameResultAloneAndWithoutAConfidence(string name)
    {
        var codec = Codes.Named(name);
        var code = codec.Definition;
        Random random = new(3);
        float[] llrs = codec.Send(Frames.Messages(code, 50, random), Frames.Awgn(code, 1.5, random));
        var (messages, confidences) = Weigh(codec, llrs);
        var plain = codec.DecodeAll(llrs);
        Assert.Equal(plain.Messages, messages);
        Assert.All(Enumerable.Range(0, 50), frame =>
        {
            byte[] message = new byte[code.MessageBytes];
            Assert.Equal(
                confidences[frame],
                codec.DecodeWithConfidence(llrs.AsSpan(frame * code.N, code.N), message),
                12
            );
            Assert.Equal(messages.Skip(frame * message.Length).Take(message.Length), message);
            Assert.True(plain.Valid[frame] || confidences[frame] == 0);
        });
    }

    [Theory]
    [InlineData(nameof(Link))]
    [InlineData(nameof(Exactly))]
    [InlineData(nameof(Beacon))]
    public void AnyLlrsGiveAProbability(string name)
    {
        var codec = Codes.Named(name);
        var code = codec.Definition;
        Random random = new(4);
        byte[] sent = Frames.Messages(code, 1, random);
        float[] odd = [float.NaN, float.PositiveInfinity, float.NegativeInfinity, float.MaxValue, -1e30f, 1e-40f, 0, 3];
        float[] wild = [.. Enumerable.Range(0, 20 * code.N).Select(_ => odd[random.Next(odd.Length)])];
        Assert.All(Weigh(codec, wild).Confidences, value => Assert.InRange(value, 0, 1));
        Assert.All([float.PositiveInfinity, 1e6, 40], size =>
        {
            float[] llrs = codec.Send(sent, symbol => random.Next(20) == 0 ? double.NaN : symbol * size);
            llrs[7] *= float.IsFinite(llrs[7]) ? -1 : 1;
            var (message, confidences) = Weigh(codec, llrs);
            Assert.Equal(sent, message);
            Assert.InRange(confidences[0], 0.9999, 1);
        });
    }

    [Fact]
    public void ItStaysInItsWorkspaceAndAllocatesNothing()
    {
        // The second code's decoder needs less room than its confidence does.
        CodeOptions smallest = new()
        {
            N = 2048,
            K = 1,
            Systematic = true,
        };
        Assert.All([Beacon.Codec, Link.Codec, CodecCompiler.Compile(new CodeDefinition(smallest))], codec =>
        {
            var code = codec.Definition;
            Random random = new(5);
            float[] llrs = codec.Send(Frames.Messages(code, 9, random), Frames.Awgn(code, 1, random));
            byte[] messages = new byte[9 * code.MessageBytes];
            double[] confidences = new double[9];
            byte[] alone = [.. Enumerable.Repeat((byte)0xA5, codec.WorkspaceBytes + 4096)];
            byte[] batch = new byte[codec.BatchWorkspaceBytes];
            Decode();
            long before = GC.GetAllocatedBytesForCurrentThread();
            Decode();
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
            Assert.Equal(-1, alone.AsSpan(codec.WorkspaceBytes).IndexOfAnyExcept((byte)0xA5));
            var error = Assert.Throws<ArgumentException>(() =>
                codec.DecodeBatchWithConfidence(llrs, messages, new double[8])
            );
            Assert.Equal("confidences", error.ParamName);

            void Decode()
            {
                codec.DecodeWithConfidence(llrs.AsSpan(0, code.N), messages, alone.AsSpan(0, codec.WorkspaceBytes));
                codec.DecodeBatchWithConfidence(llrs, messages, confidences, batch);
            }
        });
    }

    private static (byte[] Messages, double[] Confidences) Weigh(ICodec codec, float[] llrs)
    {
        int count = llrs.Length / codec.Definition.N;
        var (messages, confidences) = (new byte[count * codec.Definition.MessageBytes], new double[count]);
        codec.DecodeBatchWithConfidence(llrs, messages, confidences);
        return (messages, confidences);
    }

    private static void MustFollowTheDefinition(CodeOptions[] codes) =>
        Assert.All(CodecCompiler.Compile([.. codes.Select(options => new CodeDefinition(options))]), codec =>
        {
            var code = codec.Definition;
            Random random = new(6);
            float[] llrs = codec.Send(Frames.Messages(code, 24, random), Frames.Awgn(code, 1.5, random));
            foreach (var (frame, confidence) in llrs.Chunk(code.N).Zip(Weigh(codec, llrs).Confidences))
            {
                double expected = new ConfidenceByDefinition(code, [.. frame]).Value();
                Assert.True(
                    Math.Abs(expected - confidence) <= 0.1 * expected * (1 - expected) + 1e-5,
                    $"{code.Describe()}: {confidence} is not {expected}"
                );
            }
        });
}
