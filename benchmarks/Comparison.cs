using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Benchmarks;

/// <summary>
/// Times a scenario and its peer in turns. Each side keeps its best mean, so that a busy moment of the machine harms
/// neither.
/// </summary>
internal static class Comparison
{
    private const int Rounds = 7;
    private const int ReferenceFrames = 4;

    /// <summary>Next to no frame of rate 1/2 can be decoded at this Eb/N0.</summary>
    private const double Hopeless = -1;

    private const double Flawless = 20;

    public static Measurement[] Run(Scenario scenario, Aff3ct? peer)
    {
        Case[] cases = [.. scenario.Codes.SelectMany(options => CasesOf(options, scenario))];
        for (int round = 0; round < Rounds; round++)
        {
            peer?.Forget();
            foreach (Case item in cases)
            {
                TakeTurn(item, scenario, peer);
            }
        }

        return
        [
            .. cases.Select(item => new Measurement(
                item.Link,
                scenario.EbN0,
                item.Method,
                new(item.Own.Min(), item.Fer),
                Best(item, item.Peer)!,
                Best(item, item.CarefulPeer)
            )
            {
                RuntimeMicroseconds = item.AtRunTime.Count == 0 ? null : item.AtRunTime.Min(),
            }),
        ];

        Figures? Best(Case item, List<PeerResult> results)
        {
            if (results.MinBy(result => result.Microseconds) is not { } best)
            {
                return null;
            }

            return new(
                best.Microseconds,
                item.Fer is null || best.Arguments is null ? null : peer!.Fer(best.Arguments)
            );
        }
    }

    private static void TakeTurn(Case item, Scenario scenario, Aff3ct? peer)
    {
        item.Own.Add(
            item.Method == Method.Simulate
                ? TimeChain(item.Link, scenario.EbN0)
                : Timed.Measure(item.Work.Generated(item.Method), Workload.Frames)
        );
        if (scenario.HasRuntimeCodec)
        {
            item.AtRunTime.Add(Timed.Measure(item.Work.AtRunTime(item.Method), Workload.Frames));
        }

        if (peer is not null && scenario.LdpcMatrix is { } matrix)
        {
            item.Peer.Add(peer.Ldpc(matrix, item.Link.Code, scenario.EbN0));
        }
        else if (peer is not null)
        {
            int listSize = Math.Min(item.Link.Code.ListSize, scenario.PeerListSize);
            item.Peer.Add(peer.Fastest(item.Link.Code, listSize, scenario.EbN0, item.Method));
            if (scenario.Group == Scenario.Picture && item.Link.Code.ListSize > 1)
            {
                item.CarefulPeer.Add(
                    peer.Fastest(item.Link.Code, listSize, scenario.EbN0, item.Method, Aff3ct.CarefulNodes)
                );
            }
        }
        else if (item.Peer.Count == 0)
        {
            // The reference is so slow that one turn is enough.
            Action reference = item.Work.Reference(item.Method == Method.Encode, ReferenceFrames);
            item.Peer.Add(new(Timed.Measure(reference, ReferenceFrames)));
        }
    }

    private static Channel ChannelFor(Link link, double ebN0) =>
        new(ChannelKind.Awgn, ebN0, (double)link.Code.K / link.Code.N);

    private static double TimeChain(Link link, double ebN0)
    {
        ChunkRunner runner = new(link with { Decoder = DecoderKind.Int8 }, ChannelFor(link, ebN0), seed: 1);
        long chunk = 0;
        return Timed.Measure(() => runner.Run(chunk++), ChunkRunner.FramesPerChunk(link.Code.N));
    }

    private static IEnumerable<Case> CasesOf(CodeOptions options, Scenario scenario)
    {
        Link link = Link.Compile(options, DecoderKind.Float, CancellationToken.None);
        Channel channel = ChannelFor(link, scenario.EbN0);
        Workload work = new(link.Codec, channel);
        Lazy<double?> ofFloats = new(() => Fer(link));
        Lazy<double?> ofBytes = new(() => Fer(link with { Decoder = DecoderKind.Int8 }));
        return scenario.Methods.Select(method =>
            method switch
            {
                Method.BatchOfBytes or Method.Simulate => new Case(link, work, method, ofBytes.Value),
                Method.BatchOfFloats or Method.OneOfFloats => new Case(link, work, method, ofFloats.Value),
                Method.WholeList => new Case(link, new(link.Codec, ChannelFor(link, Hopeless)), method, null),
                Method.Clean => new Case(link, new(link.Codec, ChannelFor(link, Flawless)), method, null),
                _ => new Case(link, work, method, null),
            }
        );

        double? Fer(Link measured) =>
            !scenario.CountsErrors
                ? null
                : new PointRun(measured, channel, 1, Shard.Whole, new(200, (1L << 31) / link.Code.N), Counts.None)
                    .Run(Environment.ProcessorCount, _ => { }, CancellationToken.None)
                    .Fer;
    }

    private sealed record Case(Link Link, Workload Work, Method Method, double? Fer)
    {
        public List<double> Own { get; } = [];

        public List<double> AtRunTime { get; } = [];

        public List<PeerResult> Peer { get; } = [];

        public List<PeerResult> CarefulPeer { get; } = [];
    }
}
