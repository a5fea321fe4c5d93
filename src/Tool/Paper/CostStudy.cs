using System.Diagnostics;
using MeraGen.Tool.Codecs;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tool.Paper;

internal static class CostStudy
{
    private const int Frames = 64;

    public static void Run(Study study)
    {
        study.Section(
            "The cost of decoding",
            $"MERA against polar at rate 1/2, with the generated decoders on one thread at {Simd.VectorBits} bits. Times are the best of alternating rounds at 2.5 dB."
        );
        List<(int N, DecodingMetric Metric, long[] Operations, double Single, double Batch)> costs = [];
        foreach (
            (int n, DecodingMetric metric) in from n in (int[])(study.Quick ? [1024] : [256, 1024, 8192])
            from metric in Enum.GetValues<DecodingMetric>()
            select (n, metric)
        )
        {
            ICodec[] codecs = CodecCompiler.Compile(
                [
                    .. Study.Families.Select(family => new CodeDefinition(
                        new()
                        {
                            N = n,
                            Family = family,
                            Metric = metric,
                        }
                    )),
                ],
                study.Cancellation
            );
            costs.Add(
                (
                    n,
                    metric,
                    [.. codecs.Select(codec => CodeCost.Of(codec.Definition).SC!.Operations)],
                    TimeRatio(codecs, batch: false),
                    TimeRatio(codecs, batch: true)
                )
            );
        }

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
            costs.Select(cost =>
                new[]
                {
                    $"{cost.N}",
                    Names.Of(cost.Metric),
                    $"{cost.Operations[0]}",
                    $"{cost.Operations[1]}",
                    $"{(double)cost.Operations[0] / cost.Operations[1]:0.0}",
                    $"{cost.Single:0.0}",
                    $"{cost.Batch:0.0}",
                }
            )
        );
        study.Text(
            "A max-log polar operation is a whole step on LLRs, of three or four instructions. Every other is one addition, comparison or choice."
        );

        var paper = costs.First(cost => cost is { N: 1024, Metric: DecodingMetric.Exact });
        double ratio = (double)paper.Operations[0] / paper.Operations[1];
        study.Judge(
            "Decoding MERA takes about twice the effort",
            ratio < 3,
            $"With the exact metric at N = 1024 it takes {ratio:0.0} times the operations; under 3 would count. The time is {costs.Min(cost => Math.Min(cost.Single, cost.Batch)):0.0} to {costs.Max(cost => Math.Max(cost.Single, cost.Batch)):0.0} times polar's, since much of that goes on latency and on moving data."
        );
    }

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
}
