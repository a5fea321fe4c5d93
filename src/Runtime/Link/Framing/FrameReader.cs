using System.Runtime.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Samples;

namespace MeraGen.Framing;

/// <summary>
/// Takes frames out of a signal, limits their outliers, decodes them as a batch, and measures those that pass. A frame
/// is decoded as bytes, which are several times as fast, unless it needs the range or the true scale of floats.
/// </summary>
internal sealed class FrameReader(ICheckedCodec codec, BlockLayout layout, SampleBuffer buffer)
{
    /// <summary>The byte that a frame's limit becomes. Certain bits still stand above it.</summary>
    public const float FullScale = 112;

    private readonly CodeDefinition code = codec.Definition;
    private readonly byte[] codeword = new byte[codec.Definition.CodewordBytes];
    private readonly float[] symbols = new float[8 * codec.Definition.CodewordBytes];
    private readonly float[] limited = new float[codec.Definition.N];
    private readonly FrameBatch<sbyte> inBytes = new(codec.Definition, codec.TryDecodeBatch);
    private readonly FrameBatch<float> inFloats = new(codec.Definition, codec.TryDecodeBatch);
    private float[] samples = [];
    private Frame[] frames = [];

    /// <summary>
    /// Decodes frames from number <paramref name="first"/> on, counted from a block that starts at
    /// <paramref name="start"/>.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Decode(long start, bool inverted, int first, int count)
    {
        if (count > frames.Length)
        {
            samples = new float[count * code.N];
            frames = new Frame[count];
        }

        inBytes.Start(count);
        inFloats.Start(count);
        for (int index = 0; index < count; index++)
        {
            int block = Math.DivRem(first + index, layout.Interleave, out int frameOfBlock);
            Span<float> llrs = SamplesOf(index);
            Take(start + (long)block * layout.BlockBits, frameOfBlock, llrs);
            if (inverted)
            {
                Symbols.Negate(llrs);
            }

            frames[index] = AddToBatch(llrs);
        }

        inBytes.Decode();
        inFloats.Decode();
    }

    public bool IsValid(int index)
    {
        Frame frame = frames[index];
        return frame.IsInFloats ? inFloats.IsValid(frame.Place) : inBytes.IsValid(frame.Place);
    }

    public ReadOnlySpan<byte> MessageOf(int index)
    {
        Frame frame = frames[index];
        return frame.IsInFloats ? inFloats.MessageOf(frame.Place) : inBytes.MessageOf(frame.Place);
    }

    [MethodImpl(Jit.Hot)]
    public Quality QualityOf(int index)
    {
        codec.Encode(MessageOf(index), codeword);
        Symbols.Of(codeword, symbols);
        Quality quality = LinkQuality.Measure(SamplesOf(index), symbols, frames[index].Scale);
        return buffer.Format.IsSoft ? quality : new(quality.CorrectedBits, 0, 0);
    }

    private Span<float> SamplesOf(int index) => samples.AsSpan(index * code.N, code.N);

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

    private Frame AddToBatch(ReadOnlySpan<float> llrs)
    {
        bool isSoft = buffer.Format.IsSoft;
        llrs.CopyTo(limited);
        float limit = isSoft ? Outliers.Limit(limited, sparesLongTail: 3 * code.K < code.N) : 1;
        float scale = Outliers.ScaleTo(FullScale, limit);
        bool needsTrueScale = isSoft && code.Metric == DecodingMetric.Exact;
        if (!needsTrueScale)
        {
            Span<sbyte> bytes = inBytes.Next;
            Llr.Quantize(limited, bytes, scale);
            if (!isSoft || AreFineEnough(bytes))
            {
                return new(IsInFloats: false, inBytes.Add(), scale);
            }
        }

        limited.CopyTo(inFloats.Next);
        return new(IsInFloats: true, inFloats.Add(), scale);
    }

    private unsafe bool AreFineEnough(Span<sbyte> bytes)
    {
        fixed (sbyte* llrs = bytes)
        {
            return ByteScaling.Resolves(llrs, code.N, code.K);
        }
    }

    /// <summary>Which batch a frame went to, its place there, and the factor that takes it to bytes.</summary>
    private readonly record struct Frame(bool IsInFloats, int Place, float Scale);
}
