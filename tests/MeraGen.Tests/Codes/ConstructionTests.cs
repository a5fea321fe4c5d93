namespace MeraGen.Tests;

public class ConstructionTests
{
    [Fact]
    public void DefaultFrozenSetsMatchTheVectors() => Assert.All(VectorFile.Rows("default-frozen-sets.jsonl"), row =>
        {
            var family = row.Choice<CodeFamily>("family");
            Assert.Equal(
                row.GetProperty("design").GetDouble(),
                Reliability.Default(family, row.Int("n"), row.Int("k")).DesignProbability
            );
            Assert.Equal(
                row.Frozen(),
                new CodeDefinition(
                    new()
                    {
                        Family = family,
                        N = row.Int("n"),
                        K = row.Int("k"),
                    }
                ).Frozen
            );
        });

    [Fact]
    public void ScoresMatchTheVectors() => Assert.All(VectorFile.Rows("reliabilities.jsonl"), row =>
        {
            Func<CodeFamily, int, double, Reliability> method =
                row.Choice<ConstructionMethod>("method") == ConstructionMethod.DryRun
                    ? Reliability.DryRun
                    : Reliability.Erasure;
            var scores = method(
                row.Choice<CodeFamily>("family"),
                row.Int("n"),
                row.GetProperty("p").GetDouble()
            ).Scores;
            double[] expected = [.. row.GetProperty("values").EnumerateArray().Select(value => value.GetDouble())];
            Assert.Equal(expected.Length, scores.Count);
            Assert.All(expected.Zip(scores), pair =>
                Assert.Equal(pair.First, pair.Second, 1e-9 * Math.Max(1, Math.Abs(pair.First)))
            );
        });

    [Theory]
    [InlineData(CodeFamily.Mera, BoundaryMode.Open, 11)]
    [InlineData(CodeFamily.Mera, BoundaryMode.Open, 9)]
    [InlineData(CodeFamily.Mera, BoundaryMode.Periodic, 8)]
    [InlineData(CodeFamily.Polar, BoundaryMode.Open, 10)]
    public void ErasureProbabilitiesMatchEnumeration(CodeFamily family, BoundaryMode boundary, int n)
    {
        const double Erasure = 0.3;
        ReferenceCodec codec = new(
            new(
                new()
                {
                    N = n,
                    K = n,
                    Family = family,
                    Boundary = boundary,
                }
            )
        );
        int[] rows =
        [
            .. Enumerable
                .Range(0, n)
                .Select(i =>
                    (int)
                        BitConverter.ToUInt16([
                            .. codec.Encoded(BitConverter.GetBytes(1 << i)[..codec.Definition.MessageBytes]),
                            0,
                        ])
                ),
        ];
        var erased = new double[n];
        for (int received = 0; received < 1 << n; received++)
        {
            // An input is erased if later rows can hide it on the received outputs.
            HashSet<int> span = [0];
            for (int i = n - 1; i >= 0; i--)
            {
                int row = rows[i] & received;
                erased[i] += span.Contains(row)
                    ? Math.Pow(1 - Erasure, int.PopCount(received)) * Math.Pow(Erasure, n - int.PopCount(received))
                    : 0;
                span.UnionWith([.. span.Select(word => word ^ row)]);
            }
        }

        Assert.All(erased.Zip(Reliability.Erasure(family, n, Erasure).Scores), pair =>
            Assert.Equal(Math.Log(pair.First), pair.Second, 1e-9)
        );
    }

    [Fact]
    public void ScoresDoNotUnderflow()
    {
        var reliability = Reliability.Erasure(CodeFamily.Mera, 8192, 0.5);
        Assert.Equal(8192 * Math.Log(0.5), reliability.Scores[8191], 1e-6);
        Assert.Equal(8191, reliability.Order[0]);
        Assert.Equal(0, reliability.Order[^1]);
    }

    [Fact]
    public void WithNoDesignThatMeetsTheBoundTheFirstIsTaken() =>
        Assert.Equal(1 / 256.0, Reliability.Default(CodeFamily.Mera, 64, 64).DesignProbability);

    [Fact]
    public void CrcBitsCountTowardsTheUnfrozenPositions() =>
        Assert.Equal(
            new CodeDefinition(new() { N = 256, K = 128 }).Frozen,
            new CodeDefinition(
                new()
                {
                    N = 256,
                    K = 112,
                    Crc = CrcKind.Crc16,
                }
            ).Frozen
        );

    [Fact]
    public void DefinitionKeepsNoLinkToItsOptions()
    {
        int[] frozen = [2, 0];
        CodeDefinition code = new(new() { N = 4, Frozen = frozen });
        frozen[0] = 3;
        Assert.Equal([0, 2], code.Frozen);
        Assert.Throws<NotSupportedException>(() => ((IList<int>)code.Frozen)[0] = 1);
    }

    [Fact]
    public void WrongOptionsNameTheCause()
    {
        Assert.Contains(
            "2 to 1048576",
            Assert.Throws<ArgumentException>(() => new CodeDefinition(new() { N = int.MaxValue })).Message
        );
        Assert.Contains(
            "K is 9",
            Assert.Throws<ArgumentException>(() => new CodeDefinition(new() { N = 8, K = 9 })).Message
        );
        Assert.Contains(
            "NaN",
            Assert.Throws<ArgumentException>(() => Reliability.Erasure(CodeFamily.Mera, 8, double.NaN)).Message
        );
    }
}
