namespace MeraGen.Tests;

[Trait("Category", "Codec")]
public class LlrTests
{
    [Fact]
    public void HardBitsAreLeastSignificantFirst()
    {
        var llrs = new float[3];
        Llr.FromHardBits([0b1111_1001], llrs, flipProbability: 0.1);
        Assert.Equal([-MathF.Log(9), MathF.Log(9), MathF.Log(9)], llrs);
        Llr.FromErasures([0b001], [0b100], llrs);
        Assert.Equal([float.NegativeInfinity, float.PositiveInfinity, 0], llrs);
    }

    [Fact]
    public void BpskSamplesScaleByTheNoise()
    {
        float[] samples = [.. Enumerable.Range(-9, 19).Select(i => i / 4f)];
        float[] llrs = [.. samples];
        Llr.FromBpsk(llrs, 0.5, llrs);
        Assert.Equal(samples.Select(sample => 8 * sample), llrs);
        Assert.Equal(1, Llr.NoiseSigma(0, 0.5), 1e-12);
    }

    [Fact]
    public void QuantizingRoundsAndSaturatesAtEveryOffset()
    {
        float[] pattern = [0.3f, -0.8f, 1.25f, 99, float.NaN, float.NegativeInfinity, float.MaxValue];
        sbyte[] expected = [1, -2, 2, 127, 0, -127, 127];
        Assert.Equal(
            Enumerable.Range(0, 150).Select(i => expected[i % 7]),
            Enumerable.Range(0, 150).Select(i => pattern[i % 7]).ToArray().Quantized(2)
        );
    }

    [Fact]
    public void EachFrameGetsItsOwnScale()
    {
        float[] frame = [1, -1, 0.5f, 1e-9f, 0, float.NaN, float.NegativeInfinity];
        sbyte[] expected = [69, -69, 34, 1, 0, 0, -127];
        sbyte[] bytes = new sbyte[3 * frame.Length];
        Llr.QuantizeFrames(
            [.. frame, .. new float[frame.Length], .. frame.Select(llr => llr * 1024)],
            frame.Length,
            bytes
        );
        Assert.Equal([.. expected, .. new sbyte[frame.Length], .. expected], bytes);
    }

    [Fact]
    public void WrongArgumentsAreRefused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => Llr.QuantizeFrames(new float[4], 0, new sbyte[4]));
        Assert.Throws<ArgumentException>(() => Llr.QuantizeFrames(new float[4], 3, new sbyte[4]));
        Assert.Throws<ArgumentException>(() => Llr.QuantizeFrames(new float[4], 2, new sbyte[2]));
        Assert.Throws<ArgumentException>(() => Llr.FromHardBits(new byte[2], new float[8]));
        Assert.Throws<ArgumentException>(() => Llr.Quantize(new float[2], new sbyte[3]));
        Assert.Throws<ArgumentOutOfRangeException>(() => Llr.FromHardBits(new byte[1], new float[8], 0.6));
        Assert.Throws<ArgumentOutOfRangeException>(() => Llr.FromBpsk([1], double.NaN, new float[1]));
    }
}
