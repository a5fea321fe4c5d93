using MeraGen.Tool.Codecs;
using MeraGen.Tool.Pictures;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Benchmarks;

/// <summary>Measures how well the confidence predicts errors, and draws what each threshold trades.</summary>
internal static class ConfidenceStudy
{
    public const string Group = "confidence";

    private const int Chunk = 4096;
    private const double Threshold = 0.99;

    public static IEnumerable<string> Run()
    {
        yield return $"| Code | Channel | Noise estimate | Wrong | Predicted | Lost at {Threshold} | Undetected |";
        yield return "| --- | --- | --- | --- | --- | --- | --- |";
        CodeOptions beacon = Code(128, CrcKind.Crc4, 32);
        yield return Row(beacon, ChannelKind.Awgn, 2.5, chunks: 2000);
        yield return Row(beacon, ChannelKind.Awgn, 2.5, chunks: 1000, errorDb: 1);
        yield return Row(beacon, ChannelKind.Awgn, 2.5, chunks: 1000, errorDb: -1);
        (CodeOptions Code, double Gaussian, double Fading, double Flips)[] cases =
        [
            (Code(64, CrcKind.None, 1), 3, 6, 0.03),
            (Code(64, CrcKind.Crc6, 8), 2, 5, 0.045),
            (beacon, 2, 4.5, 0.045),
            (Code(256, CrcKind.None, 8, CodeFamily.Polar), 2, 4.5, 0.045),
            (Code(256, CrcKind.Crc4, 8, metric: DecodingMetric.Exact), 1.5, 3.75, 0.055),
            (Code(1024, CrcKind.None, 1), 2, 4, 0.055),
            (Code(1024, CrcKind.None, 1, CodeFamily.Polar), 2.25, 4.5, 0.05),
            (Code(1024, CrcKind.Crc4, 32), 1.25, 3.25, 0.068),
        ];
        foreach ((CodeOptions code, double gaussian, double fading, double flips) in cases)
        {
            yield return Row(code, ChannelKind.Awgn, gaussian, chunks: 6);
            yield return Row(code, ChannelKind.Rayleigh, fading, chunks: 6);
            yield return Row(code, ChannelKind.Bsc, flips, chunks: 6);
        }

        yield return Artifacts.Save("thresholds.svg", DrawThresholds());
    }

    private static CodeOptions Code(
        int n,
        CrcKind crc,
        int listSize,
        CodeFamily family = CodeFamily.Mera,
        DecodingMetric metric = DecodingMetric.MaxLog
    ) =>
        new()
        {
            N = n,
            Crc = crc,
            ListSize = listSize,
            Family = family,
            Metric = metric,
        };

    private static string Row(CodeOptions options, ChannelKind kind, double point, int chunks, double errorDb = 0)
    {
        Link link = Link.Compile(options, DecoderKind.Float, CodecCache.None, CancellationToken.None);
        Frame[] frames = Send(link.Codec, kind, point, chunks, errorDb);
        Frame[] passed = Array.FindAll(frames, frame => frame.Confidence > 0);
        (double lost, double undetected) = RatesAt(frames, Threshold);
        return $"| {CurveLabels.Full(link.SetupOn(kind))} | {kind} {point} | {errorDb:+0;−0;0} dB "
            + $"| {passed.Count(frame => frame.IsWrong)} | {passed.Sum(frame => 1 - frame.Confidence):0} "
            + $"| {lost:0.0e0} | {undetected:0.0e0} |";
    }

    private static string DrawThresholds()
    {
        const int LeastErrors = 8;
        double[] thresholds = [1e-9, 0.5, 0.8, 0.9, 0.97, 0.99, 0.997, 0.999];
        (CrcKind Crc, int ListSize, int Chunks)[] curves =
        [
            (CrcKind.Crc4, 32, 1500),
            (CrcKind.Crc11, 32, 1000),
            (CrcKind.Crc11, 1024, 400),
            (CrcKind.Crc16, 32, 1000),
            (CrcKind.Crc16, 1024, 400),
        ];
        const string Title = "MERA (128, 64), Gaussian noise at 2.5 dB";
        Chart chart = new(Title, "Frames lost or rejected", "Frames wrong and accepted", true, logarithmicX: true);
        chart.X.MinimumPadding = chart.X.MaximumPadding = chart.Y.MinimumPadding = chart.Y.MaximumPadding = 0.08;
        foreach ((int colour, (CrcKind crc, int listSize, int chunks)) in curves.Index())
        {
            ICodec codec = CodecCompiler.Compile(new CodeDefinition(Code(128, crc, listSize)));
            Frame[] frames = Send(codec, ChannelKind.Awgn, 2.5, chunks, errorDb: 0);
            (double Lost, double Undetected)[] points =
            [
                .. thresholds
                    .Select(threshold => RatesAt(frames, threshold))
                    .Where(point => point.Undetected * frames.Length >= LeastErrors),
            ];
            string label = $"CRC-{Crc.Of(crc).Bits}, list {listSize}";
            chart.Line(label, colour, CodeFamily.Mera, points, markers: true);
            foreach ((double threshold, (double lost, double undetected)) in thresholds.Zip(points))
            {
                Console.Error.WriteLine($"{label}, from {threshold}: {lost:0.0e0} lost, {undetected:0.0e0} undetected");
                if (colour == 0 && threshold is 0.9 or Threshold or 0.999)
                {
                    chart.Note(lost, undetected, $"{threshold}", colour, onTheRight: true);
                }
            }
        }

        return Svg.Grid(1, [chart.Draw()]);
    }

    private static (double Lost, double Undetected) RatesAt(Frame[] frames, double threshold) =>
        (
            (double)frames.Count(frame => frame.IsWrong || frame.Confidence < threshold) / frames.Length,
            (double)frames.Count(frame => frame.IsWrong && frame.Confidence >= threshold) / frames.Length
        );

    /// <summary>An error above 0 dB is that of a receiver that takes the noise for stronger than it is.</summary>
    private static Frame[] Send(ICodec codec, ChannelKind kind, double point, int chunks, double errorDb)
    {
        CodeDefinition code = codec.Definition;
        Transmitter transmitter = new(new(kind, point, (double)code.K / code.N), code.N);
        float gain = (float)Math.Pow(10, -errorDb / 10);
        byte[] sent = new byte[Chunk * code.MessageBytes];
        byte[] received = new byte[sent.Length];
        byte[] codeword = new byte[code.CodewordBytes];
        float[] llrs = new float[Chunk * code.N];
        double[] confidences = new double[Chunk];
        RandomLanes random = new(1);
        List<Frame> frames = new(chunks * Chunk);
        for (int chunk = 0; chunk < chunks; chunk++)
        {
            random.Fill(sent);
            for (int frame = 0; frame < Chunk; frame++)
            {
                codec.Encode(MessageOf(sent, frame), codeword);
                ReadOnlySpan<float> arrived = transmitter.Send(codeword, ref random);
                for (int i = 0; i < code.N; i++)
                {
                    llrs[frame * code.N + i] = gain * arrived[i];
                }
            }

            codec.DecodeBatchWithConfidence(llrs, received, confidences);
            for (int frame = 0; frame < Chunk; frame++)
            {
                frames.Add(new(confidences[frame], !MessageOf(sent, frame).SequenceEqual(MessageOf(received, frame))));
            }
        }

        return [.. frames];

        Span<byte> MessageOf(byte[] all, int frame) => all.AsSpan(frame * code.MessageBytes, code.MessageBytes);
    }

    private readonly record struct Frame(double Confidence, bool IsWrong);
}
