using MeraGen.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.SC;
using MeraGen.Framing;
using MeraGen.Packets;
using MeraGen.Samples;

namespace MeraGen.Messages;

/// <summary>The start of a block that holds a sound packet, its sign, and what the packet showed of the link.</summary>
internal readonly struct Alignment(long start, bool inverted, Quality quality)
{
    public long Start => start;

    public bool Inverted => inverted;

    public Quality Quality => quality;
}

/// <summary>
/// Tries every offset with one path. A frame that passes its CRC counts only if a whole packet follows, whose own CRC
/// holds.
/// </summary>
internal sealed class LockFinder(Wire wire, SampleBuffer buffer)
{
    private readonly IScanningCodec scanner =
        wire.Codec as IScanningCodec
        ?? throw new NotSupportedException("Only a generated codec can search for frames.");
    private readonly FrameReader frames = new(wire.Codec, wire.Layout, buffer);
    private readonly PacketFinder finder = new(wire.Packets);

    /// <summary>The offsets that share a scale. A frame at any of them is most of the samples that set it.</summary>
    private readonly int chunk = Math.Max(
        WorkspaceLayout.WidestVector,
        wire.Layout.BlockBits / 4 & -WorkspaceLayout.WidestVector
    );

    private float[] window = [];
    private sbyte[] samples = [],
        negated = [];
    private Polarities[] results = [];

    /// <summary>The first offset that is yet to be tried.</summary>
    public long Position { get; set; }

    /// <summary>Goes on to the first lock before <paramref name="end"/>, or as far as the samples allow.</summary>
    public Alignment? Find(long end, Urgency urgency)
    {
        Position = Math.Max(Position, buffer.Start);
        long possible = buffer.End - wire.Layout.ReachOf(0) + 1;
        while (
            Position < Math.Min(end, possible)
            && (urgency != Urgency.None || Math.Min(end, Position + chunk) <= possible)
        )
        {
            foreach (Polarities passed in Scan((int)Math.Min(chunk, Math.Min(end, possible) - Position)))
            {
                bool needsMore = false;
                Alignment? found =
                    passed == Polarities.None ? null : Confirm(passed, urgency == Urgency.End, out needsMore);
                if (found is null && needsMore)
                {
                    return null;
                }

                Position++;
                if (found is not null)
                {
                    return found;
                }
            }
        }

        return null;
    }

    private unsafe ReadOnlySpan<Polarities> Scan(int offsets)
    {
        CodeDefinition code = wire.Codec.Definition;
        int count = offsets - 1 + wire.Layout.ReachOf(0);
        if (offsets > results.Length)
        {
            (window, results) = (new float[count], new Polarities[offsets]);
            (samples, negated) = (
                new sbyte[count + WorkspaceLayout.WidestVector],
                new sbyte[count + WorkspaceLayout.WidestVector]
            );
        }

        Span<float> values = window.AsSpan(0, count);
        buffer.Samples.Slice((int)(Position - buffer.Start), count).CopyTo(values);
        Llr.Quantize(values, samples.AsSpan(0, count), Outliers.ScaleTo(FrameReader.FullScale, Outliers.Limit(values)));
        fixed (sbyte* bytes = samples)
        {
            ByteScaling.Scale(bytes, count, ByteScaling.FactorFor(bytes + (count - code.N) / 2, code.N, code.K), bytes);
        }

        for (int i = 0; i < count; i++)
        {
            negated[i] = (sbyte)-samples[i];
        }

        scanner.Scan(samples, negated, wire.Layout.EntriesOf(0), results.AsSpan(0, offsets));
        return results.AsSpan(0, offsets);
    }

    private Alignment? Confirm(Polarities passed, bool isEnd, out bool needsMore)
    {
        // In format 1 the frame may be any of its block. That matters only as far as a packet from it on can wrap into
        // the next block.
        BlockLayout layout = wire.Layout;
        int latest = layout.IsScrambled ? 0 : layout.Interleave - 1,
            earliest = Math.Max(0, latest + 2 - 2 * wire.Packets.Frames);
        needsMore = false;
        for (Polarities sign = Polarities.Upright; sign <= Polarities.Inverted; sign++)
        {
            for (int frame = earliest; frame <= latest && (passed & sign) != 0; frame++)
            {
                if (
                    FollowFrames(Position - frame, frame, sign == Polarities.Inverted, isEnd, ref needsMore) is
                    { } found
                )
                {
                    return found;
                }
            }
        }

        return null;
    }

    /// <summary>Reads on while frames pass, as far as one packet must have ended.</summary>
    private Alignment? FollowFrames(long start, int first, bool inverted, bool isEnd, ref bool needsMore)
    {
        BlockLayout layout = wire.Layout;
        finder.TakeRest();
        for (int frame = first; frame < first + 2 * wire.Packets.Frames - 1; frame++)
        {
            if (!isEnd && BlockOf(frame) + layout.ReachOf(frame % layout.Interleave) > buffer.End)
            {
                needsMore = true;
                return null;
            }

            frames.Decode(start, inverted, frame, 1);
            if (!frames.IsValid(0))
            {
                return null;
            }

            if (finder.Add(frames, 0, out Arrival arrival))
            {
                int opening = frame + 1 - wire.Packets.Frames;
                return new(
                    wire.TrueStart(BlockOf(opening), opening % layout.Interleave, arrival.Packet!),
                    inverted,
                    arrival.Quality
                );
            }
        }

        return null;

        long BlockOf(int frame) => start + (long)(frame / layout.Interleave) * layout.BlockBits;
    }
}
