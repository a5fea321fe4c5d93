using System.Diagnostics;
using System.Runtime.InteropServices;
using MeraGen.Tool.Codecs;
using MeraGen.Tool.Simulation;

namespace MeraGen.Benchmarks;

/// <summary>
/// Times the message layer on signals in memory, and runs the long trials that would make the tests slow.
/// </summary>
internal static class MessageSpeeds
{
    public const string Group = "messages";

    private const int Rounds = 9;
    private const int Piece = 1 << 20;

    private static readonly ICheckedCodec Code = (ICheckedCodec)
        CodecCompiler.Compile(
            new CodeDefinition(
                new()
                {
                    N = 1024,
                    K = 496,
                    Crc = CrcKind.Crc16,
                    ListSize = 8,
                }
            )
        );

    public static IEnumerable<string> Run()
    {
        byte[] message = Bytes(1_000_000);
        List<(string Name, Func<long> Work)> cases = [];
        foreach (
            (string name, MessageOptions options) in new (string, MessageOptions)[]
            {
                ("Format 1", new()),
                ("Format 2", new() { Version = 2 }),
                ("Format 2, search", new() { Version = 2, Search = true }),
                ("Format 2, 5% repair", new() { Version = 2, Repair = 5 }),
            }
        )
        {
            MessageCodec codec = new(Code, options);
            sbyte[] signal = Received(codec, message, ebN0: 2);
            cases.Add(($"{name}: encoding, Mb/s", () => codec.Encode(message).Length > 0 ? 8L * message.Length : 0));
            cases.Add(($"{name}: decoding at 2 dB, Mb/s", () => 8 * codec.Decode(signal, Stream.Null).Length));
        }

        MessageCodec searching = new(Code, new() { Version = 2, Search = true });
        float[] noise = Noise(Piece, 0);
        cases.Add(
            ("Searching noise, million samples a second", () =>
                searching.Decode(noise, Stream.Null).Length + noise.Length
            )
        );

        double[] best = new double[cases.Count];
        for (int round = 0; round < Rounds * cases.Count; round++)
        {
            long start = Stopwatch.GetTimestamp();
            long amount = cases[round % cases.Count].Work();
            best[round % cases.Count] = Math.Max(
                best[round % cases.Count],
                amount / Stopwatch.GetElapsedTime(start).TotalMicroseconds
            );
        }

        foreach (int index in Enumerable.Range(0, cases.Count))
        {
            yield return $"| {cases[index].Name} | {best[index]:G3} |";
        }

        yield return WholeFile();
        yield return MessagesInNoise();
    }

    private static string WholeFile()
    {
        MessageCodec codec = new(
            Code,
            new()
            {
                Version = 2,
                Repair = 5,
                Search = true,
            }
        );
        byte[] message = Bytes(10_000_000);
        sbyte[] signal = Received(codec, message, ebN0: 1.75);
        using MemoryStream output = new();
        MessageReport report = codec.Decode([.. signal.AsSpan(0, 77_777_777), .. signal.AsSpan(77_780_777)], output);
        string verdict = output.ToArray().SequenceEqual(message) ? "right" : "wrong";
        return $"| 10 MB at 1.75 dB, with 3000 samples dropped | {report} The bytes are {verdict}. |";
    }

    private static string MessagesInNoise()
    {
        int messages = 0;
        MessageReceiver receiver = new MessageCodec(Code, new() { Search = true }).CreateReceiver(
            SignalFormat.Float32,
            Stream.Null,
            _ => messages++
        );
        for (int piece = 0; (long)piece * Piece < 100_000_000; piece++)
        {
            receiver.Write(Noise(Piece, piece));
        }

        receiver.Finish();
        return $"| Messages taken from 10⁸ samples of noise | {messages} |";
    }

    private static byte[] Bytes(int length)
    {
        byte[] bytes = new byte[length];
        new Random(1).NextBytes(bytes);
        return bytes;
    }

    private static float[] Noise(int count, int seed)
    {
        float[] noise = new float[count];
        new RandomLanes(seed).FillGaussian(noise);
        return noise;
    }

    private static sbyte[] Received(MessageCodec codec, byte[] message, double ebN0)
    {
        using MemoryStream sent = new();
        codec.Encode(new MemoryStream(message), sent, SignalFormat.Int8);
        sbyte[] signal = MemoryMarshal.Cast<byte, sbyte>(sent.GetBuffer().AsSpan(0, (int)sent.Length)).ToArray();
        float sigma = (float)Llr.NoiseSigma(ebN0, (double)Code.Definition.K / Code.Definition.N);
        for (int start = 0; start < signal.Length; start += Piece)
        {
            Span<sbyte> part = signal.AsSpan(start, Math.Min(Piece, signal.Length - start));
            float[] samples = Noise(Piece, start);
            for (int i = 0; i < part.Length; i++)
            {
                samples[i] = sigma * samples[i] + Math.Sign(part[i]);
            }

            Llr.Quantize(samples.AsSpan(0, part.Length), part, 32);
        }

        return signal;
    }
}
