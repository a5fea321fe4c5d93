using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using Perfolizer.Horology;

namespace MeraGen.Benchmarks;

/// <summary>Times a call with BenchmarkDotNet, in this process, where the codec was compiled.</summary>
public class Timed
{
    private static readonly IConfig Config = ManualConfig
        .CreateEmpty()
        .AddJob(
            Job.Default.WithToolchain(InProcessNoEmitToolchain.Instance)
                .WithWarmupCount(1)
                .WithIterationCount(5)
                .WithUnrollFactor(1)
                .WithIterationTime(TimeInterval.FromMilliseconds(60))
                .WithEvaluateOverhead(false)
                .WithOutlierMode(Perfolizer.Mathematics.OutlierDetection.OutlierMode.DontRemove)
        )
        .AddLogger(NullLogger.Instance)
        .WithOptions(ConfigOptions.DisableLogFile)
        .WithArtifactsPath(Path.Combine(Path.GetTempPath(), "MeraGen.Benchmarks"));

    private static Action? current;

    private readonly Action call = current!;

    /// <summary>The mean time for a frame, in microseconds.</summary>
    public static double Measure(Action call, int frames)
    {
        current = call;
        Summary summary = BenchmarkRunner.Run<Timed>(Config);
        return summary.Reports is [{ ResultStatistics: { } statistics }]
            ? statistics.Mean / 1000 / frames
            : throw new InvalidOperationException(
                "BenchmarkDotNet did not run: "
                    + string.Join(' ', summary.ValidationErrors.Select(error => error.Message))
            );
    }

    [Benchmark]
    public void Run() => call();
}
