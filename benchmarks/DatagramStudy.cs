using System.Diagnostics;
using MeraGen.Tool;
using MeraGen.Tool.Simulation;

namespace MeraGen.Benchmarks;

/// <summary>The figures of docs/datagrams.md, for BPSK in Gaussian noise.</summary>
internal sealed class DatagramStudy
{
    public const string Group = "datagrams";

    /// <summary>It compares each length and rate with a declared code, which takes a quarter of an hour.</summary>
    public const string GapsGroup = "datagram-gaps";

    private readonly DatagramCodec codec = new();
    private RandomLanes random = new(1);

    public static IEnumerable<string> Run()
    {
        DatagramStudy study = new();
        return study.BesideViterbi().Concat(study.Times()).Concat(study.AcceptedNoise());
    }

    public static IEnumerable<string> RunGaps()
    {
        DatagramStudy study = new();
        yield return $"| Bytes | {string.Join(" | ", Names.Rates)} |";
        int[] longer =
        [
            66,
            70,
            76,
            80,
            84,
            90,
            96,
            100,
            112,
            126,
            132,
            140,
            160,
            170,
            180,
            200,
            220,
            265,
            350,
            400,
            530,
            700,
            800,
        ];
        foreach (int length in Enumerable.Range(1, 62).Concat(longer))
        {
            yield return $"| {length} | {string.Join(" | ", Enum.GetValues<CodeRate>().Select(rate => $"{study.Gap(length, rate):0.00}"))} |";
        }
    }

    /// <summary>It counts 100 errors, or 10⁵ frames.</summary>
    private static double Fer(Func<bool> arrives)
    {
        (int lost, int frames) = (0, 0);
        for (; lost < 100 && frames < 100_000; frames++)
        {
            lost += arrives() ? 0 : 1;
        }

        return (double)lost / frames;
    }

    /// <summary>The Es/N0 at which a twentieth of the frames are lost, by stepping up after each loss and down otherwise.</summary>
    private static double Threshold(Func<double, bool> arrives, double esN0, int bits)
    {
        const int Settling = 10;
        (double sum, int frames) = (0, 0);
        for (int lost = 0; lost < Settling + (bits > 4000 ? 50 : 200); )
        {
            double step = (lost < Settling ? 0.2 : 0.05) * Math.Pow(1024.0 / bits, 0.4);
            bool hasArrived = arrives(esN0);
            (esN0, lost) = hasArrived ? (esN0 - step / 19, lost) : (esN0 + step, lost + 1);
            (sum, frames) = lost < Settling ? (0, 0) : (sum + esN0, frames + 1);
        }

        return sum / frames;
    }

    private byte[] Burst(byte[] payload, CodeRate rate)
    {
        byte[] burst = new byte[codec.BurstBytes(payload.Length, rate)];
        codec.Encode(payload, rate, burst);
        return burst;
    }

    private float[] Send(byte[] bytes, double esN0) => Send(PackedBits.Unpack(bytes, 8 * bytes.Length), esN0);

    private float[] Send(bool[] bits, double esN0)
    {
        float sigma = (float)Llr.NoiseSigma(esN0, 1);
        float[] noise = Noise(bits.Length);
        for (int index = 0; index < bits.Length; index++)
        {
            noise[index] = sigma * noise[index] + (bits[index] ? -1 : 1);
        }

        return noise;
    }

    private float[] Noise(int count)
    {
        float[] noise = new float[count + 31 & -32];
        random.FillGaussian(noise);
        return noise[..count];
    }

    /// <summary>The convolutional code carries a CRC-16 too, and is told the length.</summary>
    private IEnumerable<string> BesideViterbi()
    {
        yield return "| Bytes | Es/N0 | Convolutional: bytes | FER | Rate 1/2: bytes | FER | Rate 2/3: bytes | FER |";
        byte[] received = new byte[DatagramCodec.MaxPayloadBytes];
        foreach (
            (int length, double esN0) in from length in (int[])[12, 64, 250]
            from esN0 in (double[])[-1.5, 1]
            select (length, esN0)
        )
        {
            bool[] bits = PackedBits.Unpack(Signals.Bytes(length + 2), 8 * (length + 2));
            bool[] coded = ConvolutionalCode.Encode(bits);
            string row =
                $"| {length} | {esN0} | {(coded.Length + 7) / 8} | {Fer(() => ConvolutionalCode.Decode(Send(coded, esN0)).SequenceEqual(bits)):0.0e0} |";
            byte[] payload = Signals.Bytes(length);
            foreach (byte[] burst in (byte[][])[Burst(payload, CodeRate.Half), Burst(payload, CodeRate.TwoThirds)])
            {
                row +=
                    $" {burst.Length} | {Fer(() => codec.TryDecode(Send(burst, esN0), received, out int count) && received.AsSpan(0, count).SequenceEqual(payload)):0.0e0} |";
            }

            yield return row;
        }
    }

    private IEnumerable<string> Times()
    {
        yield return "\n| Bytes | Rate | First datagram of its length, µs | Later ones, µs | One that fails, µs |";
        byte[] received = new byte[DatagramCodec.MaxPayloadBytes];
        foreach (
            (int length, CodeRate rate) in (ValueTuple<int, CodeRate>[])
                [(12, CodeRate.Half), (64, CodeRate.Half), (250, CodeRate.Half), (1024, CodeRate.Quarter)]
        )
        {
            byte[] burst = Burst(Signals.Bytes(length), rate);
            float[] good = Send(burst, 2);
            float[] bad = [.. good[..(8 * Datagrams.Header.BytesAt(rate))], .. Noise(good.Length)];
            double first = Timed.Measure(() => new DatagramCodec().TryDecode(good, received, out _), 1);
            double later = Timed.Measure(() => codec.TryDecode(good, received, out _), 1);
            yield return $"| {length} | {rate} | {first:0} | {later:0} | {Timed.Measure(() => codec.TryDecode(bad, received, out _), 1):0} |";
        }
    }

    private IEnumerable<string> AcceptedNoise()
    {
        const int Pieces = 1000;
        const int Piece = 10_000;
        yield return "\n| CRC | Bodies of noise that pass | Datagrams from 10⁷ samples of noise | Samples a second |";
        foreach (CrcKind crc in Enum.GetValues<CrcKind>().Except([CrcKind.None]).OrderBy(crc => Crc.Of(crc).Bits))
        {
            DatagramCodec checking = new(new() { Crc = crc, Marker = true });
            double passing = Fer(() => !checking.TryDecodeBody(Noise(224), new byte[12]));
            int found = 0;
            DatagramReceiver receiver = checking.CreateReceiver(_ => found++);
            Stopwatch clock = Stopwatch.StartNew();
            for (int piece = 0; piece < Pieces; piece++)
            {
                receiver.Add(Noise(Piece));
            }

            yield return $"| {crc} | {passing:0.0e0} | {found} | {Pieces * Piece / clock.Elapsed.TotalSeconds:0} |";
        }
    }

    /// <summary>The decibels that a body needs beyond a declared code, both with CRC-16 and a list of 8.</summary>
    private double Gap(int length, CodeRate rate)
    {
        DatagramCodec bodies = new(new() { ListSize = 8 });
        (byte[] payload, byte[] received) = (Signals.Bytes(length), new byte[length]);
        byte[] body = new byte[new Datagrams.Header(length, rate).BodyBytes(16)];
        byte[] codeword = new byte[body.Length];
        int bits = 8 * body.Length;
        RuntimeCodec declared = new(
            new(
                new()
                {
                    N = bits,
                    K = 8 * length,
                    Crc = CrcKind.Crc16,
                    ListSize = 8,
                }
            )
        );
        bodies.EncodeBody(payload, body);
        declared.Encode(payload, codeword);
        double own = Threshold(esN0 => bodies.TryDecodeBody(Send(body, esN0), received), 1.7 * (int)rate - 5.8, bits);
        return own - Threshold(esN0 => declared.TryDecode(Send(codeword, esN0), received), own, bits);
    }
}
