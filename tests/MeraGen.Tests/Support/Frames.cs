using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tests;

/// <summary>Seeded messages and noise, and codec calls that return arrays.</summary>
internal static class Frames
{
    public static byte[] Messages(CodeDefinition code, int frames, Random random)
    {
        var messages = new byte[frames * code.MessageBytes];
        random.NextBytes(messages);
        for (int frame = 1; frame <= frames; frame++)
        {
            messages[frame * code.MessageBytes - 1] &= (byte)(0xFF >> (-code.K & 7));
        }

        return messages;
    }

    public static double Gaussian(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    /// <summary>Encodes the messages and passes each symbol, +1 or −1, through the channel.</summary>
    public static float[] Send(this ICodec codec, byte[] messages, Func<int, double> channel)
    {
        var code = codec.Definition;
        int frames = messages.Length / code.MessageBytes;
        var codewords = new byte[frames * code.CodewordBytes];
        codec.EncodeBatch(messages, codewords);
        var llrs = new float[frames * code.N];
        for (int i = 0; i < llrs.Length; i++)
        {
            llrs[i] = (float)channel(
                PackedBits.Get(codewords, i / code.N * code.CodewordBytes * 8 + i % code.N) ? -1 : 1
            );
        }

        return llrs;
    }

    public static Func<int, double> Awgn(double sigma, Random random) =>
        symbol => 2 * (symbol + sigma * random.Gaussian()) / (sigma * sigma);

    public static Func<int, double> Awgn(CodeDefinition code, double ebN0, Random random) =>
        Awgn(Llr.NoiseSigma(ebN0, (double)code.K / code.N), random);

    /// <summary>
    /// LLRs from the same noise on every call, and the scale that fills a byte. Erasures can come in aligned bursts.
    /// </summary>
    public static (float[] Llrs, float FullScale) Receive(
        CodeDefinition code,
        byte[] codewords,
        Channel channel,
        int burst = 1
    )
    {
        RandomLanes random = new(2);
        Transmitter transmitter = new(channel, code.N);
        float[] llrs =
        [
            .. codewords
                .Chunk(code.CodewordBytes)
                .SelectMany(codeword => transmitter.Send(codeword, ref random).ToArray()),
        ];
        if (channel.Kind != ChannelKind.Bec)
        {
            return (llrs, transmitter.ByteScale);
        }

        // Certain bits become ordinary values, which have a scale.
        return (
            [
                .. llrs.Select(
                    (_, i) =>
                        llrs[i / burst * burst] == 0
                            ? 0f
                            : 1 - 2 * PackedBits.Bit(codewords, i / code.N * 8 * code.CodewordBytes + i % code.N)
                ),
            ],
            127
        );
    }

    /// <summary>
    /// Each frame has a scale of its own, from a few steps to full scale; hard decisions go down to ±1 and up to −128.
    /// </summary>
    public static sbyte[] AtManyScales(this float[] llrs, int n, float fullScale, bool isHard)
    {
        float[] scales = isHard ? [1, 0.01f, 0.3f, 100] : [1, 0.5f, 0.25f, 1.3f];
        var bytes = new sbyte[llrs.Length];
        for (int frame = 0; frame < llrs.Length / n; frame++)
        {
            Llr.Quantize(llrs.AsSpan(frame * n, n), bytes.AsSpan(frame * n, n), fullScale * scales[frame % 4]);
            bytes.AsSpan(frame * n, frame % 4 == 3 ? n : 0).Replace((sbyte)-127, sbyte.MinValue);
        }

        return bytes;
    }

    /// <summary>
    /// The channel some decibels worse; for flips and erasures, by as much capacity as Gaussian noise would lose.
    /// </summary>
    public static Channel Noisier(this Channel channel, double decibels)
    {
        if (channel.Kind == ChannelKind.Awgn)
        {
            return channel with { Point = channel.Point - decibels };
        }

        Channel gaussian = new(
            ChannelKind.Awgn,
            Channel.Limit(ChannelKind.Awgn, channel.Capacity)!.Value - decibels,
            channel.Capacity
        );
        return channel with { Point = Channel.Limit(channel.Kind, gaussian.Capacity)!.Value };
    }

    public static byte[] Encoded(this ICodec codec, byte[] message)
    {
        var codeword = new byte[codec.Definition.CodewordBytes];
        codec.Encode(message, codeword);
        return codeword;
    }

    public static byte[] Encoded(this ReferenceCodec codec, byte[] message)
    {
        var codeword = new byte[codec.Definition.CodewordBytes];
        codec.Encode(message, codeword);
        return codeword;
    }

    public static Decoded DecodeEach(this ReferenceCodec codec, float[] llrs) =>
        Each(codec.Definition, llrs, (frame, message) =>
            codec.Definition.Crc == CrcKind.None
                ? Always(() => codec.Decode(frame, message))
                : codec.TryDecode(frame, message)
        );

    public static Decoded DecodeEach(this ICodec codec, float[] llrs) =>
        Each(codec.Definition, llrs, (frame, message) =>
            codec is ICheckedCodec checkedCodec
                ? checkedCodec.TryDecode(frame, message)
                : Always(() => codec.Decode(frame, message))
        );

    public static Decoded DecodeEach(this ICodec codec, sbyte[] llrs) =>
        Each(codec.Definition, llrs, (frame, message) =>
            codec is ICheckedCodec checkedCodec
                ? checkedCodec.TryDecode(frame, message)
                : Always(() => codec.Decode(frame, message))
        );

    public static Decoded DecodeAll(this ICodec codec, float[] llrs) =>
        All(codec.Definition, llrs.Length, (messages, valid) =>
            _ = codec is ICheckedCodec checkedCodec
                ? checkedCodec.TryDecodeBatch(llrs, messages, valid) > 0
                : Always(() => codec.DecodeBatch(llrs, messages))
        );

    public static Decoded DecodeAll(this ICodec codec, sbyte[] llrs) =>
        All(codec.Definition, llrs.Length, (messages, valid) =>
            _ = codec is ICheckedCodec checkedCodec
                ? checkedCodec.TryDecodeBatch(llrs, messages, valid) > 0
                : Always(() => codec.DecodeBatch(llrs, messages))
        );

    public static sbyte[] Quantized(this float[] llrs, float scale)
    {
        var quantized = new sbyte[llrs.Length];
        Llr.Quantize(llrs, quantized, scale);
        return quantized;
    }

    public static string Describe(this CodeDefinition code) =>
        $"{code.Family} {code.Boundary} ({code.N}, {code.K}) {code.Metric} {code.Crc} "
        + $"list {code.ListSize}{(code.Systematic ? " systematic" : "")}";

    private static bool Always(Action decode)
    {
        decode();
        return true;
    }

    private static Decoded Each<T>(CodeDefinition code, T[] llrs, Func<T[], byte[], bool> decode)
    {
        var frames = llrs.Chunk(code.N).Select(frame => (Llrs: frame, Message: new byte[code.MessageBytes])).ToArray();
        bool[] valid = [.. frames.Select(frame => decode(frame.Llrs, frame.Message))];
        return new([.. frames.SelectMany(frame => frame.Message)], valid);
    }

    private static Decoded All(CodeDefinition code, int llrs, Action<byte[], bool[]> decode)
    {
        Decoded decoded = new(new byte[llrs / code.N * code.MessageBytes], [.. Enumerable.Repeat(true, llrs / code.N)]);
        decode(decoded.Messages, decoded.Valid);
        return decoded;
    }
}

internal sealed record Decoded(byte[] Messages, bool[] Valid)
{
    public int FramesUnlike(byte[] messages)
    {
        int bytes = Messages.Length / Valid.Length;
        return Enumerable
            .Range(0, Valid.Length)
            .Count(frame =>
                !Messages.AsSpan(frame * bytes, bytes).SequenceEqual(messages.AsSpan(frame * bytes, bytes))
            );
    }

    public void MustEqual(Decoded expected, string what) =>
        Assert.True(
            FramesUnlike(expected.Messages) == 0 && Valid.SequenceEqual(expected.Valid),
            $"{what}: {FramesUnlike(expected.Messages)} of {Valid.Length} messages differ"
        );
}
