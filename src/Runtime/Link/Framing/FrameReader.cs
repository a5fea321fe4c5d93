using System.Runtime.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Samples;

namespace MeraGen.Framing;

/// <summary>
/// Decodes the frames of a signal as a batch, and measures those that pass. They are decoded as bytes, which are
/// several times as fast. A frame is then decoded as floats if it needs their range or the exact metric, and once more
/// if it is in doubt and its samples can be mended.
/// </summary>
internal sealed class FrameReader(ICheckedCodec codec, BlockLayout layout, SampleBuffer buffer, Diligence diligence)
{
    /// <summary>The limit is asked after so many frames of a further try.</summary>
    private const int TriedAtOnce = 16;

    private readonly CodeDefinition code = codec.Definition;
    private readonly FrameLoader loader = new(codec.Definition, layout, buffer);
    private readonly FrameBatch<sbyte> frames = new(codec, diligence);
    private readonly FrameBatch<sbyte> mended = new(codec, diligence);
    private readonly FrameBatch<float> floats = new(codec, diligence);

    /// <summary>For each frame of a further try, its index in <see cref="frames"/>.</summary>
    private readonly int[] indices = new int[TriedAtOnce];

    /// <summary>
    /// Decodes frames from number <paramref name="first"/> on, counted from a block that starts at
    /// <paramref name="start"/>.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Decode(long start, bool inverted, int first, int count)
    {
        FrameRun run = new(start, inverted, first, count);
        loader.Load(run, frames.Start(count));
        frames.Decode(count);
        for (int next = 0; buffer.Format.IsSoft && diligence.UsesFloats && next < count; )
        {
            next = TryAsFloats(run, next);
        }

        for (int next = 0; buffer.Format.IsSoft && next < count; )
        {
            next = TryMended(run, next);
        }
    }

    public bool IsValid(int index) => frames.IsValid(index);

    /// <summary>Whether the declared list has stages that the frame needed, and did not get.</summary>
    public bool IsCutShort(int index) => frames.IsCutShort(index);

    public ReadOnlySpan<byte> MessageOf(int index) => frames.MessageOf(index);

    /// <summary>
    /// Another message that passed a short CRC, from mended samples, or nothing. Only a packet's CRC can choose.
    /// </summary>
    public ReadOnlySpan<byte> RivalOf(int index) => frames.RivalOf(index);

    [MethodImpl(Jit.Hot)]
    public Quality QualityOf(int index)
    {
        Quality quality = LinkQuality.Measure(frames.LlrsOf(index), frames.CodewordOf(index));
        return buffer.Format.IsSoft ? quality : new(quality.CorrectedBits, 0, 0);
    }

    [MethodImpl(Jit.Inline)]
    private bool IsCertain(int index) => IsValid(index) && ListStages.IsDecisive(code.Crc);

    [MethodImpl(Jit.Inline)]
    private unsafe bool NeedsFloats(int index)
    {
        if (code.Metric == DecodingMetric.Exact)
        {
            return !IsCertain(index);
        }

        fixed (sbyte* llrs = frames.LlrsOf(index))
        {
            return !buffer.HoldsBytes && !IsCertain(index) && !ByteScaling.Resolves(llrs, code.N, code.K);
        }
    }

    /// <summary>A short CRC passes wrong results too. They go against more signs than a good channel flips.</summary>
    [MethodImpl(Jit.Inline)]
    private bool IsInDoubt(int index) =>
        !IsValid(index)
        || (
            !IsCertain(index)
            && 16 * Agreement.Of(frames.LlrsOf(index), frames.CodewordOf(index)).Wrong > code.N - code.K
        );

    /// <summary>Tries some frames from an index on, and returns the index to go on from.</summary>
    [MethodImpl(Jit.Hot)]
    private int TryAsFloats(FrameRun run, int index)
    {
        int count = 0;
        for (; index < run.Count && count < TriedAtOnce; index++)
        {
            if (NeedsFloats(index) && diligence.Limit.Allows())
            {
                floats.Start(Math.Min(run.Count, TriedAtOnce));
                loader.LoadAsFloats(run, index, floats.LlrsOf(count));
                indices[count++] = index;
            }
        }

        floats.Decode(count);
        for (int place = 0; place < count; place++)
        {
            if (floats.IsValid(place))
            {
                frames.TakeResult(indices[place], floats, place);
            }
        }

        return index;
    }

    /// <summary>The same with mended samples.</summary>
    [MethodImpl(Jit.Hot)]
    private int TryMended(FrameRun run, int index)
    {
        int count = 0;
        for (; index < run.Count && count < TriedAtOnce; index++)
        {
            if (IsInDoubt(index) && diligence.Limit.Allows())
            {
                mended.Start(Math.Min(run.Count, TriedAtOnce));
                diligence.Limit.NoteSamples(3 * code.N);
                indices[count] = index;
                count += loader.TryLoadMended(run, index, mended.LlrsOf(count)) ? 1 : 0;
            }
        }

        mended.Decode(count);
        for (int place = 0; place < count; place++)
        {
            if (mended.IsValid(place))
            {
                TakeMended(indices[place], place);
            }
        }

        return index;
    }

    private void TakeMended(int index, int place)
    {
        if (IsValid(index))
        {
            frames.TakeRival(index, mended.MessageOf(place));
            return;
        }

        mended.LlrsOf(place).CopyTo(frames.LlrsOf(index));
        frames.TakeResult(index, mended, place);
    }
}
