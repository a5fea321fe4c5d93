using MeraGen.Decoding.Llrs;

namespace MeraGen.Tests;

[Trait("Category", "Codec")]
public unsafe class ByteSurveyTests
{
    [Fact]
    public void EveryByteCountsOnceAtAnyLength() => Assert.All(Enumerable.Range(1, 270), n =>
        {
            Random random = new(n);
            sbyte[] llrs = [.. Enumerable.Range(0, n).Select(_ => (sbyte)random.Next(256))];
            int[] magnitudes = [.. llrs.Select(llr => Math.Abs((int)llr))];
            fixed (sbyte* values = llrs)
            {
                ByteSurvey survey = ByteSurvey.Of(values, n, level: 101);
                Assert.Equal(magnitudes.Sum(), (int)survey.Sum);
                Assert.Equal(magnitudes.Max(), (int)survey.Largest);
                Assert.Equal(magnitudes.Sum(magnitude => Math.Min(magnitude, 101)), (int)survey.ClippedSum);
            }
        });

    [Fact]
    public void TheHintChangesNoFactor()
    {
        Random random = new(1);
        int hint = 0;
        HashSet<int> factors = [];
        for (int frame = 0; frame < 500; frame++)
        {
            double fading = 3 * random.NextDouble();
            int peak = random.Next(30, 128);
            sbyte[] llrs =
            [
                .. Enumerable.Range(0, 200).Select(_ => (sbyte)(peak * Math.Pow(random.NextDouble(), fading))),
            ];
            fixed (sbyte* values = llrs)
            {
                int none = 0;
                int factor = ByteScaling.FactorFor(values, 200, 100, ref none, out _);
                Assert.Equal(factor, ByteScaling.FactorFor(values, 200, 100, ref hint, out _));
                factors.Add(factor);
            }
        }

        Assert.InRange(factors.Count, 30, 256);
    }
}
