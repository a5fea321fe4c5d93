using System.Runtime.CompilerServices;

namespace MeraGen.Samples;

/// <summary>
/// The samples of a signal that are still needed: as bytes if their format fits those, and otherwise as floats. Offsets
/// count from the signal's first sample.
/// </summary>
internal sealed class SampleBuffer(SampleFormat initialFormat)
{
    /// <summary>A pair of the longest floats.</summary>
    private const int LargestUnit = 32;

    private readonly byte[] partial = new byte[LargestUnit];
    private readonly SlidingArray<sbyte> bytes = new();
    private readonly SlidingArray<float> floats = new();

    public SampleFormat Format { get; private set; } = initialFormat;

    public long Start { get; private set; }

    public long End => Start + Count;

    /// <summary>The bytes of a sample that is not yet whole.</summary>
    public int PartialBytes { get; private set; }

    /// <summary>Whether the samples are in <see cref="Bytes"/>, or else in <see cref="Floats"/>.</summary>
    public bool HoldsBytes => floats.Count == 0;

    public ReadOnlySpan<sbyte> Bytes => bytes.Values;

    public ReadOnlySpan<float> Floats => floats.Values;

    private int Count => bytes.Count + floats.Count;

    public float this[long offset]
    {
        [MethodImpl(Jit.Inline)]
        get => HoldsBytes ? Bytes[(int)(offset - Start)] : Floats[(int)(offset - Start)];
    }

    /// <summary>Copies up to <paramref name="most"/> samples.</summary>
    public float[] ToFloats(long offset, int most)
    {
        offset = Math.Max(offset, Start);
        float[] samples = new float[Math.Min(most, End - offset)];
        CopyTo(offset, samples);
        return samples;
    }

    public void CopyTo(long offset, Span<float> samples)
    {
        if (HoldsBytes)
        {
            Symbols.Widen(Bytes.Slice((int)(offset - Start), samples.Length), samples);
        }
        else
        {
            Floats.Slice((int)(offset - Start), samples.Length).CopyTo(samples);
        }
    }

    /// <summary>The next byte starts a sample in this format.</summary>
    public void SwitchTo(SampleFormat format) => (Format, PartialBytes) = (format, 0);

    /// <summary>Starts another signal in the same memory.</summary>
    public void Restart(SampleFormat format)
    {
        SwitchTo(format);
        DiscardBefore(End);
        Start = 0;
    }

    /// <summary>The bytes may end in the middle of a sample.</summary>
    public void Append(ReadOnlySpan<byte> signal)
    {
        int unit = Format.UnitBytes;
        if (PartialBytes > 0)
        {
            int taken = Math.Min(signal.Length, unit - PartialBytes);
            signal.Slice(0, taken).CopyTo(partial.AsSpan(PartialBytes));
            signal = signal.Slice(taken);
            PartialBytes += taken;
            if (PartialBytes < unit)
            {
                return;
            }

            AppendUnits(partial.AsSpan(0, unit));
        }

        PartialBytes = signal.Length % unit;
        AppendUnits(signal.Slice(0, signal.Length - PartialBytes));
        signal.Slice(signal.Length - PartialBytes).CopyTo(partial);
    }

    /// <summary>
    /// Like <see cref="Append"/>, and then calls <paramref name="use"/>. Samples that need no conversion are copied
    /// only if that does not discard them.
    /// </summary>
    public unsafe long AppendFor(ReadOnlySpan<byte> signal, Func<long> use)
    {
        fixed (byte* pinned = signal)
        {
            int unit = Format.UnitBytes;
            bool isWhole = Count + PartialBytes == 0 && (long)pinned % unit == 0 && signal.Length % unit == 0;
            if (isWhole && Format == SampleFormat.Of(SignalFormat.Int8))
            {
                bytes.Borrow((sbyte*)pinned, signal.Length);
            }
            else if (isWhole && Format == SampleFormat.Of(SignalFormat.Float32))
            {
                floats.Borrow((float*)pinned, signal.Length / unit);
            }
            else
            {
                Append(signal);
            }

            try
            {
                return use();
            }
            finally
            {
                bytes.GiveBack();
                floats.GiveBack();
            }
        }
    }

    public void DiscardBefore(long offset)
    {
        int discarded = (int)Math.Max(0, Math.Min(offset - Start, Count));
        if (HoldsBytes)
        {
            bytes.Drop(discarded);
        }
        else
        {
            floats.Drop(discarded);
        }

        Start += discarded;
    }

    private void AppendUnits(ReadOnlySpan<byte> units)
    {
        int count = (int)Format.SamplesIn(units.Length);
        if (Format.UnitBytes > 1)
        {
            MoveBytesToFloats();
            SampleReader.ReadFloats(Format, units, floats.Extend(count));
            return;
        }

        bool needsFloats = !HoldsBytes || Format.Centre != 0;
        SampleReader.ReadBytes(Format, units, bytes.Extend(count));
        if (needsFloats)
        {
            Span<float> moved = MoveBytesToFloats();
            SampleReader.Recentre(Format, moved.Slice(moved.Length - count));
        }
    }

    private Span<float> MoveBytesToFloats()
    {
        Span<float> moved = floats.Extend(bytes.Count);
        Symbols.Widen(Bytes, moved);
        bytes.Drop(bytes.Count);
        return moved;
    }
}
