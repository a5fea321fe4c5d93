using System.Runtime.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Samples;

namespace MeraGen.Framing;

/// <summary>
/// Takes frames out of a signal, limits their outliers, decodes them as a batch, and measures those that pass.
/// </summary>
internal sealed class FrameReader(ICheckedCodec codec, BlockLayout layout, SampleBuffer buffer, bool isSoft)
{
    /// <summary>The byte that a frame's limit becomes. Certain bits still stand above it.</summary>
    public const float FullScale = 112;

    private readonly CodeDefinition code = codec.Definition;
    private readonly byte[] codeword = new byte[codec.Definition.CodewordBytes];
    private readonly float[] symbols = new float[8 * codec.Definition.CodewordBytes];
    private float[] samples = [],
        limited = [],
        scales = [];
    private sbyte[] bytes = [];
    private byte[] messages = [];
    private bool[] valid = [];

    /// <summary>Bytes are several times as fast, but have no true scale.</summary>
    private bool InFloats => code.Metric == DecodingMetric.Exact && isSoft;

    /// <summary>
    /// Decodes frames from number <paramref name="first"/> on, counted from a block that starts at
    /// <paramref name="start"/>.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Decode(long start, bool inverted, int first, int count)
    {
        Reserve(count);
        int n = code.N;
        for (int index = 0; index < count; index++)
        {
            Span<float> frame = samples.AsSpan(index * n, n);
            Take(
                start + (long)((first + index) / layout.Interleave) * layout.BlockBits,
                (first + index) % layout.Interleave,
                frame
            );
            if (inverted)
            {
                Symbols.Negate(frame);
            }

            Span<float> copy = limited.AsSpan(InFloats ? index * n : 0, n);
            frame.CopyTo(copy);
            scales[index] = Outliers.ScaleTo(FullScale, isSoft ? Outliers.Limit(copy) : 1);
            if (!InFloats)
            {
                Llr.Quantize(copy, bytes.AsSpan(index * n, n), scales[index]);
            }
        }

        _ = InFloats
            ? codec.TryDecodeBatch(limited.AsSpan(0, count * n), messages, valid)
            : codec.TryDecodeBatch(bytes.AsSpan(0, count * n), messages, valid);
    }

    public bool IsValid(int index) => valid[index];

    public ReadOnlySpan<byte> MessageOf(int index) => messages.AsSpan(index * code.MessageBytes, code.MessageBytes);

    [MethodImpl(Jit.Hot)]
    public Quality QualityOf(int index)
    {
        codec.Encode(MessageOf(index), codeword);
        Symbols.Of(codeword, symbols);
        Quality quality = LinkQuality.Measure(samples.AsSpan(index * code.N, code.N), symbols, scales[index]);
        return isSoft ? quality : new(quality.CorrectedBits, 0, 0);
    }

    private void Take(long blockStart, int frame, Span<float> llrs)
    {
        int start = (int)(blockStart - buffer.Start);
        if (layout.IsPlain && start >= 0 && blockStart + code.N <= buffer.End)
        {
            buffer.Samples.Slice(start, code.N).CopyTo(llrs);
        }
        else
        {
            Scrambler.Gather(buffer.Samples, start, layout.EntriesOf(frame), llrs);
        }
    }

    private void Reserve(int frames)
    {
        if (frames > valid.Length)
        {
            (samples, limited, bytes) = (
                new float[frames * code.N],
                new float[(InFloats ? frames : 1) * code.N],
                new sbyte[InFloats ? 0 : frames * code.N]
            );
            (messages, scales, valid) = (new byte[frames * code.MessageBytes], new float[frames], new bool[frames]);
        }
    }
}
