using MathNet.Numerics;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tests;

public class ModulationTests
{
    /// <summary>The formulas of TS 38.211, section 5.1, with s(i) = 1 − 2b(i).</summary>
    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(6)]
    [InlineData(8)]
    public void SymbolsAreThoseOf3Gpp(int bits) => Assert.All(Enumerable.Range(0, 1 << bits), label =>
        {
            Assert.Equal([Part(0), Part(1)], Symbol(label, bits), (a, b) => Math.Abs(a - b) < 1e-6);

            int S(int i) => 1 - 2 * (label >> i & 1);

            float Part(int i) =>
                (float)(
                    bits switch
                    {
                        2 => S(i) / Math.Sqrt(2),
                        4 => S(i) * (2 - S(i + 2)) / Math.Sqrt(10),
                        6 => S(i) * (4 - S(i + 2) * (2 - S(i + 4))) / Math.Sqrt(42),
                        _ => S(i) * (8 - S(i + 2) * (4 - S(i + 4) * (2 - S(i + 6)))) / Math.Sqrt(170),
                    }
                );
        });

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(6)]
    [InlineData(8)]
    public void LlrsCompareTheNearestSymbols(int bits) => Assert.All(Radio.Noise(200).Chunk(2), received =>
        {
            const double Sigma = 0.3;
            var llrs = new float[bits];
            Llr.FromQam(received, bits, Sigma, llrs);
            Assert.All(llrs.Index(), llr =>
                Assert.Equal((Nearest(llr.Index, 1) - Nearest(llr.Index, 0)) / (2 * Sigma * Sigma), llr.Item, 1e-4)
            );

            double Nearest(int bit, int value) =>
                Enumerable
                    .Range(0, 1 << bits)
                    .Where(label => (label >> bit & 1) == value)
                    .Min(label => Symbol(label, bits).Zip(received, (a, b) => Math.Pow(a - b, 2)).Sum());
        });

    /// <summary>
    /// Cho and Yoon's exact bit error rate of square QAM, with each tail averaged over the fade where there is one.
    /// </summary>
    [Theory]
    [InlineData("Awgn", 4)]
    [InlineData("Rayleigh", 8)]
    public void WithoutACodeTheRatesAreTheClosedForms(string name, double ebN0) =>
        Assert.All(Enum.GetValues<Modulation>(), modulation =>
        {
            const int N = 1000;
            const int Count = 400;
            Channel channel = new(Enum.Parse<ChannelKind>(name), ebN0, 1, modulation);
            Transmitter transmitter = new(channel, N);
            RandomLanes random = new(1);
            double errors = Enumerable
                .Range(0, Count)
                .Select(frame => Radio.Text(N / 8, frame))
                .Sum(sent =>
                    transmitter
                        .Send(sent, ref random)
                        .ToArray()
                        .Where((llr, i) => llr < 0 != PackedBits.Get(sent, i))
                        .Count()
                );

            int axisBits = Math.Max(1, (int)modulation);
            int levels = 1 << axisBits;
            double snr = 3 * axisBits * Math.Pow(10, ebN0 / 10) / (levels * levels - 1);
            double expected = Enumerable
                .Range(1, axisBits)
                .Average(k =>
                    Enumerable
                        .Range(0, levels - (levels >> k))
                        .Sum(i =>
                            Math.Pow(-1, (i << k - 1) / levels)
                            * ((1 << k - 1) - Math.Floor((double)(i << k - 1) / levels + 0.5))
                            * Tail((2 * i + 1) * (2 * i + 1) * snr)
                        ) / levels
                );
            Assert.Equal(expected, errors / (N * Count), 0.04 * expected);

            double Tail(double x) =>
                channel.Kind == ChannelKind.Awgn ? SpecialFunctions.Erfc(Math.Sqrt(x)) : 1 - Math.Sqrt(x / (1 + x));
        });

    /// <summary>The other side has a fresh random permutation for each frame, at 0.1 dB less.</summary>
    [Theory]
    [InlineData(4, 6.4)]
    [InlineData(8, 15.0)]
    [Trait("Category", "Slow")]
    public void NoInterleavingCostsMoreThanATenthOfADecibel(int bits, double esN0)
    {
        const int Count = 1632;
        Random random = new(1);
        float[] llrs =
        [
            .. Frames.Messages(Listed.Definition, Count, random).Chunk(Listed.MessageBytes).SelectMany(Shuffled),
        ];
        int allowed = Listed.Codec.DecodeAll(llrs.Quantized(8)).Valid.Count(valid => !valid);
        Assert.InRange(allowed, Count / 20, Count * 2 / 3);
        Assert.All([1, 2, 3, 4, 16, 17, 48], interleave =>
        {
            MessageCodec codec = new(Listed.Codec, new() { Version = 2, Interleave = interleave });
            Assert.InRange(
                codec.First(Demodulated(codec.Encode(Radio.Text(Count * 50 - 6)), esN0)).Report.DamagedFrames,
                1,
                allowed
            );
        });

        float[] Shuffled(byte[] message)
        {
            int[] order = [.. Enumerable.Range(0, Listed.N)];
            random.Shuffle(order);
            byte[] codeword = Listed.Codec.Encoded(message);
            byte[] sent = new byte[codeword.Length];
            PackedBits.Pack([.. order.Select(i => PackedBits.Get(codeword, i))], Listed.N, sent);
            float[] received = Demodulated(sent, esN0 - 0.1);
            Array.Sort(order, received);
            return received;
        }

        float[] Demodulated(byte[] sent, double decibels)
        {
            float[] symbols = new float[16 * sent.Length / bits];
            float[] received = new float[8 * sent.Length];
            Llr.ToQam(sent, bits, symbols);
            Llr.FromQam(symbols.Noisy(decibels, random.Next()), bits, Llr.NoiseSigma(decibels, 1), received);
            return received;
        }
    }

    [Fact]
    public void WrongSizesAreNamed()
    {
        Assert.Contains(
            "2, 4, 6 or 8",
            Assert.Throws<ArgumentOutOfRangeException>(() => Llr.FromQam(new float[2], 16, 1, new float[4])).Message
        );
        Assert.Contains(
            "exactly 4",
            Assert.Throws<ArgumentException>(() => Llr.FromQam(new float[2], 6, 1, new float[8])).Message
        );
        Assert.Contains(
            "bits",
            Assert.Throws<ArgumentException>(() => Llr.ToQam(new byte[1], 4, new float[8])).Message
        );
        Assert.Contains(
            "symbols",
            Assert.Throws<ArgumentException>(() => Llr.ToQam(new byte[4], 4, new float[8])).Message
        );
    }

    private static float[] Symbol(int label, int bits)
    {
        var symbol = new float[2];
        Llr.ToQam([(byte)label], bits, symbol);
        return symbol;
    }
}
