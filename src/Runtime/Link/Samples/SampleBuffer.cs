namespace MeraGen.Samples;

/// <summary>The samples of a signal that are still needed. Offsets count from the signal's first sample.</summary>
internal sealed class SampleBuffer(SampleFormat format)
{
    private readonly byte[] partial = new byte[format.UnitBytes];
    private float[] samples = [];
    private int first,
        count,
        partialBytes;

    public SampleFormat Format => format;

    public long Start { get; private set; }

    public long End => Start + count;

    public ReadOnlySpan<float> Samples => samples.AsSpan(first, count);

    /// <summary>The bytes may end in the middle of a sample.</summary>
    public void Append(ReadOnlySpan<byte> bytes)
    {
        if (partialBytes > 0)
        {
            int taken = Math.Min(bytes.Length, partial.Length - partialBytes);
            bytes.Slice(0, taken).CopyTo(partial.AsSpan(partialBytes));
            bytes = bytes.Slice(taken);
            partialBytes += taken;
            if (partialBytes < partial.Length)
            {
                return;
            }

            format.Read(partial, Extend(1));
        }

        int units = bytes.Length / format.UnitBytes;
        format.Read(bytes.Slice(0, units * format.UnitBytes), Extend(units * format.SamplesPerUnit));
        partialBytes = bytes.Length % format.UnitBytes;
        bytes.Slice(bytes.Length - partialBytes).CopyTo(partial);
    }

    public void DiscardBefore(long offset)
    {
        int discarded = (int)Math.Max(0, Math.Min(offset - Start, count));
        (first, count, Start) = (first + discarded, count - discarded, Start + discarded);
    }

    private Span<float> Extend(int added)
    {
        if (first + count + added > samples.Length)
        {
            // Half as much again keeps the copying in proportion to what is appended.
            int needed = count + added;
            float[] target = needed + needed / 4 > samples.Length ? new float[needed + needed / 2] : samples;
            Array.Copy(samples, first, target, 0, count);
            (samples, first) = (target, 0);
        }

        count += added;
        return samples.AsSpan(first + count - added, added);
    }
}
