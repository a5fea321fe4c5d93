using MeraGen.Tool.Pictures;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Benchmarks;

/// <summary>Times a scenario and its peer in turns. Each side keeps its best mean, so that a busy moment of the machine harms neither.</summary>
internal static class Comparison
{
    private const int Rounds = 5;
    private const int ReferenceFrames = 4;

    public static IEnumerable<string> Run(Scenario scenario, Aff3ct? peer)
    {
        Case[] cases = [.. scenario.Codes.SelectMany(options => CasesOf(options, scenario))];
        for (int round = 0; round < Rounds; round++)
        {
            peer?.Forget();
            foreach (Case item in cases)
            {
                item.Own = Math.Min(item.Own, item.Method == Method.Simulate ? TimeChain(item.Link, scenario.EbN0) : Timed.Measure(item.Work.Generated(item.Method), item.Work.Frames));
                PeerResult? other = peer?.Fastest(item.Link.Code, scenario.EbN0, item.Method)
                    ?? (round == 0 ? new(Timed.Measure(item.Work.Reference(item.Method == Method.Encode, ReferenceFrames), ReferenceFrames), null) : null);
                item.Peer = other?.Microseconds < item.Peer.Microseconds ? other : item.Peer;
            }
        }

        return cases.Select(item =>
            $"| {CurveLabels.Full(item.Link.SetupOn(ChannelKind.Awgn) with { Decoder = default })} | {scenario.EbN0} | {NameOf(item)} | {item.Own:G3} | {item.Link.Code.K / item.Own:0} | {item.Fer:0.0e0} "
            + $"| {item.Peer.Microseconds:G3} | {item.Peer.Fer:0.0e0} | {item.Peer.Microseconds / item.Own:0.00}× |");
    }

    private static double TimeChain(Link link, double ebN0)
    {
        ChunkRunner runner = new(link with { Decoder = DecoderKind.Int8 }, new(ChannelKind.Awgn, ebN0, (double)link.Code.K / link.Code.N), seed: 1);
        return Timed.Measure(() => runner.Run(0), ChunkRunner.FramesPerChunk(link.Code.N));
    }

    private static IEnumerable<Case> CasesOf(CodeOptions options, Scenario scenario)
    {
        Link link = Link.Compile(options, DecoderKind.Float, CancellationToken.None);
        Channel channel = new(ChannelKind.Awgn, scenario.EbN0, (double)link.Code.K / link.Code.N);
        Workload work = new(link.Codec, channel);
        Lazy<double> ofFloats = new(() => Fer(link)), ofBytes = new(() => Fer(link with { Decoder = DecoderKind.Int8 }));
        return scenario.Methods.Select(method => new Case(link, work, method, method switch
        {
            Method.BatchOfBytes or Method.Simulate => ofBytes.Value,
            Method.BatchOfFloats or Method.OneOfFloats => ofFloats.Value,
            _ => null,
        }));

        double Fer(Link measured) => new PointRun(measured, channel, 1, Shard.Whole, new(500, (1L << 29) / link.Code.N), Counts.None).Run(Environment.ProcessorCount, _ => { }, CancellationToken.None).Fer;
    }

    private static string NameOf(Case item) => (item.Link.Code.Crc == CrcKind.None ? "" : "Try") + item.Method switch
    {
        Method.BatchOfBytes => "DecodeBatch(sbyte)",
        Method.BatchOfFloats => "DecodeBatch(float)",
        Method.OneOfFloats => "Decode(float)",
        Method.OneOfBytes => "Decode(sbyte)",
        Method.BatchOfThree => "DecodeBatch(sbyte) of 3",
        Method.Simulate => "meragen simulate",
        _ => "Encode",
    };

    private sealed record Case(Link Link, Workload Work, Method Method, double? Fer)
    {
        public double Own { get; set; } = double.MaxValue;

        public PeerResult Peer { get; set; } = new(double.MaxValue, null);
    }
}
