using MeraGen.Tool.Simulation;

namespace MeraGen.Benchmarks;

/// <summary>Noisy frames of random messages, and the calls that are timed on them.</summary>
internal sealed class Workload
{
    /// <summary>
    /// With fewer, the branch predictor learns them, and the share that needs a list is left to chance.
    /// </summary>
    public const int Frames = 4096;

    private readonly ICodec codec;
    private readonly CodeDefinition code;
    private readonly byte[] messages;
    private readonly byte[] codewords;
    private readonly byte[] decoded;
    private readonly float[] floats;
    private readonly sbyte[] bytes;
    private readonly bool[] valid;
    private readonly double[] confidences = new double[Frames];
    private sbyte[]? quantized;

    public Workload(ICodec codec, Channel channel)
    {
        (this.codec, code) = (codec, codec.Definition);
        messages = new byte[Frames * code.MessageBytes];
        decoded = new byte[Frames * code.MessageBytes];
        codewords = new byte[Frames * code.CodewordBytes];
        floats = new float[Frames * code.N];
        bytes = new sbyte[Frames * code.N];
        valid = new bool[Frames];
        RandomLanes random = new(1);
        random.Fill(messages);
        codec.EncodeBatch(messages, codewords);
        Transmitter transmitter = new(channel, code.N);
        for (int frame = 0; frame < Frames; frame++)
        {
            transmitter
                .Send(codewords.AsSpan(frame * code.CodewordBytes, code.CodewordBytes), ref random)
                .CopyTo(floats.AsSpan(frame * code.N));
        }

        Llr.Quantize(floats, bytes, transmitter.ByteScale);
    }

    /// <summary>The frames as bytes.</summary>
    public ReadOnlySpan<sbyte> Bytes => bytes;

    public Action Generated(Method method) => CallOf(method, codec);

    public Action AtRunTime(Method method) => CallOf(method, new RuntimeCodec(code));

    public Action WithConfidence(Method method) =>
        method == Method.BatchOfFloats
            ? () => codec.DecodeBatchWithConfidence(floats, decoded, confidences)
            : Each(Frames, frame => codec.DecodeWithConfidence(FloatsOf(frame), decoded));

    /// <summary>Rounds and decodes a few frames at a time, so that their bytes stay in the cache.</summary>
    public void QuantizeAndDecode()
    {
        const int AtOnce = 512;
        quantized ??= new sbyte[AtOnce * code.N];
        for (int frame = 0; frame < Frames; frame += AtOnce)
        {
            Llr.QuantizeFrames(floats.AsSpan(frame * code.N, quantized.Length), code.N, quantized);
            ((ICheckedCodec)codec).TryDecodeBatch(quantized, decoded, valid);
        }
    }

    public void EncodeBatch() => codec.EncodeBatch(messages, codewords);

    public Action Reference(bool encode, int frames)
    {
        ReferenceCodec reference = new(code);
        if (encode)
        {
            return Each(frames, frame => reference.Encode(MessageOf(frame), codewords));
        }

        return code.Crc == CrcKind.None
            ? Each(frames, frame => reference.Decode(FloatsOf(frame), decoded))
            : Each(frames, frame => reference.TryDecode(FloatsOf(frame), decoded));
    }

    private Action CallOf(Method method, ICodec timed) =>
        (method, timed) switch
        {
            (Method.BatchOfBytes, ICheckedCodec withCrc) => () => withCrc.TryDecodeBatch(bytes, decoded, valid),
            (Method.BatchOfFloats, ICheckedCodec withCrc) => () => withCrc.TryDecodeBatch(floats, decoded, valid),
            (Method.BatchOfBytes, _) => () => timed.DecodeBatch(bytes, decoded),
            (Method.BatchOfFloats, _) => () => timed.DecodeBatch(floats, decoded),
            (Method.OneOfFloats, ICheckedCodec withCrc) => Each(Frames, frame =>
                withCrc.TryDecode(FloatsOf(frame), decoded)
            ),
            (Method.OneOfFloats, _) => Each(Frames, frame => timed.Decode(FloatsOf(frame), decoded)),
            (Method.OneOfBytes or Method.WholeList, ICheckedCodec withCrc) => Each(Frames, frame =>
                withCrc.TryDecode(BytesOf(frame), decoded)
            ),
            (Method.OneOfBytes or Method.Clean, _) => Each(Frames, frame => timed.Decode(BytesOf(frame), decoded)),
            _ => Each(Frames, frame => timed.Encode(MessageOf(frame), codewords)),
        };

    private ReadOnlySpan<float> FloatsOf(int frame) => floats.AsSpan(frame * code.N, code.N);

    private ReadOnlySpan<sbyte> BytesOf(int frame) => bytes.AsSpan(frame * code.N, code.N);

    private ReadOnlySpan<byte> MessageOf(int frame) => messages.AsSpan(frame * code.MessageBytes, code.MessageBytes);

    private static Action Each(int count, Action<int> call) =>
        () =>
        {
            for (int index = 0; index < count; index++)
            {
                call(index);
            }
        };
}
