using Xunit.Abstractions;

namespace MeraGen.Tests;

public class SoftOutputTests(ITestOutputHelper log)
{
    /// <summary>Each list holds every value of the message and its CRC.</summary>
    private static readonly CodeOptions[] Small =
    [
        new()
        {
            N = 2,
            K = 1,
            ListSize = 32,
        },
        new()
        {
            N = 16,
            K = 5,
            ListSize = 32,
        },
        new()
        {
            N = 16,
            K = 3,
            ListSize = 1024,
            Boundary = BoundaryMode.Periodic,
        },
        new()
        {
            N = 27,
            K = 10,
            ListSize = 1024,
            Metric = DecodingMetric.Exact,
        },
        new()
        {
            N = 21,
            K = 4,
            ListSize = 256,
            Crc = CrcKind.Crc4,
            Systematic = true,
        },
        new()
        {
            N = 70,
            K = 3,
            ListSize = 8,
            Family = CodeFamily.Polar,
        },
    ];

    [Fact]
    [Trait("Category", "Codec")]
    public void AListOfEveryCodewordEqualsEnumeration()
    {
        Random random = new(28);
        foreach (RuntimeCodec codec in Small.Select(options => new RuntimeCodec(new(options))))
        {
            foreach (double sigma in new[] { 0.12, 0.5, 1, 1, 3 })
            {
                float[] llrs = codec.Send(Frames.Messages(codec.Definition, 1, random), Frames.Awgn(sigma, random));
                llrs[0] = sigma == 3 ? float.NaN : llrs[0];
                MustEqualEnumeration(codec, llrs);
            }
        }
    }

    [Theory]
    [InlineData(64, 32, CrcKind.None, 8, "awgn", 2, 3000)]
    [InlineData(64, 32, CrcKind.Crc6, 32, "rayleigh", 4, 2000)]
    [InlineData(128, 64, CrcKind.None, 1, "awgn", 2.5, 3000)]
    [InlineData(128, 64, CrcKind.None, 32, "rayleigh", 4, 1500)]
    [InlineData(256, 128, CrcKind.None, 8, "blocks", 7, 1500)]
    [InlineData(256, 120, CrcKind.Crc8, 8, "awgn", 1.5, 1500)]
    [InlineData(512, 256, CrcKind.None, 8, "awgn", 1.25, 1000)]
    [InlineData(512, 240, CrcKind.Crc16, 8, "rayleigh", 3, 1000)]
    public void ThePredictedBitErrorsAreNearTheTrueOnes(
        int n,
        int k,
        CrcKind crc,
        int list,
        string channel,
        double ebN0,
        int frames
    ) =>
        Assert.InRange(
            PredictedOverTrue(
                new()
                {
                    N = n,
                    K = k,
                    Crc = crc,
                    ListSize = list,
                },
                channel,
                ebN0,
                frames
            ),
            1 / 2.5,
            2.5
        );

    [Fact]
    public void CandidatesAreDistinctAndInOrderAndTheFirstIsTheResult()
    {
        Random random = new(3);
        foreach (
            (CrcKind crc, int list) in new[]
            {
                (CrcKind.None, 1),
                (CrcKind.Crc8, 1),
                (CrcKind.None, 8),
                (CrcKind.Crc4, 128),
            }
        )
        {
            RuntimeCodec codec = new(
                new(
                    new()
                    {
                        N = 100,
                        K = 45,
                        Crc = crc,
                        ListSize = list,
                    }
                )
            );
            (byte[] messages, double[] costs, byte[] message) = (new byte[6 * list], new double[list], new byte[6]);
            for (int frame = 0; frame < 40; frame++)
            {
                float[] llrs = codec.Send(Frames.Messages(codec.Definition, 1, random), Frames.Awgn(0.9, random));
                int count = codec.DecodeCandidates(llrs, messages, costs);
                Assert.Equal(codec.TryDecode(llrs, message), count > 0);
                Assert.True(crc != CrcKind.None || count == list);
                Assert.Equal(count, messages.Chunk(6).Take(count).Select(Convert.ToHexString).Distinct().Count());
                Assert.Equal(costs[..count].Order(), costs[..count]);
                Assert.True(count == 0 || message.SequenceEqual(messages.AsSpan(0, 6)));
            }
        }
    }

    [Fact]
    public void AFrameThatFailsKeepsTheChannelsBelief()
    {
        RuntimeCodec codec = new(
            new(
                new()
                {
                    N = 128,
                    K = 40,
                    Crc = CrcKind.Crc32,
                    ListSize = 4,
                }
            )
        );
        Random random = new(5);
        float[] llrs = [.. Enumerable.Range(0, 128).Select(_ => (float)random.Gaussian())];
        float[] posteriors = new float[128];
        Assert.Equal(0, codec.DecodeSoft(llrs, new byte[5], posteriors));
        Assert.Equal(llrs, posteriors);
    }

    [Theory]
    [InlineData(1, DecodingMetric.MaxLog)]
    [InlineData(8, DecodingMetric.MaxLog)]
    [InlineData(8, DecodingMetric.Exact)]
    public void ExtremeLlrsGiveNoNaN(int list, DecodingMetric metric)
    {
        RuntimeCodec codec = new(
            new(
                new()
                {
                    N = 60,
                    K = 20,
                    ListSize = list,
                    Metric = metric,
                }
            )
        );
        float[] values = [0, float.NaN, float.PositiveInfinity, float.NegativeInfinity, 3e38f, -1e20f, 1e-40f, -2];
        Random random = new(6);
        float[] posteriors = new float[60];
        for (int frame = 0; frame < 200; frame++)
        {
            float[] llrs = random.GetItems(random.GetItems(values, 1 + frame % 4), 60);
            Assert.InRange(codec.DecodeSoft(llrs, new byte[3], posteriors), 0, 1);
            Assert.DoesNotContain(posteriors, float.IsNaN);
        }
    }

    [Fact]
    public void ClearFramesGiveFiniteLlrsOfTheRightSign()
    {
        RuntimeCodec codec = new(
            new(
                new()
                {
                    N = 256,
                    K = 100,
                    Crc = CrcKind.Crc16,
                    ListSize = 8,
                }
            )
        );
        float[] llrs = codec.Send("21.5 C, 3.3 \0"u8.ToArray(), sign => 200 * sign);
        float[] posteriors = new float[256];
        Assert.Equal(1, codec.DecodeSoft(llrs, new byte[13], posteriors), 1e-9);
        Assert.All(posteriors.Zip(llrs), pair => Assert.InRange(pair.First / pair.Second, 1, 2));
    }

    [Fact]
    public void WithAWorkspaceNothingAllocatesAndBadBuffersAreRefused()
    {
        RuntimeCodec codec = new(
            new(
                new()
                {
                    N = 64,
                    K = 32,
                    ListSize = 8,
                }
            )
        );
        float[] llrs = codec.Send(new byte[4], Frames.Awgn(0.8, new(1)));
        (byte[] workspace, byte[] messages) = (new byte[codec.WorkspaceBytes], new byte[32]);
        (float[] posteriors, double[] costs) = (new float[64], new double[8]);
        long allocated = 0;
        for (int round = 0; round < 2; round++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            codec.DecodeSoft(llrs, messages, posteriors, workspace);
            codec.DecodeCandidates(llrs, messages, costs, workspace);
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, allocated);
        Assert.Throws<ArgumentException>("posteriors", () => codec.DecodeSoft(llrs, messages, llrs));
        Assert.Throws<ArgumentException>("posteriors", () => codec.DecodeSoft(llrs, messages, new float[63]));
        Assert.Throws<ArgumentException>("workspace", () => codec.DecodeSoft(llrs, messages, posteriors, new byte[9]));
        Assert.Throws<ArgumentException>("messages", () => codec.DecodeCandidates(llrs, new byte[31], costs));
        Assert.Throws<ArgumentException>("costs", () => codec.DecodeCandidates(llrs, messages, new double[7]));
    }

    private static void MustEqualEnumeration(RuntimeCodec codec, float[] llrs)
    {
        CodeDefinition code = codec.Definition;
        var words = (
            from number in Enumerable.Range(0, 1 << code.K)
            let bytes = BitConverter.GetBytes(number)[..code.MessageBytes]
            let bits = PackedBits.Unpack(new ReferenceCodec(code).Encoded(bytes), code.N)
            let cost = llrs.Select((llr, i) => bits[i] == llr > 0 && !float.IsNaN(llr) ? Math.Abs((double)llr) : 0)
                .Sum()
            orderby cost
            select (Message: bytes, Bits: bits, Cost: cost)
        ).ToArray();
        (byte[] messages, double[] costs) = (new byte[code.ListSize * code.MessageBytes], new double[code.ListSize]);
        Assert.Equal(words.Length, codec.DecodeCandidates(llrs, messages, costs, new byte[codec.WorkspaceBytes]));
        Assert.Equal(words.Select(word => word.Message), messages.Chunk(code.MessageBytes).Take(words.Length));
        Assert.Equal(words.Select(word => word.Cost), costs[..words.Length], (a, b) => Math.Abs(a - b) < 1e-9);

        float[] posteriors = new float[code.N];
        double confidence = codec.DecodeSoft(llrs, messages, posteriors, new byte[codec.WorkspaceBytes]);
        Assert.Equal(words[0].Message, messages[..code.MessageBytes]);
        Assert.Equal(Math.Exp(CostOfAny(words.Select(word => word.Cost)) - words[0].Cost), confidence, 1e-6);
        for (int i = 0; i < code.N; i++)
        {
            var byBit = words.ToLookup(word => word.Bits[i], word => word.Cost);
            double expected = CostOfAny(byBit[true]) - CostOfAny(byBit[false]);
            Assert.Equal(expected, posteriors[i], 1e-4 + 1e-6 * Math.Min(1e9, Math.Abs(expected)));
        }

        static double CostOfAny(IEnumerable<double> sorted) =>
            sorted.Any()
                ? sorted.First() - Math.Log(sorted.Sum(cost => Math.Exp(sorted.First() - cost)))
                : double.PositiveInfinity;
    }

    /// <summary>Under "rayleigh" each bit fades alone, and under "blocks" each eighth of the frame.</summary>
    private double PredictedOverTrue(CodeOptions options, string channel, double ebN0, int frames)
    {
        RuntimeCodec codec = new(new(options));
        CodeDefinition code = codec.Definition;
        Random random = new(code.N + code.ListSize);
        double sigma = Llr.NoiseSigma(ebN0, (double)code.K / code.N);
        (double predicted, int wrong, int sent, double gain) = (0, 0, 0, 1);
        float[] posteriors = new float[code.N];
        for (int frame = 0; frame < frames; frame++)
        {
            byte[] message = Frames.Messages(code, 1, random);
            byte[] codeword = codec.Encoded(message);
            codec.DecodeSoft(codec.Send(message, Receive), message, posteriors);
            for (int i = 0; i < code.N; i++)
            {
                predicted += 1 / (1 + Math.Exp(Math.Abs(posteriors[i])));
                wrong += posteriors[i] < 0 == PackedBits.Get(codeword, i) ? 0 : 1;
            }
        }

        log.WriteLine(
            $"{code.Describe()}, {channel} {ebN0} dB: {predicted:0} predicted, {wrong} wrong: {predicted / wrong:0.00}"
        );
        return predicted / wrong;

        double Receive(int sign)
        {
            bool fades = channel == "rayleigh" || (channel == "blocks" && sent++ % (code.N / 8) == 0);
            gain = fades ? Math.Sqrt(-Math.Log(1 - random.NextDouble())) : gain;
            return 2 * gain * (gain * sign + sigma * random.Gaussian()) / (sigma * sigma);
        }
    }
}
