using System.Numerics;
using MeraGen.Datagrams;
using MeraGen.Tool;

namespace MeraGen.Tests;

/// <summary>What docs/datagram-format.md says. The vectors and the tables never change.</summary>
public class DatagramFormatTests
{
    public static TheoryData<int> Mothers()
    {
        TheoryData<int> lengths = [];
        for (int length = 8; length <= BodyCode.LongestMother; length = BodyCode.NextMother(length))
        {
            lengths.Add(length);
        }

        return lengths;
    }

    [Fact]
    public void TheVectorsAreSentAndReceived() => Assert.All(VectorFile.Rows("datagrams.jsonl"), row =>
        {
            byte[] payload = Convert.FromHexString(row.GetProperty("payload").GetString()!);
            byte[] sent = Convert.FromHexString(row.GetProperty("sent").GetString()!);
            bool isBurst = row.TryGetProperty("rate", out var rate);
            DatagramCodec codec = new(
                new()
                {
                    Crc = Enum.Parse<CrcKind>($"Crc{row.GetProperty("crc")}"),
                    Marker = isBurst && row.GetProperty("marker").GetBoolean(),
                }
            );
            if (isBurst)
            {
                Assert.Equal(sent, codec.Encoded(payload, (CodeRate)Array.IndexOf(Names.Rates, rate.GetString())));
                Assert.Equal(payload, codec.Decoded(Bursts.Symbols(sent)));
                return;
            }

            (byte[] body, byte[] received) = (new byte[sent.Length], new byte[payload.Length]);
            codec.EncodeBody(payload, body);
            Assert.Equal(sent, body);
            Assert.True(codec.TryDecodeBody(Bursts.Symbols(sent), received));
            Assert.Equal(payload, received);
        });

    [Theory]
    [InlineData(15, CodeRate.Half, CodeRate.TwoThirds, CodeRate.ThreeQuarters, CodeRate.SevenEighths)]
    [InlineData(36, CodeRate.Third)]
    [InlineData(58, CodeRate.Quarter)]
    public void HeadersLieFarApart(int least, params CodeRate[] rates)
    {
        ulong[][] words =
        [
            .. from rate in rates
            from length in Enumerable.Range(0, 1025)
            select Array.ConvertAll([.. new Header(length, rate).Word.ToArray().Chunk(6)], part =>
                BitConverter.ToUInt64([.. part, 0, 0])
            ),
        ];
        int nearest = int.MaxValue;
        for (int a = 0; a < words.Length; a++)
        {
            for (int b = 0; b < a; b++)
            {
                int distance = 0;
                for (int part = 0; part < words[a].Length; part++)
                {
                    distance += BitOperations.PopCount(words[a][part] ^ words[b][part]);
                }

                nearest = Math.Min(nearest, distance);
            }
        }

        Assert.InRange(nearest, least, 2 * least);
    }

    [Theory]
    [MemberData(nameof(Mothers))]
    [Trait("Category", "Slow")]
    public void TheRanksFollowFromTheirRule(int length)
    {
        Reliability[] steps =
        [
            .. Enumerable
                .Range(1, 31)
                .Select(j => new Reliability(new ErasurePolarization(CodeFamily.Mera), length, 0, j / 32.0, default)),
        ];
        int[] order =
        [
            .. from position in Enumerable.Range(0, length)
            let passed = steps.TakeWhile(step => step.FailureProbability(position) <= 1e-3).Count()
            orderby passed descending, steps[Math.Min(passed, 30)].Scores[position], position descending
            select position,
        ];
        byte[] ranks = new byte[length];
        for (int place = 0; place < length; place++)
        {
            ranks[order[place]] = (byte)(256 * place / length);
        }

        Assert.Equal(ranks, RankTables.Of(length).ToArray());
    }
}
