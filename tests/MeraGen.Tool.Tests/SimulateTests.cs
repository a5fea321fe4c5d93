using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tool.Tests;

public class SimulateTests : ToolTest
{
    private const string Small = "simulate --n 64 --points 1,3 --seed 5";

    [Fact]
    [Trait("Category", "Slow")]
    public void ErrorRatesMatchAnIndependentDecoder()
    {
        foreach (
            var code in ResultReader
                .Read(Path.Combine(AppContext.BaseDirectory, "Vectors", "error-rates.csv"))
                .GroupBy(row => (row.Setup.Family, row.Setup.N))
        )
        {
            var link = Link.Compile(new() { Family = code.Key.Family, N = code.Key.N }, null, default);
            Assert.All(code, expected =>
            {
                var row = new Sweep([], null, 1, Shard.Whole, 2).Run(
                    link,
                    expected.Setup.Channel,
                    expected.Point,
                    new(500, 1_000_000),
                    _ => { },
                    default
                );
                double deviation = Math.Sqrt(
                    (1 - expected.Counts.Fer) * (1.0 / 500 + 1.0 / expected.Counts.FrameErrors)
                );
                Assert.Equal(0, Math.Log(row.Counts.Fer / expected.Counts.Fer), 3.5 * deviation);
                Assert.Equal(0, Math.Log(row.Ber / expected.Ber), 3.5 * deviation + 0.1);
            });
        }
    }

    [Fact]
    public void NoiseHasGaussianTails()
    {
        RandomLanes random = new(1);
        var values = new float[1 << 16];
        long[] above = new long[6];
        double sum = 0;
        double product = 0;
        double total = 2000.0 * values.Length;
        for (int round = 0; round < 2000; round++)
        {
            random.FillGaussian(values);
            for (int i = 0; i < values.Length; i++)
            {
                above[Math.Min(5, (int)Math.Abs(values[i]))]++;
                sum = sum + values[i];
                product = product + values[i] * values[i ^ 16];
            }
        }

        double[] tails = [1, 0.3173105, 0.04550026, 2.699796e-3, 6.334248e-5, 5.733031e-7];
        Assert.All(Enumerable.Range(1, 5), sigmas =>
            Assert.Equal(tails[sigmas] * total, above[sigmas..].Sum(), 4 * Math.Sqrt(tails[sigmas] * total))
        );
        Assert.All([sum, product], moment => Assert.Equal(0, moment, 6 * Math.Sqrt(total)));
    }

    [Fact]
    public void ThreadsAndResumingChangeNoCount()
    {
        Succeed($"{Small} --errors 900 --threads 1 -o ~one.csv");
        Succeed($"{Small} --errors 900 --threads 7 -o ~seven.csv");
        Succeed($"{Small} --errors 900 --max-frames 5001 -o ~resumed.csv");
        Assert.Equal(5001, ResultReader.Read(At("resumed.csv"))[1].Counts.Frames);
        Succeed($"{Small} --errors 900 -o ~resumed.csv --resume");
        Assert.Equal(File.ReadAllText(At("one.csv")), File.ReadAllText(At("seven.csv")));
        Assert.Equal(File.ReadAllText(At("one.csv")), File.ReadAllText(At("resumed.csv")));
        Assert.StartsWith("family,n,k,channel,point,frames,frame_errors,fer,ber,", File.ReadAllText(At("one.csv")));

        Refuse($"{Small} -o ~one.csv", "exists; add --resume");
        Refuse($"{Small} --k 30 -o ~one.csv --resume", "differs in k");
        Assert.Equal(File.ReadAllText(At("seven.csv")), File.ReadAllText(At("one.csv")));
    }

    [Fact]
    public async Task AnInterruptedRunKeepsItsCounts()
    {
        using CancellationTokenSource interrupt = new();
        var running = Task.Run(() =>
            Run("simulate --n 64 --points 20 --max-frames 1e12 -o ~long.csv", cancellation: interrupt.Token)
        );
        while (!running.IsCompleted && !(File.Exists(At("long.csv")) && ResultReader.Read(At("long.csv")).Count > 0))
        {
            await Task.Delay(50);
        }

        await interrupt.CancelAsync();
        Assert.Equal(130, (await running).Code);
        Assert.True(ResultReader.Read(At("long.csv")).Single().Counts.Frames > 0);
    }

    [Fact]
    public void ShardsAddUpToTheWholeRun()
    {
        const string Limits = "--errors 1e9 --max-frames";
        Succeed($"{Small} {Limits} 16384 -o ~whole.csv");
        Succeed($"{Small} {Limits} 8192 --shard 0/2 -o ~a.csv");
        (Variables["SLURM_ARRAY_TASK_ID"], Variables["SLURM_ARRAY_TASK_MIN"], Variables["SLURM_ARRAY_TASK_COUNT"]) = (
            "2",
            "1",
            "2"
        );
        Succeed($"{Small} {Limits} 8192 -o ~b.csv");
        Succeed("merge ~a.csv ~b.shard1.csv -o ~merged.csv");
        Assert.Equal(
            ResultReader.Read(At("whole.csv")).Select(row => row.Counts),
            ResultReader.Read(At("merged.csv")).Select(row => row.Counts)
        );

        Refuse("merge ~a.csv ~a.csv", "shard 0 of 2 is repeated");
        Refuse("merge ~merged.csv ~b.shard1.csv", "shard 1 of 2 is repeated");
        Refuse("merge ~a.csv ~whole.csv", "number of shards");
        Succeed($"{Small} --family polar --shard 1/2 -o ~polar.csv");
        Refuse("merge ~a.csv ~polar.csv", "differ in family");
    }

    [Theory]
    [InlineData(24)]
    [InlineData(50)]
    [InlineData(80)]
    public void NoNumberIsSplitOnANarrowTerminal(int width)
    {
        TerminalWidth = width;
        string[] lines = Succeed(Small).Out.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)[1..];
        Assert.All(lines, line => Assert.InRange(line.Length, 1, width - 1));
        Assert.Matches(@"^ +3 .*\d\.\d{3}e-\d\d", lines[^1]);
    }

    [Theory]
    [InlineData("1:0.25:2", new[] { 1, 1.25, 1.5, 1.75, 2 })]
    [InlineData("0.3:-0.1:0.1,-1", new[] { 0.3, 0.2, 0.1, -1 })]
    public void PointsAreListsOrRanges(string text, double[] points) =>
        Assert.Equal(points, Commands.PointList.Parse(text, ChannelKind.Awgn));

    [Fact]
    public void CapacityLimitsAreTheKnownOnes() =>
        Assert.Equal(
            [0.187, 0.110, 0.5],
            new[] { ChannelKind.Awgn, ChannelKind.Bsc, ChannelKind.Bec }.Select(kind =>
                Math.Round(Channel.Limit(kind, 0.5)!.Value, 3)
            )
        );
}
