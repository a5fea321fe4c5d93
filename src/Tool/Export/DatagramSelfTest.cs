using MeraGen.Datagrams;
using static MeraGen.Tool.Export.KnownAnswers;

namespace MeraGen.Tool.Export;

/// <summary>Answers the questions that Templates/Datagrams/datagram-self-test.in asks of the C.</summary>
internal sealed class DatagramSelfTest(DatagramLimits limits)
{
    /// <summary>At rate 1/2, this is the least that takes every kind of table, and its LLRs still fit a small stack.</summary>
    private const int ReceivedBytes = 12;

    private readonly BurstFormat format = limits.Format;

    public Dictionary<string, object> Values(CancellationToken cancellation)
    {
        Header received = new(
            Math.Min(limits.MaxBytes, ReceivedBytes),
            limits.Rates.First(rate => rate >= CodeRate.Half)
        );
        BodyCode body = limits.BodyOf(received);
        byte[] sent = BurstOf(received)[format.BodyStart(received)..];
        IEnumerable<string> sends =
            from rate in limits.Rates
            from length in new[] { (int)rate % limits.MaxBytes, limits.MaxBytes }
            select $"    passes = passes && sends({length}, {(int)rate}, {HashOf(BurstOf(new(length, rate)))});";
        IEnumerable<string> receives = FramesForList(ReferenceBody.CodeOf(body), limits.ListSize, Decode, cancellation)
            .Select(frame => $"        passes = passes && receives({frame.Noise}, workspace, {frame.Answer});");
        return new()
        {
            ["TestSeed"] = Seed,
            ["TestLength"] = received.PayloadBytes,
            ["TestRate"] = (int)received.Rate,
            ["TestBurstBytes"] = format.Bytes(received),
            ["TestBodyStart"] = format.BodyStart(received),
            ["SenderChecks"] = string.Join('\n', sends),
            ["ReceiverChecks"] = string.Join('\n', receives),
        };

        Answer Decode(CodeDefinition code, Noise noise)
        {
            byte[]? payload = ReferenceBody.Decode(
                body,
                code,
                AddNoise(sent, 8 * sent.Length, noise.Amplitude, noise.Seed)
            );
            return new(payload is not null, HashOf(payload ?? []));
        }
    }

    private byte[] BurstOf(Header header)
    {
        byte[] burst = new byte[format.Bytes(header)];
        format.Encode(Draw(Seed, header.PayloadBytes), header.Rate, burst);
        return burst;
    }
}
