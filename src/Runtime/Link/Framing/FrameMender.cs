using MeraGen.Samples;

namespace MeraGen.Framing;

/// <summary>
/// Takes a frame out of a signal once more, without a level offset or loud bursts. Either can also be a true part of
/// the signal, so this serves only a second try.
/// </summary>
internal sealed class FrameMender(BlockLayout layout, SampleBuffer buffer)
{
    private readonly LevelOffset offset = new();
    private readonly LoudBursts bursts = new();
    private float[] samples = [];

    /// <summary>The block that <see cref="samples"/> holds, and whether it needed mending.</summary>
    private (long Start, bool IsMended)? held;

    /// <summary>The buffer may have changed.</summary>
    public void Forget() => held = null;

    /// <summary>Returns false if the samples show neither fault.</summary>
    /// <param name="start">Where the frame's block starts.</param>
    /// <param name="frame">Its number in the block.</param>
    /// <param name="isAlone">Whether to judge by its own samples, so that the work does not grow with the block.</param>
    /// <param name="llrs">Gets the frame.</param>
    public bool TryLoad(long start, int frame, bool isAlone, Span<float> llrs)
    {
        ReadOnlySpan<int> entries = layout.EntriesOf(frame);
        int step = isAlone ? layout.Interleave : 1;
        if (isAlone)
        {
            // A frame has one sample in each row of its block.
            Span<float> rows = Room(layout.N);
            foreach (int entry in entries)
            {
                rows[(entry & BlockLayout.PlaceMask) / step] = SampleAt(start + (entry & BlockLayout.PlaceMask));
            }

            held = (long.MinValue, TryMend(rows));
        }
        else if (held?.Start != start)
        {
            Span<float> block = Room(layout.BlockBits);
            for (int i = 0; i < block.Length; i++)
            {
                block[i] = SampleAt(start + i);
            }

            held = (start, TryMend(block));
        }

        bool isMended = held is { IsMended: true };
        for (int i = 0; isMended && i < entries.Length; i++)
        {
            float sample = samples[(entries[i] & BlockLayout.PlaceMask) / step];
            llrs[i] = entries[i] < 0 ? -sample : sample;
        }

        return isMended;
    }

    private bool TryMend(Span<float> inOrder) =>
        (layout.IsScrambled && offset.TryRemove(inOrder)) | bursts.TryErase(inOrder);

    private float SampleAt(long place) => place >= buffer.Start && place < buffer.End ? buffer[place] : float.NaN;

    private Span<float> Room(int count)
    {
        samples = samples.Length < count ? new float[count] : samples;
        return samples.AsSpan(0, count);
    }
}
