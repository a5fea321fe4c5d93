using System.Diagnostics;
using MeraGen.Tool.Codecs;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;
using static MeraGen.Benchmarks.Signals;

namespace MeraGen.Benchmarks;

/// <summary>
/// Times messages, the search, a short CRC and the confidence against the call that each is built on. The two take
/// turns, and each keeps its best time.
/// </summary>
internal static class Shares
{
    public const string Group = "shares";

    private const int Rounds = 25;
    private const double EbN0 = 2.25;

    /// <summary>Long enough that neither the setting up nor the caches decide the time.</summary>
    private const int MessageBytes = 3_000_000;

    public static IEnumerable<string> Run()
    {
        yield return "| Work | Mb/s | Frames or offsets in the other's time for a frame |\n| --- | --- | --- |";
        Workload work = WorkloadOf(Code, EbN0);
        Job decoding = new(work.Generated(Method.BatchOfBytes), Workload.Frames);
        Job encoding = new(work.EncodeBatch, Workload.Frames);
        byte[] message = Bytes(MessageBytes);
        foreach ((string name, MessageOptions options) in Formats())
        {
            MessageCodec codec = new(Code, options);
            sbyte[] bytes = Received(codec, message, EbN0);
            float[] floats = Array.ConvertAll(bytes, sample => sample / 32f);
            int frames = bytes.Length / Code.Definition.N;
            Job encode = new(() => codec.Encode(new MemoryStream(message), Stream.Null, SignalFormat.Bits), frames);
            yield return Row($"{name}: encoding", encode, encoding, 8L * MessageBytes);
            Job ofBytes = new(() => codec.Decode(bytes, Stream.Null), frames);
            yield return Row($"{name}: decoding sbyte", ofBytes, decoding, 8L * MessageBytes);
            Job ofFloats = new(() => codec.Decode(floats, Stream.Null), frames);
            yield return Row($"{name}: decoding float", ofFloats, decoding, 8L * MessageBytes);
        }

        Job rounding = new(work.QuantizeAndDecode, Workload.Frames);
        yield return Row(
            "Floats through QuantizeFrames",
            rounding,
            decoding,
            (long)Code.Definition.K * Workload.Frames
        );
        MessageCodec searching = new(Code, new() { Version = 2, Search = true });
        float[] noise = Noise(Piece, 0);
        yield return Row("Searching noise", new(() => searching.Decode(noise, Stream.Null), Piece), decoding, null);
        yield return Row("(128, 64), CRC-4, list of 32, against SC", ShortCrc(32), ShortCrc(1), 64L * Workload.Frames);
        foreach ((CodeOptions options, double ebN0) in WithConfidence())
        {
            ICodec codec = CodecCompiler.Compile(new CodeDefinition(options));
            Workload frames = WorkloadOf(codec, ebN0);
            string name = $"{options.Family} ({options.N}, {codec.Definition.K}), list of {options.ListSize}";
            foreach (Method method in (Method[])[Method.OneOfFloats, Method.BatchOfFloats])
            {
                Job weighed = new(frames.WithConfidence(method), Workload.Frames);
                Job plain = new(frames.Generated(method), Workload.Frames);
                yield return Row($"{name}: confidence, against {method}", weighed, plain, null);
            }
        }
    }

    private static (string Name, MessageOptions Options)[] Formats() =>
        [
            ("Format 1", new()),
            ("Format 2", new() { Version = 2 }),
            ("Format 2, search", new() { Version = 2, Search = true }),
            ("Format 2, 5% repair", new() { Version = 2, Repair = 5 }),
        ];

    private static (CodeOptions Options, double EbN0)[] WithConfidence() =>
        [
            (
                new()
                {
                    N = 128,
                    Crc = CrcKind.Crc4,
                    ListSize = 32,
                },
                2.5
            ),
            (new() { N = 128 }, 3.5),
            (new() { N = 128, Family = CodeFamily.Polar }, 3.5),
            (
                new()
                {
                    N = 1024,
                    K = 496,
                    Crc = CrcKind.Crc16,
                    ListSize = 8,
                },
                2
            ),
            (new() { N = 1024 }, 2.5),
            (new() { N = 1024, Family = CodeFamily.Polar }, 2.5),
        ];

    private static Job ShortCrc(int listSize)
    {
        CodeOptions options = new()
        {
            N = 128,
            K = 64,
            Crc = CrcKind.Crc4,
            ListSize = listSize,
        };
        ICodec codec = CodecCompiler.Compile(new CodeDefinition(options));
        return new(WorkloadOf(codec, 3.5).Generated(Method.BatchOfBytes), Workload.Frames);
    }

    public static Workload WorkloadOf(ICodec codec, double ebN0) =>
        new(codec, new Channel(ChannelKind.Awgn, ebN0, (double)codec.Definition.K / codec.Definition.N));

    public static string Row(string name, Job job, Job batch, long? bits)
    {
        double own = double.MaxValue;
        double ofBatch = double.MaxValue;
        for (int round = 0; round < Rounds; round++)
        {
            own = Math.Min(own, job.Microseconds());

            // The job has pushed the batch's frames out of the caches.
            batch.Work();
            ofBatch = Math.Min(ofBatch, batch.Microseconds());
        }

        return $"| {name} | {bits / own:0} | {ofBatch / batch.Count / (own / job.Count):0.00} |";
    }

    /// <summary>A call, and the frames or offsets that it takes.</summary>
    public sealed record Job(Action Work, int Count)
    {
        public double Microseconds()
        {
            long start = Stopwatch.GetTimestamp();
            Work();
            return Stopwatch.GetElapsedTime(start).TotalMicroseconds;
        }
    }
}
