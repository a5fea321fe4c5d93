using MathNet.Numerics;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tool.Tests;

public class MlBoundAndRicianTests : ToolTest
{
    private const string Small = "simulate --n 16 --k 5 --errors 1e9 --max-frames 8192";

    public MlBoundAndRicianTests() => Variables["MERAGEN_CACHE"] = At("cache");

    /// <summary>A list of 32 holds every codeword, and so is maximum likelihood.</summary>
    [Theory]
    [InlineData("--points 0")]
    [InlineData("--points 0.25 --channel bsc")]
    [InlineData("--points 0.6 --channel bec")]
    [InlineData("--points 3 --channel rician --k-factor 2 --modulation qam16")]
    public void TheBoundIsTheErrorsOfAWholeListAndBelowThemForSC(string channel)
    {
        Counts whole = Simulate($"{channel} --list-size 32 --decoder float --ml-bound");
        Counts sc = Simulate($"{channel} --ml-bound");
        Assert.Equal(whole.FrameErrors, whole.MlErrors);
        Assert.InRange(sc.MlErrors!.Value, whole.FrameErrors / 2, sc.FrameErrors - 1);
        Assert.Equal(sc with { MlErrors = null }, Simulate(channel));
    }

    [Fact]
    public void ARightMessageThatIsRefusedIsNoErrorOfMl()
    {
        Counts plain = Simulate("--points 0 --decoder float --ml-bound");
        Counts strict = Simulate("--points 0 --min-confidence 0.99 --ml-bound");
        Assert.InRange(strict.FrameErrors, 2 * plain.FrameErrors, long.MaxValue);
        Assert.Equal(plain.MlErrors, strict.MlErrors);
    }

    [Fact]
    public void TheBoundResumesMergesAndIsDrawn()
    {
        const string Run = "simulate --n 16 --k 5 --errors 1e9 --points 0,1";
        Succeed($"{Run} --ml-bound --max-frames 1000 --shard 0/2 --output ~a.csv");
        Refuse($"{Run} --shard 0/2 --output ~a.csv --resume", "differs in ml_errors");
        Assert.Contains(
            "ML errors",
            Succeed($"{Run} --ml-bound --max-frames 16384 --shard 0/2 --output ~a.csv --resume").Out
        );
        Succeed($"{Run} --ml-bound --max-frames 16384 --shard 1/2 --output ~b.csv");
        Succeed($"{Run} --ml-bound --max-frames 32768 --output ~whole.csv");
        Succeed("merge ~a.csv ~b.csv --output ~merged.csv");
        Assert.Equal(CountsIn("whole.csv"), CountsIn("merged.csv"));

        Succeed("plot ~merged.csv --output ~fer.svg");
        Succeed("plot ~merged.csv --rate ber --output ~ber.svg");
        Assert.Contains("ML lower bound", File.ReadAllText(At("fer.svg")));
        Assert.DoesNotContain("ML lower bound", File.ReadAllText(At("ber.svg")));

        // A shard of an earlier format has no such column.
        Succeed($"{Run} --max-frames 16384 --shard 1/2 --output ~old.csv");
        Assert.EndsWith(",max_frames,format", File.ReadLines(At("old.csv")).First());
        Assert.Contains("only some of its shards", Succeed("merge ~a.csv ~old.csv --output ~mixed.csv").Error);
        Assert.Equal(CountsIn("whole.csv").Select(counts => counts with { MlErrors = null }), CountsIn("mixed.csv"));
    }

    /// <summary>The expected share comes from the moment-generating function of the fade, with Craig's form of Q.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(1000)]
    public void RicianFadingFlipsAsManyBitsAsTheoryGivesAndItsLlrsAreTrue(double k)
    {
        const double Snr = 2;
        Transmitter transmitter = new(new(ChannelKind.Rician, 10 * Math.Log10(Snr), 1) { KFactor = k }, 1 << 20);
        RandomLanes random = new(1);
        float[] llrs = transmitter.Send([], ref random).ToArray();
        double expected =
            Integrate.OnClosedInterval(angle => Mgf(Snr / Math.Pow(Math.Sin(angle), 2)), 1e-9, Math.PI / 2) / Math.PI;
        Assert.Equal(1, llrs.Average(llr => llr < 0 ? 1.0 : 0) / expected, 0.02);
        Assert.Equal(1, llrs.Average(llr => 1 / (1 + Math.Exp(Math.Abs(llr)))) / expected, 0.02);

        double Mgf(double s) => (1 + k) / (1 + k + s) * Math.Exp(-k * s / (1 + k + s));
    }

    [Fact]
    public void Format4IsReadAndWrittenAsItWasPinned()
    {
        string pinned = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Vectors", "format-4.csv"))
            .ReplaceLineEndings("\n");
        List<ResultRow> rows = ResultReader.Parse("pinned", pinned);
        Assert.Equal((ChannelKind.Rician, 2.5), (rows[0].Setup.Channel, rows[0].Setup.KFactor));
        Assert.NotNull(rows[0].Counts.MlErrors);
        Assert.Equal(pinned, ResultWriter.Write(rows));
        Assert.Contains(
            "k_factor is empty",
            Assert.Throws<UserError>(() => ResultReader.Parse("", pinned.Replace(",2.5,", ",,"))).Message
        );
    }

    [Theory]
    [InlineData("simulate --n 64 --points 1 --channel rician", "go together")]
    [InlineData("simulate --n 64 --points 1 --k-factor 3", "go together")]
    [InlineData("simulate --n 64 --points 1 --channel rician --k-factor -3", "a ratio from 0")]
    [InlineData("design --n 64 --point 1 --channel rician", "does not take fading")]
    public void ARicianChannelNeedsItsFactor(string line, string cause) => Refuse(line, cause);

    [Fact]
    public void ShardsOfDifferentFactorsDoNotMerge()
    {
        Succeed($"{Small} --points 1 --channel rician --k-factor 1 --shard 0/2 --output ~a.csv");
        Succeed($"{Small} --points 1 --channel rician --k-factor 2 --shard 1/2 --output ~b.csv");
        Refuse("merge ~a.csv ~b.csv", "differ in k_factor");
    }

    [Fact]
    public void DesignSaysThatItsOrderIsForSC()
    {
        Assert.DoesNotContain("is for SC", Succeed("design --n 64 --output ~one.pc").Out);
        Assert.Matches("The order is for SC.*--crc 6", Succeed("design --n 64 --list-size 32 --output ~list.pc").Out);
        Assert.Equal(File.ReadAllText(At("one.pc")), File.ReadAllText(At("list.pc")));
    }

    private IEnumerable<Counts> CountsIn(string name) => ResultReader.Read(At(name)).Select(row => row.Counts);

    private Counts Simulate(string flags)
    {
        Succeed($"{Small} {flags} --output ~run.csv --force");
        return CountsIn("run.csv").Single();
    }
}
