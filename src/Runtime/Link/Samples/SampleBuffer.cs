namespace MeraGen.Samples;

/// <summary>The samples of a signal that are still needed. Offsets count from the signal's first sample.</summary>
internal sealed class SampleBuffer(SampleFormat initialFormat)
{
    private const int LargestUnit = 2 * sizeof(double);

    private readonly byte[] partial = new byte[LargestUnit];
    private float[] samples = [];
    private int first;
    private int count;

    public SampleFormat Format { get; private set; } = initialFormat;

    public long Start { get; private set; }

    public long End => Start + count;

    /// <summary>The bytes of a sample that is not yet whole.</summary>
    public int PartialBytes { get; private set; }

    public ReadOnlySpan<float> Samples => samples.AsSpan(first, count);

    /// <summary>The next byte starts a sample in this format.</summary>
    public void SwitchTo(SampleFormat format) => (Format, PartialBytes) = (format, 0);

    /// <summary>Starts another signal in the same memory.</summary>
    public void Restart(SampleFormat format)
    {
        SwitchTo(format);
        first = 0;
        count = 0;
        Start = 0;
    }

    /// <summary>The bytes may end in the middle of a sample.</summary>
    public void Append(ReadOnlySpan<byte> bytes)
    {
        int unit = Format.UnitBytes;
        if (PartialBytes > 0)
        {
            int taken = Math.Min(bytes.Length, unit - PartialBytes);
            bytes.Slice(0, taken).CopyTo(partial.AsSpan(PartialBytes));
            bytes = bytes.Slice(taken);
            PartialBytes += taken;
            if (PartialBytes < unit)
            {
                return;
            }

            SampleReader.Read(Format, partial.AsSpan(0, unit), Extend(1));
        }

        int units = bytes.Length / unit;
        SampleReader.Read(Format, bytes.Slice(0, units * unit), Extend(units * Format.SamplesPerUnit));
        PartialBytes = bytes.Length % unit;
        bytes.Slice(units * unit).CopyTo(partial);
    }

    public void DiscardBefore(long offset)
    {
        int discarded = (int)Math.Max(0, Math.Min(offset - Start, count));
        first += discarded;
        count -= discarded;
        Start += discarded;
    }

    private Span<float> Extend(int added)
    {
        int needed = count + added;
        if (first + needed > samples.Length)
        {
            // Half as much again keeps the copying in proportion to what is appended.
            float[] target = needed + needed / 4 > samples.Length ? new float[needed + needed / 2] : samples;
            Array.Copy(samples, first, target, 0, count);
            (samples, first) = (target, 0);
        }

        count = needed;
        return samples.AsSpan(first + count - added, added);
    }
}
