using System.Diagnostics;
using MeraGen.Tool.Codecs;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tool.Paper;

/// <summary>Compares the work and the time of decoding MERA with those of decoding polar.</summary>
internal static class CostStudy
{
    private const int Frames = 64;

    public static void Run(Study study)
    {
        study.Section(
            "The cost of decoding",
            "This compares MERA with polar at rate 1/2, "
                + $"with the generated decoders on one thread at {Simd.VectorBits} "
                + "bits. Times are the best of alternating rounds at 2.5 dB."
        );
        int[] sizes = study.Quick ? [1024] : [256, 1024, 8192];
        Cost[] costs =
        [
            .. from n in sizes from metric in Enum.GetValues<DecodingMetric>() select Measure(study, n, metric),
        ];
        study.Table(
            [
                "N",
                "Metric",
                "Operations, MERA",
                "Operations, polar",
                "Ratio",
                "Time ratio, one frame",
                "Time ratio, batch of floats",
            ],
            costs.Select(cost => cost.Cells)
        );
        study.Text(
            "A max-log polar operation is a whole step on LLRs, of three or four instructions. "
                + "Every other is one addition, comparison or choice."
        );

        double ratio = costs.First(cost => cost is { N: 1024, Metric: DecodingMetric.Exact }).OperationRatio;
        double[] times = [.. costs.Select(cost => cost.FrameTimeRatio), .. costs.Select(cost => cost.BatchTimeRatio)];
        study.Judge(
            "Decoding MERA takes about twice the effort",
            ratio < 3,
            $"With the exact metric at N = 1024 it takes {ratio:0.0} times the operations; under 3 would count. "
                + $"The time is {times.Min():0.0} to {times.Max():0.0} times polar's, "
                + "since much of that goes on latency and on moving data."
        );
    }

    private static Cost Measure(Study study, int n, DecodingMetric metric)
    {
        (CodeDefinition mera, CodeDefinition polar) = Study.ForBoth(Define);
        ICodec[] codecs = CodecCompiler.Compile([mera, polar], study.Cancellation);
        return new(
            n,
            metric,
            CodeCost.Of(mera).SC!.Operations,
            CodeCost.Of(polar).SC!.Operations,
            TimeRatio(codecs, batch: false),
            TimeRatio(codecs, batch: true)
        );

        CodeDefinition Define(CodeFamily family) =>
            new(
                new()
                {
                    N = n,
                    Family = family,
                    Metric = metric,
                }
            );
    }

    /// <summary>The first codec's time over the second's.</summary>
    private static double TimeRatio(ICodec[] codecs, bool batch)
    {
        CodeDefinition code = codecs[0].Definition;
        RandomLanes random = new(1);
        Transmitter transmitter = new(new(ChannelKind.Awgn, 2.5, 0.5), code.N);
        float[] llrs = new float[Frames * code.N];
        for (int frame = 0; frame < Frames; frame++)
        {
            transmitter.Send([], ref random).CopyTo(llrs.AsSpan(frame * code.N));
        }

        byte[] messages = new byte[Frames * code.MessageBytes];
        double[] best = [double.MaxValue, double.MaxValue];
        for (int round = 0; round < 60; round++)
        {
            long start = Stopwatch.GetTimestamp();
            for (int frame = 0, count = batch ? Frames : 1; frame < Frames; frame += count)
            {
                codecs[round % 2].DecodeBatch(llrs.AsSpan(frame * code.N, count * code.N), messages);
            }

            best[round % 2] = Math.Min(best[round % 2], Stopwatch.GetTimestamp() - start);
        }

        return best[0] / best[1];
    }

    private sealed record Cost(
        int N,
        DecodingMetric Metric,
        long MeraOperations,
        long PolarOperations,
        double FrameTimeRatio,
        double BatchTimeRatio
    )
    {
        public double OperationRatio => (double)MeraOperations / PolarOperations;

        public string[] Cells =>
            [
                $"{N}",
                Names.Of(Metric),
                $"{MeraOperations}",
                $"{PolarOperations}",
                $"{OperationRatio:0.0}",
                $"{FrameTimeRatio:0.0}",
                $"{BatchTimeRatio:0.0}",
            ];
    }
}
