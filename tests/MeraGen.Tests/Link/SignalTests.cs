using System.Runtime.InteropServices;
using CsCheck;

namespace MeraGen.Tests;

/// <summary>Sample formats, outliers, the quality of a link, and what is said when nothing decodes.</summary>
public class SignalTests
{
    private static readonly byte[] Message = Radio.Text(5000);

    [Theory]
    [InlineData(SignalFormat.Unpacked, "00", "01")]
    [InlineData(SignalFormat.UInt8, "FF", "01")]
    [InlineData(SignalFormat.Int16, "FF7F", "0180")]
    [InlineData(SignalFormat.Float64, "000000000000F03F", "000000000000F0BF")]
    [InlineData(SignalFormat.Complex64, "0000803F00000000", "000080BF00000000")]
    public void EachFormatHasItsBytes(SignalFormat format, string zero, string one)
    {
        MessageCodec codec = new(Listed.Codec);
        Assert.Equal(
            string.Concat(PackedBits.Unpack(codec.Encode([7]), Listed.N).Select(bit => bit ? one : zero)),
            Convert.ToHexString(codec.Signal([7], format))
        );
    }

    [Fact]
    public void UnsignedBytesKeepTheirSoftValues()
    {
        MessageCodec codec = new(Listed.Codec);
        byte[] signal = [.. codec.Samples(Message).Noisy(-0.5).Quantized(30).Select(value => (byte)(value + 128))];
        Assert.True(codec.Decode(new MemoryStream(signal), SignalFormat.UInt8, Stream.Null).IsComplete);
        Assert.Contains(
            "with SignalFormat = UInt8.",
            codec.Decode(new MemoryStream(signal), SignalFormat.Int8, Stream.Null).ToString()
        );
    }

    [Theory]
    [InlineData(20)]
    [InlineData(1e30)]
    public void AnOutlierInEachFrameLosesNone(float size)
    {
        MessageCodec codec = new(Listed.Codec);
        float[] sent = codec.Samples(Message);
        float[] signal = sent.Noisy(2);
        for (int start = 0; start < signal.Length; start += Listed.N)
        {
            int at = start + start / 7 % Listed.N;
            signal[at] = -size * sent[at];
        }

        codec.First(signal).MustBe(Message);
        float[][] frames = [.. signal.Chunk(Listed.N)];
        Assert.Contains(false, Listed.Codec.DecodeAll(signal).Valid);
        Array.ForEach(frames, frame => Llr.LimitOutliers(frame));
        Assert.DoesNotContain(false, Listed.Codec.DecodeAll([.. frames.SelectMany(frame => frame)]).Valid);
    }

    [Fact]
    public void LimitingLeavesTheOtherValuesAlone()
    {
        float[] others =
        [
            0,
            float.NaN,
            float.NegativeInfinity,
            .. Enumerable.Repeat(1e-3f, 70),
            .. Enumerable.Repeat(-1f, 30),
        ];
        float[] llrs = [-50, .. others, 99];
        Llr.LimitOutliers(llrs);
        Assert.Equal([-1.625f, .. others, 1.625f], llrs);
    }

    [Theory]
    [InlineData(-1.5, 1e-3f)]
    [InlineData(3, 1)]
    [InlineData(15, 1e6f)]
    public void TheReportMeasuresTheLink(double esN0, float gain)
    {
        MessageCodec codec = new(
            Listed.Codec,
            new()
            {
                Version = 2,
                Interleave = 4,
                Repair = 10,
            }
        );
        float[] sent = codec.Samples(Message);
        float[] signal = [.. sent.Noisy(esN0).Select(sample => gain * sample)];
        var report = codec.First(signal).Report;
        Assert.Equal(esN0, report.EsN0Db!.Value, 0.15);
        Assert.Equal(
            sent.Zip(signal).Count(pair => pair.First * pair.Second < 0),
            report.CorrectedBits,
            130.0 * report.DamagedFrames
        );
    }

    [Fact]
    public void HardBitsAndSingleFramesHaveACountToo()
    {
        MessageCodec codec = new(Listed.Codec);
        byte[] bits = codec.Encode(Message);
        (bits[3], bits[999]) = ((byte)~bits[3], (byte)(bits[999] ^ 5));
        var report = codec.Decode(bits, Stream.Null);
        Assert.Equal((10, null), (report.CorrectedBits, report.EsN0Db));

        byte[] message = Frames.Messages(Packet.Definition, 1, new(1));
        float[] llrs = Packet.Codec.Send(message, symbol => symbol);
        (llrs[0], llrs[7], llrs[8], llrs[^1]) = (-llrs[0], 0, float.NaN, -llrs[^1]);
        Assert.Equal(
            (2, 2),
            (
                LinkQuality.CorrectedBits(Packet.Codec, llrs, message),
                LinkQuality.CorrectedBits(Packet.Codec, llrs.Quantized(8), message)
            )
        );
    }

    [Theory]
    [InlineData(SignalFormat.Bits, SignalFormat.Bits, true, false, 1, 1, "MsbFirst = true")]
    [InlineData(SignalFormat.Bits, SignalFormat.Bits, false, true, 1, 1, "InvertSign = true")]
    [InlineData(SignalFormat.Int8, SignalFormat.Int8, false, true, 1, 1, "InvertSign = true")]
    [InlineData(SignalFormat.UInt8, SignalFormat.Int8, false, false, 1, 1, "SignalFormat = UInt8")]
    [InlineData(SignalFormat.Unpacked, SignalFormat.Bits, false, false, 1, 1, "SignalFormat = Unpacked")]
    [InlineData(SignalFormat.Complex64, SignalFormat.Float32, false, false, 1, 1, "SignalFormat = Complex64")]
    [InlineData(SignalFormat.Float32, SignalFormat.Float32, false, false, 17, 1, "Interleave = 17")]
    [InlineData(SignalFormat.Bits, SignalFormat.Bits, false, false, 1, 2, "Version = 2")]
    [InlineData(
        SignalFormat.Float32,
        SignalFormat.Bits,
        false,
        true,
        4,
        2,
        "SignalFormat = Float32 and InvertSign = true and Interleave = 4 and Version = 2"
    )]
    public void WhenNothingDecodesWhatWorksIsNamed(
        SignalFormat sent,
        SignalFormat read,
        bool msbFirst,
        bool invertSign,
        int interleave,
        int version,
        string remedy
    )
    {
        MessageCodec sender = new(
            Listed.Codec,
            new()
            {
                MsbFirst = msbFirst,
                InvertSign = invertSign,
                Interleave = interleave,
                Version = version,
            }
        );
        var report = new MessageCodec(Listed.Codec).Decode(
            new MemoryStream(sender.Signal(Radio.Text(300), sent)),
            read,
            Stream.Null
        );
        Assert.False(report.IsComplete);
        Assert.EndsWith($"decodes with {remedy}.", report.ToString());
    }

    [Fact]
    public void NoiseGetsNoAdvice() =>
        Assert.Contains(
            "The code differs",
            new MessageCodec(Listed.Codec).Decode(Radio.Text(500), Stream.Null).ToString()
        );

    [Fact]
    public void AFrameThatIsOnlyInvertedSaysSo()
    {
        float[] inverted = Packet.Codec.Send(Frames.Messages(Packet.Definition, 1, new(1)), symbol => -symbol);
        var output = new byte[Packet.MessageBytes];
        Action[] calls =
        [
            () => Packet.Decode(inverted, output),
            () => Packet.Decode(inverted.Quantized(8), output),
            () => Packet.DecodeBatch(inverted, output),
            () => new ReferenceCodec(Packet.Definition).Decode(inverted, output),
        ];
        Assert.All(calls, call =>
            Assert.Contains("every sign inverted", Assert.Throws<InvalidDataException>(call).Message)
        );
        Assert.DoesNotContain(
            "inverted",
            Assert.Throws<InvalidDataException>(() => Packet.Decode(Radio.Noise(Packet.N), output)).Message
        );
    }

    [Fact]
    public void AnyBytesInAnyFormatAndPiecesGiveNoMessage() =>
        Gen.Select(Gen.Int[0, 7], Gen.Int[0, 9000], Gen.Int)
            .Seeded(100, sample =>
            {
                var (format, length, seed) = sample;
                MessageCodec codec = new(
                    Packet.Codec,
                    new()
                    {
                        Search = seed % 2 == 0 && format > 0,
                        Version = 1 + length % 2,
                        Interleave = 1 + length % 3,
                    }
                );
                var report = codec.Decode(
                    new Trickle(Radio.Text(length, seed), 1 + length % 97),
                    (SignalFormat)format,
                    Stream.Null
                );
                Assert.Equal((false, 0), (report.IsComplete, report.Length));
            });

    [Fact]
    public void FormatTwoHasNoLongRuns()
    {
        foreach (int interleave in new[] { 1, 16 })
        {
            byte[] bits = new MessageCodec(Packet.Codec, new() { Version = 2, Interleave = interleave }).Signal(
                new byte[4096],
                SignalFormat.Unpacked
            );
            int longest = 0;
            for (int i = 1, run = 1; i < bits.Length; i++)
            {
                run = bits[i] == bits[i - 1] ? run + 1 : 1;
                longest = Math.Max(longest, run);
            }

            // Random bits of this length have a longer run about once in a hundred times.
            Assert.InRange(longest, 1, Math.Log2(bits.Length) + 7);
        }
    }

    [Fact]
    public void TheScramblerIsFormatTwoWithoutInterleaving()
    {
        Scrambler scrambler = new(Listed.N);
        MessageCodec codec = new(Listed.Codec, new() { Version = 2 });
        float[] llrs = new float[Listed.N];
        sbyte[] bytes = new sbyte[Listed.N];
        byte[] packet = new byte[Listed.MessageBytes];
        byte[] bits = new byte[Listed.CodewordBytes];
        scrambler.Unscramble(codec.Samples([7]), llrs);
        scrambler.Unscramble(MemoryMarshal.Cast<byte, sbyte>(codec.Signal([7], SignalFormat.Int8)), bytes);
        Assert.Equal(llrs.Quantized(127), bytes);
        Listed.Decode(llrs, packet);
        scrambler.Scramble(Listed.Codec.Encoded(packet), bits);
        Assert.Equal(codec.Encode([7]), bits);
        Assert.Contains("in place", Assert.Throws<ArgumentException>(() => scrambler.Unscramble(llrs, llrs)).Message);
    }
}
