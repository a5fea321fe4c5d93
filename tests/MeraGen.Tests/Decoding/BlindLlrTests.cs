namespace MeraGen.Tests;

/// <summary>LLRs for which the amplitude and the noise are estimated.</summary>
public class BlindLlrTests
{
    private readonly Random random = new(1);

    [Theory]
    [InlineData(1e-9, 0.8)]
    [InlineData(3000, 0.4)]
    public void BpskGetsItsTrueScale(double amplitude, double sigma)
    {
        float[] unit =
        [
            .. Enumerable.Range(0, 20_000).Select(_ => (float)(1 - 2 * random.Next(2) + sigma * random.Gaussian())),
        ];
        (unit[1], unit[2], unit[3]) = (float.NaN, float.PositiveInfinity, 0);
        float[] llrs = unit.Times((float)amplitude);
        Llr.FromBpsk(llrs, llrs);
        Assert.InRange(llrs[0] / (2 * unit[0] / sigma / sigma), 0.9, 1.1);
    }

    /// <summary>True LLRs predict their own errors, also among the bits that they are surest of.</summary>
    [Theory]
    [InlineData(2, 4.5)]
    [InlineData(4, 6)]
    [InlineData(8, 7)]
    public void FskLlrsAreTrue(int tones, double esN0Db)
    {
        int width = Circuit.Layers(tones);
        int[] symbols = [.. Enumerable.Range(0, 20_000).Select(_ => random.Next(tones))];
        double sigma = Llr.NoiseSigma(esN0Db, 1);
        float[] magnitudes =
        [
            .. from symbol in symbols
            from tone in Enumerable.Range(0, tones)
            select (float)(
                37 * double.Hypot((tone == symbol ? 1 : 0) + sigma * random.Gaussian(), sigma * random.Gaussian())
            ),
        ];
        float[] llrs = new float[symbols.Length * width - (width - 1)];
        Llr.FromFsk(magnitudes, tones, llrs);
        Assert.All([0, 2], least =>
        {
            var bits = llrs.Select(
                    (llr, index) => llr * (1 - 2 * (symbols[index / width] >> width - 1 - index % width & 1))
                )
                .Where(llr => Math.Abs(llr) >= least);
            Assert.InRange(bits.Count(llr => llr < 0) / bits.Sum(llr => 1 / (1 + Math.Exp(Math.Abs(llr)))), 0.87, 1.15);
        });
    }

    [Fact]
    public void FlawlessAndSilentSignalsGiveFiniteLlrs()
    {
        float[] llrs = new float[4];
        Llr.FromFsk([0, 5, 0, 0, 0, 0, 5, 0], 4, llrs);
        Assert.Equal([1, -1, -1, 1], llrs.Select(llr => float.IsFinite(llr) ? Math.Sign(llr) : 0));
        Llr.FromFsk(new float[8], 2, llrs);
        Assert.Equal(new float[4], llrs);
        Llr.FromBpsk([2, -2, 2, 2], llrs);
        Assert.Equal([1, -1, 1, 1], llrs.Select(llr => float.IsFinite(llr) ? Math.Sign(llr) : 0));
        Llr.FromBpsk(new float[4], llrs);
        Assert.Equal(new float[4], llrs);
        Llr.FromFsk([], 8, []);
    }

    [Fact]
    public void WrongSizesAreRefused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => Llr.FromFsk(new float[6], 3, new float[2]));
        Assert.Throws<ArgumentException>(() => Llr.FromFsk(new float[8], 4, new float[2]));
        Assert.Throws<ArgumentException>(() => Llr.FromBpsk(new float[3], new float[2]));
    }
}
