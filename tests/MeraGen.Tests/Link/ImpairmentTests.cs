using MeraGen.Tool.Codecs;

namespace MeraGen.Tests;

/// <summary>What real receivers do to samples: another scale, an offset that drifts, and bursts of interference.</summary>
public class ImpairmentTests
{
    private static readonly byte[][] Messages = [UserData.Lines(150, 1), new byte[2000], Radio.Text(2000)];

    private static readonly Lazy<ICheckedCodec> Exact = new(() =>
        (ICheckedCodec)
            CodecCompiler.Compile(
                new CodeDefinition(
                    new()
                    {
                        N = 512,
                        K = 256,
                        Crc = CrcKind.Crc8,
                        Metric = DecodingMetric.Exact,
                    }
                )
            )
    );

    [Theory]
    [InlineData(1e-4f, false)]
    [InlineData(0.2f, false)]
    [InlineData(3e4f, false)]
    [InlineData(0.2f, true)]
    public void TheExactMetricLosesAtAnyScaleWhatItLosesOnTrueLlrs(float scale, bool fades)
    {
        MessageCodec codec = new(Exact.Value);
        Random random = new(1);
        double sigma = Llr.NoiseSigma(fades ? 1 : -1, 1);
        float[] llrs =
        [
            .. codec
                .Samples(Radio.Text(12_000))
                .Select(symbol =>
                {
                    double gain = fades ? Math.Sqrt(-Math.Log(1 - random.NextDouble())) : 1;
                    return (float)(2 * gain * (gain * symbol + sigma * random.Gaussian()) / (sigma * sigma));
                }),
        ];
        int ofTrue = Exact.Value.DecodeAll(llrs).Valid.Count(valid => !valid);
        Assert.InRange(ofTrue, 10, 120);
        Assert.InRange(codec.First([.. llrs.Select(llr => scale * llr)]).Report.DamagedFrames, 1, 1.15 * ofTrue + 2);
    }

    [Theory]
    [InlineData(nameof(Listed), 1, 8, 10, 3)]
    [InlineData(nameof(Listed), 2, 8, 10, 0.5)]
    [InlineData(nameof(Listed), 2, 1, 4, 0.5)]
    [InlineData(nameof(Listed), 2, 32, 1e4, 0.5)]
    [InlineData(nameof(Beacon), 2, 8, 10, 2)]
    public void ALoudBurstCostsWhatErasingItWould(string name, int version, int interleave, float loudness, double esN0)
    {
        var code = (ICheckedCodec)Codes.Named(name);
        MessageCodec codec = new(code, new() { Version = version, Interleave = interleave });
        int block = interleave * code.Definition.N;
        Assert.All(Messages, message =>
        {
            float[] signal = codec.Samples(message).Noisy(esN0);
            float[] noise = Radio.Noise(signal.Length, seed: 2);
            float[] Hit(Func<int, float> burst) =>
                [.. signal.Select((sample, i) => (i + i / block * 1237) % block < block / 8 ? burst(i) : sample)];

            long ofErased = codec.First(Hit(_ => 0)).Report.DamagedFrames;
            var received = codec.First(Hit(i => loudness * noise[i]));
            Assert.InRange(received.Report.DamagedFrames, 0, ofErased + ofErased / 4 + 1);
            Assert.True(received.IsPartOf(message));
        });
    }

    [Theory]
    [InlineData(nameof(Listed))]
    [InlineData(nameof(Beacon))]
    public void TheStrongPartOfAFadingSignalIsNoBurst(string name)
    {
        var code = (ICheckedCodec)Codes.Named(name);
        MessageCodec codec = new(code, new() { Version = 2, Interleave = 4 });
        int block = 4 * code.Definition.N;
        float[] noise = Radio.Noise(1 << 17);
        float[] Faded(float[] symbols) =>
            [
                .. symbols.Select(
                    (symbol, i) =>
                        (i % block < block * 2 / 5 ? 4 : 0.75f) is var gain
                            ? gain * (gain * symbol + 0.6f * noise[i])
                            : 0
                ),
            ];
        codec.First(Faded(codec.Samples(Messages[0]))).MustBe(Messages[0]);
    }

    [Theory]
    [InlineData(nameof(Listed), 1, 0.5, 0.5, 0.5)]
    [InlineData(nameof(Listed), 1, -1.1, -1.1, 0.5)]
    [InlineData(nameof(Listed), 1, 1.1, -0.5, 0.5)]
    [InlineData(nameof(Listed), 16, 0.5, 1.1, 0.5)]
    [InlineData(nameof(Listed), 1, 1, 1, 200)]
    [InlineData(nameof(Beacon), 1, 0.6, 1.1, 4)]
    public void FormatTwoTakesAnOffsetOut(string name, int interleave, double from, double to, double esN0) =>
        Assert.All([false, true], search =>
        {
            MessageCodec codec = new(
                (ICheckedCodec)Codes.Named(name),
                new()
                {
                    Version = 2,
                    Interleave = interleave,
                    Search = search,
                }
            );
            Assert.All(Messages, message =>
            {
                // It swings between the two every 3000 samples.
                float[] signal = [.. Radio.Noise(search ? 777 : 0), .. codec.Samples(message).Noisy(esN0)];
                float[] raised =
                [
                    .. signal.Select(
                        (sample, i) => sample + (float)(from + (to - from) * Math.Pow(Math.Sin(i * Math.PI / 6000), 2))
                    ),
                ];
                codec.First(raised).MustBe(message);

                using MemoryStream output = new();
                (codec.Decode(raised.Quantized(25), output), output.ToArray()).MustBe(message);
            });
        });

    [Fact]
    public void TheSearchFindsABlockUnderABurst()
    {
        MessageCodec codec = new(
            Listed.Codec,
            new()
            {
                Version = 2,
                Interleave = 8,
                Search = true,
            }
        );
        byte[] message = UserData.Lines(10, 1);
        float[] signal = [.. Radio.Noise(1500, seed: 2), .. codec.Samples(message).Noisy(4)];
        Radio.Noise(1024, seed: 3).Select(sample => 10 * sample).ToArray().CopyTo(signal, 5000);
        codec.First(signal).MustBe(message);
    }
}
