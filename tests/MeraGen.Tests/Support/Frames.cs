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

    public static double Gaussian(this Random random) => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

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
            llrs[i] = (float)channel(PackedBits.Get(codewords, i / code.N * code.CodewordBytes * 8 + i % code.N) ? -1 : 1);
        }

        return llrs;
    }

    public static Func<int, double> Awgn(double sigma, Random random) => symbol => 2 * (symbol + sigma * random.Gaussian()) / (sigma * sigma);

    public static Func<int, double> Awgn(CodeDefinition code, double ebN0, Random random) => Awgn(Llr.NoiseSigma(ebN0, (double)code.K / code.N), random);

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

    public static Decoded DecodeEach(this ReferenceCodec codec, float[] llrs) => Each(codec.Definition, llrs, (frame, message) =>
        codec.Definition.Crc == CrcKind.None ? Always(() => codec.Decode(frame, message)) : codec.TryDecode(frame, message));

    public static Decoded DecodeEach(this ICodec codec, float[] llrs) => Each(codec.Definition, llrs, (frame, message) =>
        codec is ICheckedCodec checkedCodec ? checkedCodec.TryDecode(frame, message) : Always(() => codec.Decode(frame, message)));

    public static Decoded DecodeEach(this ICodec codec, sbyte[] llrs) => Each(codec.Definition, llrs, (frame, message) =>
        codec is ICheckedCodec checkedCodec ? checkedCodec.TryDecode(frame, message) : Always(() => codec.Decode(frame, message)));

    public static Decoded DecodeAll(this ICodec codec, float[] llrs) => All(codec.Definition, llrs.Length, (messages, valid) =>
        _ = codec is ICheckedCodec checkedCodec ? checkedCodec.TryDecodeBatch(llrs, messages, valid) > 0 : Always(() => codec.DecodeBatch(llrs, messages)));

    public static Decoded DecodeAll(this ICodec codec, sbyte[] llrs) => All(codec.Definition, llrs.Length, (messages, valid) =>
        _ = codec is ICheckedCodec checkedCodec ? checkedCodec.TryDecodeBatch(llrs, messages, valid) > 0 : Always(() => codec.DecodeBatch(llrs, messages)));

    public static sbyte[] Quantized(this float[] llrs, float scale)
    {
        var quantized = new sbyte[llrs.Length];
        Llr.Quantize(llrs, quantized, scale);
        return quantized;
    }

    public static string Describe(this CodeDefinition code) =>
        $"{code.Family} {code.Boundary} ({code.N}, {code.K}) {code.Metric} {code.Crc} list {code.ListSize}{(code.Systematic ? " systematic" : "")}";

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
        return Enumerable.Range(0, Valid.Length).Count(frame => !Messages.AsSpan(frame * bytes, bytes).SequenceEqual(messages.AsSpan(frame * bytes, bytes)));
    }

    public void MustEqual(Decoded expected, string what) =>
        Assert.True(FramesUnlike(expected.Messages) == 0 && Valid.SequenceEqual(expected.Valid), $"{what}: {FramesUnlike(expected.Messages)} of {Valid.Length} messages differ");
}
