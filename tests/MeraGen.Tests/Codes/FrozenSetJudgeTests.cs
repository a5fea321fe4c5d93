namespace MeraGen.Tests;

public class FrozenSetJudgeTests
{
    public static TheoryData<CodeFamily, int, int> Codes { get; } =
        new()
        {
            { CodeFamily.Mera, 64, 32 },
            { CodeFamily.Mera, 300, 100 },
            { CodeFamily.Mera, 1024, 512 },
            { CodeFamily.Polar, 64, 32 },
            { CodeFamily.Polar, 256, 200 },
            { CodeFamily.Polar, 1024, 512 },
        };

    [Theory]
    [MemberData(nameof(Codes))]
    public void SoundSetsPass(CodeFamily family, int n, int k) =>
        Assert.All(
            [
                Reliability.Default(family, n, k),
                Reliability.Erasure(family, n, 0.07),
                Reliability.Erasure(family, n, 0.55),
                Reliability.DryRun(family, n, 0.055),
                Reliability.DryRun(family, n, 0.1),
                Reliability.DryRun(family, n, 0.24),
            ],
            design => Assert.Null(Judge(family, n, design.Frozen(k)))
        );

    [Theory]
    [MemberData(nameof(Codes))]
    public void EachMistakeIsNamed(CodeFamily family, int n, int k)
    {
        Reliability design = Reliability.Default(family, n, k);
        IReadOnlyList<int> frozen = design.Frozen(k);
        Assert.Contains("if it is for the other family", Judge(1 - family, n, frozen));
        Assert.Contains("if these are the message positions", Judge(family, n, design.Order.Take(k)));
        Assert.Contains("if the numbering is mirrored", Judge(family, n, frozen.Select(position => n - 1 - position)));
        Assert.Contains("if the numbering is 1-based", Judge(family, n, frozen.Select(position => position + 1)));

        string worstFirst = $"{n}\nawgn\n*\n{string.Join(' ', design.Order.Reverse())}";
        Assert.Contains("if the order is reversed", JudgeFile(family, worstFirst));
        Assert.Matches($"CodeFamily.{family}\\) and the order is reversed", JudgeFile(1 - family, worstFirst));

        string? JudgeFile(CodeFamily declared, string text)
        {
            CodeOptions options = new()
            {
                N = n,
                K = k,
                Family = declared,
            };
            Assert.Null(FrozenFile.Apply(options, "f", text));
            return FrozenSetJudge.Judge(options, default);
        }
    }

    [Theory]
    [InlineData(CodeFamily.Mera)]
    [InlineData(CodeFamily.Polar)]
    public void BitReversalIsNamed(CodeFamily family) =>
        Assert.Contains(
            "if the numbering is bit-reversed",
            Judge(
                family,
                256,
                Reliability
                    .Default(family, 256, 128)
                    .Frozen(128)
                    .Select(position => Convert.ToInt32(string.Concat($"{position:B8}".Reverse()), 2))
            )
        );

    [Fact]
    public void ASetThatNothingMendsGetsNoGuess() =>
        Assert.Contains(
            "No other family",
            Judge(CodeFamily.Mera, 256, Enumerable.Range(0, 256).Where(position => position % 3 == 1))
        );

    [Fact]
    public void MessagePositionsAreNotAnsweredWithAnotherK() =>
        Assert.Contains(
            "list the others",
            CodeRules
                .Check(
                    new()
                    {
                        N = 8,
                        K = 3,
                        Frozen = [5, 6, 7],
                    },
                    8
                )
                ?.Message
        );

    private static string? Judge(CodeFamily family, int n, IEnumerable<int> frozen) =>
        FrozenSetJudge.Judge(
            new()
            {
                Family = family,
                N = n,
                Frozen = [.. frozen],
            },
            default
        );
}
