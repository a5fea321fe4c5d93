using System.Runtime.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Samples;

namespace MeraGen.Framing;

/// <summary>
/// A run of <paramref name="Count"/> frames: from number <paramref name="First"/> on, counted from a block at <paramref name="Start"/>.
/// </summary>
internal readonly record struct FrameRun(long Start, bool Inverted, int First, int Count);

/// <summary>
/// Takes frames out of a signal, in the order of their codewords and with their outliers limited. The frames of a block
/// have seen the same channel, so they share a limit.
/// </summary>
internal sealed class FrameLoader(CodeDefinition code, BlockLayout layout, SampleBuffer buffer)
{
    /// <summary>
    /// The true LLR that a quarter of the magnitudes stay below, as a share of the mean where a code starts to work.
    /// It errs on the high side: too large a scale only makes the exact metric max-log, and too small a one ruins it.
    /// </summary>
    private const double LowerQuartile = 0.65;

    private readonly FrameMender mender = new(layout, buffer);
    private readonly Quantiles quantiles = new();
    private readonly BlockPermuter permuter = new(layout);
    private readonly sbyte[] frameOfBytes = new sbyte[code.N];
    private readonly float[] frameOfFloats = new float[code.N];
    private sbyte[] block = [];
    private Outliers outliers = new(sparesLongTail: 3 * code.K < code.N);

    /// <summary>Fills <paramref name="frames"/> with bytes that have the samples' signs.</summary>
    [MethodImpl(Jit.Hot)]
    public void Load(FrameRun run, Span<sbyte> frames)
    {
        mender.Forget();
        bool startsAtBlock = run.First % layout.Interleave == 0;
        long start = BlockOf(run, 0);
        long wholeBlocks =
            startsAtBlock && start >= buffer.Start ? Math.Max(0, buffer.End - start) / layout.BlockBits : 0;
        int blocks = (int)Math.Min(wholeBlocks, frames.Length / layout.BlockBits);
        for (int done = 0; done < blocks; done += BlockPermuter.MostBlocks)
        {
            int count = Math.Min(BlockPermuter.MostBlocks, blocks - done);
            int offset = done * layout.BlockBits;
            LoadBlocks((int)(start - buffer.Start) + offset, frames.Slice(offset, count * layout.BlockBits));
        }

        for (int index = blocks * layout.Interleave; index < frames.Length / code.N; index++)
        {
            LoadAlone(run, index, frames.Slice(index * code.N, code.N));
        }

        if (run.Inverted)
        {
            Symbols.Negate(frames);
        }
    }

    /// <summary>Takes one frame of the latest run, with all its range.</summary>
    public void LoadAsFloats(FrameRun run, int index, Span<float> llrs)
    {
        Gather(run, index);
        if (buffer.HoldsBytes)
        {
            Symbols.Widen(frameOfBytes, llrs);
        }
        else
        {
            frameOfFloats.CopyTo(llrs);
        }

        if (run.Inverted)
        {
            Symbols.Negate(llrs);
        }

        outliers.Limit(llrs);
        if (code.Metric == DecodingMetric.Exact)
        {
            GiveTrueScale(llrs);
        }
    }

    /// <summary>Takes one frame of the latest run through the mender, or returns false if that finds no fault.</summary>
    public bool TryLoadMended(FrameRun run, int index, Span<sbyte> llrs)
    {
        if (!mender.TryLoad(BlockOf(run, index), FrameOf(run, index), run.Count < layout.Interleave, frameOfFloats))
        {
            return false;
        }

        outliers.Limit(frameOfFloats, llrs);
        if (run.Inverted)
        {
            Symbols.Negate(llrs);
        }

        return true;
    }

    /// <summary>The weak LLRs decide a frame, so they set the scale. A mean would follow the peaks of a fade.</summary>
    private void GiveTrueScale(Span<float> llrs)
    {
        float wanted = (float)(LowerQuartile / ListStages.Nat(1, code.N, code.K));
        float scale = Outliers.ScaleTo(wanted, quantiles.Of(llrs, 0.25));
        foreach (ref float llr in llrs)
        {
            llr *= scale;
        }
    }

    private int FrameOf(FrameRun run, int index) => (run.First + index) % layout.Interleave;

    private long BlockOf(FrameRun run, int index) =>
        run.Start + (long)((run.First + index) / layout.Interleave) * layout.BlockBits;

    [MethodImpl(Jit.Hot)]
    private void LoadBlocks(int start, Span<sbyte> blocks)
    {
        int size = layout.BlockBits;
        for (int offset = 0; offset < blocks.Length; offset += size)
        {
            if (buffer.HoldsBytes)
            {
                outliers.Limit(buffer.Bytes.Slice(start + offset, size), blocks.Slice(offset, size));
            }
            else
            {
                outliers.Limit(buffer.Floats.Slice(start + offset, size), blocks.Slice(offset, size));
            }
        }

        if (!layout.IsPlain)
        {
            Unscramble(blocks);
        }
    }

    private void Unscramble(Span<sbyte> blocks)
    {
        if (BlockPermuter.Suits(blocks.Length / layout.BlockBits))
        {
            permuter.Unscramble(blocks);
            return;
        }

        block = block.Length == 0 ? new sbyte[layout.BlockBits] : block;
        for (; !blocks.IsEmpty; blocks = blocks.Slice(block.Length))
        {
            blocks.Slice(0, block.Length).CopyTo(block);
            for (int frame = 0; frame < layout.Interleave; frame++)
            {
                Scrambler.Gather(block, 0, layout.EntriesOf(frame), blocks.Slice(frame * code.N));
            }
        }
    }

    /// <summary>For a frame whose block is not all wanted, or not all there.</summary>
    private void LoadAlone(FrameRun run, int index, Span<sbyte> llrs)
    {
        Gather(run, index);
        if (buffer.HoldsBytes)
        {
            outliers.Limit(frameOfBytes, llrs);
        }
        else
        {
            outliers.Limit(frameOfFloats, llrs);
        }
    }

    /// <summary>Fills the frame of the kind that the buffer holds.</summary>
    private void Gather(FrameRun run, int index)
    {
        int start = (int)(BlockOf(run, index) - buffer.Start);
        ReadOnlySpan<int> entries = layout.EntriesOf(FrameOf(run, index));
        if (buffer.HoldsBytes)
        {
            Scrambler.Gather(buffer.Bytes, start, entries, frameOfBytes);
        }
        else
        {
            Scrambler.Gather(buffer.Floats, start, entries, frameOfFloats);
        }
    }
}
