using MeraGen.Tool.Results;

namespace MeraGen.Tool.Tests;

public class ConfidenceTests : ToolTest
{
    private const string Simulate = "simulate --n 64 --crc 4 --list-size 4 --points 2 --errors 1e9 --max-frames 8000";

    [Fact]
    public void AThresholdTurnsUndetectedErrorsIntoDetectedOnes()
    {
        Succeed($"{Simulate} --decoder float --output ~plain.csv");
        string table = Succeed($"{Simulate} --min-confidence 0.99 --output ~careful.csv").Out;
        Counts plain = ResultReader.Read(At("plain.csv")).Single().Counts;
        Counts careful = ResultReader.Read(At("careful.csv")).Single().Counts;
        Assert.InRange(careful.Undetected, 1, plain.Undetected / 8);
        Assert.InRange(careful.FrameErrors, plain.FrameErrors + 1, 8 * plain.FrameErrors);
        Assert.Matches(
            $"detected +undetected.*\n.* {careful.FrameErrors - careful.Undetected} +{careful.Undetected} ",
            table
        );
    }

    [Fact]
    public void OnlyRunsWithOneThresholdMerge()
    {
        Succeed($"{Simulate} --min-confidence 0.99 --shard 0/2 --output ~a.csv");
        Succeed($"{Simulate} --min-confidence 0.99 --shard 1/2 --output ~b.csv");
        Succeed($"{Simulate} --min-confidence 0.9 --shard 1/2 --output ~c.csv");
        Succeed($"{Simulate} --decoder float --shard 1/2 --output ~d.csv");
        Succeed("merge ~a.csv ~b.csv --output ~sum.csv");
        ResultRow sum = ResultReader.Read(At("sum.csv")).Single();
        Assert.Equal((16000, 0.99), (sum.Counts.Frames, sum.Setup.MinConfidence));
        Refuse("merge ~a.csv ~c.csv --output ~mixed.csv", "differ in min_confidence");
        Refuse("merge ~a.csv ~d.csv --output ~mixed.csv", "differ in min_confidence");
        Refuse($"{Simulate} --shard 0/2 --output ~a.csv --resume --decoder float", "differs in min_confidence");
        Succeed("plot ~sum.csv ~d.csv --output ~both.svg");
        Assert.Contains("confidence 0.99", File.ReadAllText(At("both.svg")));
    }

    [Theory]
    [InlineData("--min-confidence 0.9 --decoder int8", "needs true LLRs")]
    [InlineData("--min-confidence 99", "above 0 and below 1")]
    public void ABadThresholdIsRefused(string flags, string cause) => Refuse($"{Simulate} {flags}", cause);

    [Fact]
    public void Format3NeverChanges()
    {
        string text = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Vectors", "format-3.csv"));
        List<ResultRow> rows = ResultReader.Parse("format-3.csv", text);
        Assert.Equal([(4, 0.99), (64, null)], rows.Select(row => (row.Setup.ListSize, row.Setup.MinConfidence)));
        Assert.Equal(text.ReplaceLineEndings("\n"), ResultWriter.Write(rows));
        Assert.All(rows, row => Assert.EndsWith(",3\n", ResultWriter.Write([row])));
        Assert.Contains(
            "min_confidence is '1.5'",
            Assert.Throws<UserError>(() => ResultReader.Parse("x", text.Replace(",0.99,", ",1.5,"))).Message
        );
    }
}
