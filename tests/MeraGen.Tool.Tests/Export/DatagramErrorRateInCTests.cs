using MeraGen.Benchmarks;
using MeraGen.Tests;
using MeraGen.Tool.Export;
using Xunit.Abstractions;

namespace MeraGen.Tool.Tests.Export;

[Trait("Category", "Slow")]
public class DatagramErrorRateInCTests(ITestOutputHelper log) : ToolTest
{
    private static readonly DatagramLimits Small = new(14, CodeRate.Half, 8, CrcKind.Crc16, HasMarker: false);

    private readonly DatagramCodec codec = new(new() { ListSize = Small.ListSize });
    private readonly Random random = new(27);

    /// <summary>
    /// The Viterbi decoder is told the length, and its 236 bits are a few more than the body's. A second one also gets
    /// the header's bits, as repeats. The lead over that one is smaller where both lose many.
    /// </summary>
    [Needs("cc")]
    public void TwelveBytesAreLostAThirdAsOftenAsUnderViterbiWithACCompiler()
    {
        using NativeDatagrams c = new(Small, At(""));
        foreach ((double esN0, int frames, int lead) in new[] { (-1.5, 10000, 2), (-1, 20000, 3), (0, 20000, 3) })
        {
            double sigma = Math.Sqrt(0.5 / Math.Pow(10, esN0 / 10));
            (int lost, int lostByViterbi, int lostByRepeated) = (0, 0, 0);
            for (int frame = 0; frame < frames; frame++)
            {
                byte[] payload = TestSignals.Contents(12, random)[frame % 3];
                byte[] burst = codec.Encoded(payload, CodeRate.Half);
                lost += Same(payload, c.Receive(TestSignals.Gaussian(burst, 8 * burst.Length, sigma, random))) ? 0 : 1;
                lostByViterbi += ViterbiDecodes(236, sigma) ? 0 : 1;
                lostByRepeated += ViterbiDecodes(8 * burst.Length, sigma) ? 0 : 1;
            }

            log.WriteLine(
                $"{esN0} dB, {frames} frames: {lost} lost; Viterbi {lostByViterbi}, and {lostByRepeated} with repeats."
            );
            Assert.InRange(3 * lost, 0, lostByViterbi);
            Assert.InRange(lead * lost, 0, lostByRepeated);
        }
    }

    /// <summary>This bounds the C's search for a header, which is in fixed point and skips some.</summary>
    [Needs("cc")]
    public void EveryChannelLosesAsFewAsInDotNetWithACCompiler()
    {
        using NativeDatagrams c = new(Small with { LowestRate = CodeRate.Quarter }, At(""));
        (CodeRate Rate, Func<byte[], sbyte[]> Pass)[] channels =
        [
            (CodeRate.Quarter, burst => TestSignals.Gaussian(burst, 8 * burst.Length, 1.4, random)),
            (CodeRate.Half, burst => TestSignals.Gaussian(burst, 8 * burst.Length, 0.9, random)),
            (CodeRate.SevenEighths, burst => TestSignals.Gaussian(burst, 8 * burst.Length, 0.58, random)),
            (CodeRate.Third, burst => TestSignals.Rayleigh(burst, 8 * burst.Length, 1.05, random)),
            (CodeRate.Half, burst => TestSignals.Rayleigh(burst, 8 * burst.Length, 0.68, random)),
            (CodeRate.Half, burst =>
                TestSignals.Receive(burst, 8 * burst.Length, sign => random.Next(12) == 0 ? -sign : sign)
            ),
            (CodeRate.Half, burst =>
                TestSignals.Receive(burst, 8 * burst.Length, sign => random.Next(100) < 42 ? 0 : 127 * sign)
            ),
        ];
        byte[] decoded = new byte[Small.MaxBytes];
        foreach ((CodeRate rate, Func<byte[], sbyte[]> pass) in channels)
        {
            (int lost, int lostInDotNet) = (0, 0);
            for (int frame = 0; frame < 2000; frame++)
            {
                byte[] payload = TestSignals.Contents(frame % 15, random)[frame / 15 % 3];
                sbyte[] llrs = pass(codec.Encoded(payload, rate));
                lost += Same(payload, c.Receive(llrs)) ? 0 : 1;
                lostInDotNet +=
                    codec.TryDecode(llrs, decoded, out int length) && Same(payload, decoded[..length]) ? 0 : 1;
            }

            log.WriteLine($"{rate}: {lost} lost, and {lostInDotNet} in .NET.");
            Assert.InRange(lostInDotNet, 40, 1000);
            Assert.InRange(lost, 0, lostInDotNet * 1.05 + 2 * Math.Sqrt(lostInDotNet));
        }
    }

    /// <summary>With a CRC of 4 bits, almost any body that is tried passes.</summary>
    [Needs("cc")]
    public void BurstsPastTheLimitsAreNotTakenForOthersWithACCompiler()
    {
        DatagramCodec sender = new(new() { Crc = CrcKind.Crc4 });
        using NativeDatagrams c = new(Small with { Crc = CrcKind.Crc4 }, At(""));
        for (int length = 0; length <= DatagramCodec.MaxPayloadBytes; length += 1 + length / 50)
        {
            foreach (
                CodeRate rate in Enum.GetValues<CodeRate>()
                    .Where(rate => length > Small.MaxBytes || rate < Small.LowestRate)
            )
            {
                byte[] burst = sender.Encoded(TestSignals.Contents(length, random)[0], rate);
                Assert.Null(c.Receive(TestSignals.Gaussian(burst, 8 * burst.Length, 0.5, random)));
            }
        }
    }

    private static bool Same(byte[] sent, byte[]? received) => received is not null && sent.SequenceEqual(received);

    /// <summary>Twelve bytes and a CRC-16, whose repeated bits are spread evenly.</summary>
    private bool ViterbiDecodes(int sentBits, double sigma)
    {
        bool[] bits = [.. Enumerable.Range(0, 8 * 14).Select(_ => random.Next(2) == 0)];
        bool[] coded = ConvolutionalCode.Encode(bits);
        sbyte[] ofZeros = TestSignals.Gaussian(new byte[sentBits], sentBits, sigma, random);
        float[] llrs = new float[coded.Length];
        for (int sent = 0; sent < sentBits; sent++)
        {
            int place = sent * coded.Length / sentBits;
            llrs[place] += coded[place] ? -ofZeros[sent] : ofZeros[sent];
        }

        return ConvolutionalCode.Decode(llrs).SequenceEqual(bits);
    }
}
