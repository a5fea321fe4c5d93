using System.Runtime.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Samples;

namespace MeraGen.Framing;

/// <summary>
/// Decodes the frames of a signal as a batch, and measures those that pass. They are decoded as bytes, which are
/// several times as fast. A frame that needs the range or the true scale of floats is then decoded as those.
/// </summary>
internal sealed class FrameReader(ICheckedCodec codec, BlockLayout layout, SampleBuffer buffer)
{
    private readonly CodeDefinition code = codec.Definition;
    private readonly FrameLoader loader = new(codec.Definition, layout, buffer);
    private readonly List<int> inFloats = [];
    private readonly FrameBatch<sbyte> frames = new(codec);
    private readonly FrameBatch<float> floats = new(codec);

    /// <summary>
    /// Decodes frames from number <paramref name="first"/> on, counted from a block that starts at
    /// <paramref name="start"/>.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Decode(long start, bool inverted, int first, int count)
    {
        FrameRun run = new(start, inverted, first);
        loader.Load(run, frames.Start(count));
        bool needsTrueScale = buffer.Format.IsSoft && code.Metric == DecodingMetric.Exact;
        if (!needsTrueScale)
        {
            frames.Decode();
        }

        inFloats.Clear();
        for (int index = 0; index < count; index++)
        {
            if (needsTrueScale || SuffersFromRounding(index))
            {
                inFloats.Add(index);
            }
        }

        if (inFloats.Count > 0)
        {
            DecodeAsFloats(run);
        }
    }

    public bool IsValid(int index) => frames.IsValid(index);

    public ReadOnlySpan<byte> MessageOf(int index) => frames.MessageOf(index);

    [MethodImpl(Jit.Hot)]
    public Quality QualityOf(int index)
    {
        Quality quality = LinkQuality.Measure(frames.LlrsOf(index), frames.CodewordOf(index));
        return buffer.Format.IsSoft ? quality : new(quality.CorrectedBits, 0, 0);
    }

    /// <summary>A short CRC can also pass a frame that floats would have decoded better.</summary>
    [MethodImpl(Jit.Inline)]
    private unsafe bool SuffersFromRounding(int index)
    {
        if (buffer.HoldsBytes || (IsValid(index) && ListStages.IsDecisive(code.Crc)))
        {
            return false;
        }

        fixed (sbyte* llrs = frames.LlrsOf(index))
        {
            return !ByteScaling.Resolves(llrs, code.N, code.K);
        }
    }

    private void DecodeAsFloats(FrameRun run)
    {
        floats.Start(inFloats.Count);
        for (int place = 0; place < inFloats.Count; place++)
        {
            loader.LoadAsFloats(run, inFloats[place], floats.LlrsOf(place));
        }

        floats.Decode();
        for (int place = 0; place < inFloats.Count; place++)
        {
            frames.TakeResult(inFloats[place], floats, place);
        }
    }
}
