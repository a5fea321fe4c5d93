using MeraGen.Datagrams;

namespace MeraGen.Tests;

/// <summary>The bounds that docs/datagrams.md gives. Each point is an Es/N0 at which about a tenth of the bodies are lost.</summary>
[Trait("Category", "Slow")]
public class DatagramErrorRateTests
{
    private static readonly DatagramCodec Codec = new(new() { Marker = true });

    private readonly Random random = new(1);

    /// <summary>These are the lengths that are shortened, punctured or repeated the most.</summary>
    [Theory]
    [InlineData(11, CodeRate.ThreeQuarters, 0.9)]
    [InlineData(43, CodeRate.TwoThirds, 0.2)]
    [InlineData(41, CodeRate.Half, -1.9)]
    [InlineData(31, CodeRate.Half, -1.9)]
    [InlineData(48, CodeRate.Half, -1.9)]
    [InlineData(21, CodeRate.Third, -4.2)]
    [InlineData(15, CodeRate.Quarter, -5.7)]
    [InlineData(56, CodeRate.SevenEighths, 2.7)]
    [InlineData(265, CodeRate.Half, -1.9)]
    public void ABodyIsWithinAQuarterOfADecibelOfADeclaredCode(int length, CodeRate rate, double esN0)
    {
        int count = length > 100 ? 2000 : 20_000;
        DatagramCodec codec = new(new() { ListSize = 8 });
        byte[] payload = Bursts.Payload(length, random);
        byte[] body = new byte[new Header(length, rate).BodyBytes(16)];
        codec.EncodeBody(payload, body);
        RuntimeCodec declared = new(
            new(
                new()
                {
                    N = 8 * body.Length,
                    K = 8 * length,
                    Crc = CrcKind.Crc16,
                    ListSize = 8,
                }
            )
        );
        byte[] codeword = declared.Encoded(payload);
        byte[] received = new byte[length];
        int lostByDeclared = Enumerable
            .Range(0, count)
            .Count(_ => !declared.TryDecode(Bursts.Noisy(codeword, esN0 - 0.25, random), received));
        Assert.InRange(lostByDeclared, count / 50, count * 3 / 4);
        Assert.InRange(
            Enumerable.Range(0, count).Count(_ => !codec.TryDecodeBody(Bursts.Noisy(body, esN0, random), received)),
            0,
            lostByDeclared
        );
    }

    [Theory]
    [InlineData(0, CodeRate.Half, -4, false, 4000)]
    [InlineData(12, CodeRate.Half, -2.2, false, 4000)]
    [InlineData(12, CodeRate.Half, -0.7, false, 60_000)]
    [InlineData(12, CodeRate.Half, -0.4, true, 4000)]
    [InlineData(12, CodeRate.Quarter, -5.9, false, 2000)]
    [InlineData(64, CodeRate.Third, -4.4, false, 1000)]
    [InlineData(250, CodeRate.Half, -1.75, false, 4000)]
    public void TheHeaderAddsAtMostATenthToTheLosses(int length, CodeRate rate, double esN0, bool fades, int count)
    {
        byte[] burst = Codec.Encoded(Bursts.Payload(length, random), rate);
        int bodyStart = 8 * (8 + Header.BytesAt(rate));
        (int withHeader, int alone) = (0, 0);
        for (int trial = 0; trial < count; trial++)
        {
            float[] llrs = Bursts.Noisy(burst, esN0, random, fades);
            withHeader += Codec.Decoded(llrs) is null ? 1 : 0;
            alone += Codec.TryDecodeBody(llrs.AsSpan(bodyStart), new byte[length]) ? 0 : 1;
        }

        Assert.InRange(alone, 12, count / 4);
        Assert.InRange(withHeader, 0, 1.1 * alone);
    }

    [Theory]
    [InlineData(12, CodeRate.Quarter, -6, false)]
    [InlineData(12, CodeRate.Half, -2.2, false)]
    [InlineData(12, CodeRate.Half, -0.4, true)]
    [InlineData(3, CodeRate.SevenEighths, 0.8, false)]
    [InlineData(64, CodeRate.Third, -4.4, false)]
    public void TheReceiverFindsWhatDecodesAtAKnownStart(int length, CodeRate rate, double esN0, bool fades)
    {
        var sent = Send(length, rate, esN0, copies: 1, fades);
        var decodable = sent.Where(trial => Codec.Decoded(trial.Samples) is not null).ToArray();
        Assert.InRange(decodable.Length, 0.75 * sent.Length, 0.97 * sent.Length);
        Assert.InRange(decodable.Count(trial => trial.IsReceived), 0.98 * decodable.Length, decodable.Length);
    }

    [Theory]
    [InlineData(12, CodeRate.Third, -4.3)]
    [InlineData(12, CodeRate.Half, -2.2)]
    [InlineData(12, CodeRate.SevenEighths, 2.2)]
    [InlineData(64, CodeRate.Quarter, -5.9)]
    [InlineData(64, CodeRate.Half, -2.1)]
    public void TwoCopiesGainTwoAndAHalfDecibels(int length, CodeRate rate, double esN0)
    {
        double once = Send(length, rate, esN0, copies: 1).Average(trial => trial.IsReceived ? 1.0 : 0);
        Assert.InRange(once, 0.85, 0.95);
        Assert.InRange(Send(length, rate, esN0 - 2.5, copies: 2).Average(trial => trial.IsReceived ? 1.0 : 0), 0.9, 1);
    }

    /// <summary>The stages of a list of 32 try 43 paths in all.</summary>
    [Theory]
    [InlineData(CrcKind.Crc8)]
    [InlineData(CrcKind.Crc11)]
    [InlineData(CrcKind.Crc16)]
    public void NoiseIsNoLikelierToPassThanItsPathsAre(CrcKind crc)
    {
        const int Count = 10_000;
        DatagramCodec codec = new(new() { Crc = crc });
        int passed = Enumerable
            .Range(0, Count)
            .Count(_ => codec.TryDecodeBody(Bursts.Noise(224, random), new byte[12]));
        double expected = Count * 43.0 / (1 << Crc.Of(crc).Bits);
        Assert.InRange(passed, expected / 4, expected + 3 * Math.Sqrt(expected));
    }

    /// <summary>Each burst has a sign and a scale of its own, and lies in noise as loud as itself.</summary>
    private (float[] Samples, bool IsReceived)[] Send(
        int length,
        CodeRate rate,
        double esN0,
        int copies,
        bool fades = false
    )
    {
        HashSet<string> received = [];
        DatagramReceiver receiver = Codec.CreateReceiver(datagram =>
            received.Add(Convert.ToHexString(datagram.Payload.Span))
        );
        List<(string Payload, float[] Samples)> sent = [];
        for (int trial = 0; trial < 600; trial++)
        {
            byte[] payload = new byte[length];
            random.NextBytes(payload);
            float[] samples = [];
            for (int copy = 0; copy < copies; copy++)
            {
                samples = Bursts.Noisy(Codec.Encoded(payload, rate), esN0, random, fades);
                float[] signal = [.. Bursts.Noise(random.Next(300), random, sigma: 1.3), .. samples];
                receiver.Add(signal.Times((1 - 2 * random.Next(2)) * (0.5f + random.NextSingle())));
            }

            sent.Add((Convert.ToHexString(payload), samples));
        }

        receiver.End();
        return [.. sent.Select(trial => (trial.Samples, received.Contains(trial.Payload)))];
    }
}
