using MeraGen.CompilerServices;
using MeraGen.Decoding;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.SC;
using MeraGen.Framing;
using MeraGen.Packets;
using MeraGen.Samples;

namespace MeraGen.Synchronization;

/// <summary>The start of a block that holds a sound packet, and its sign.</summary>
internal readonly record struct Alignment(long Start, bool Inverted);

/// <summary>
/// Looks for a packet at every offset that the <see cref="NoiseGate"/> lets through. SC decodes a frame at each, and
/// the whole decoder then tries those that pass their CRC, cost little, or lie at the start of a burst. An offset
/// counts only if a whole packet follows, whose own CRC holds.
/// </summary>
internal sealed class FrameSearch(Wire wire, SampleBuffer buffer, Diligence diligence)
{
    private const int Vector = WorkspaceLayout.WidestVector;

    /// <summary>The offsets that are tried on each side of where a burst seems to start.</summary>
    private const int AroundEdge = 6;

    private const int LongestCycle = 16;

    private readonly IReceivingCodec scanner =
        wire.Codec as IReceivingCodec
        ?? throw new NotSupportedException("Only a generated codec can search for frames.");
    private readonly FrameReader frames = new(wire.Codec, wire.Layout, buffer, diligence);
    private readonly SearchWindow window = new(buffer, wire.Layout.IsScrambled);
    private readonly PacketFinder finder = new(wire.Packets);
    private readonly CheapOffsets cheapOffsets = new();
    private readonly BurstEdges edges = new(wire.Layout.ReachOf(0));

    /// <summary>A message that is found only a cycle late must still lie within what a lock goes back over.</summary>
    private readonly NoiseGate gate = new(
        wire.Codec.Definition,
        wire.Layout.BlockBits,
        Math.Min(LongestCycle, wire.HistoryBlocks / 2)
    );

    /// <summary>
    /// The offsets that are judged and scaled together. A frame at any of them is nearly all of their samples.
    /// </summary>
    private readonly int chunk = Math.Max(Vector, wire.Layout.BlockBits / 16 & -Vector);

    private sbyte[] samples = [];
    private sbyte[] negated = [];
    private OffsetResult[] results = [];
    private Outliers outliers = new(sparesLongTail: false);

    /// <summary>An offset that waits for the rest of its packet, and the signs to try there.</summary>
    private (long Offset, Polarities Signs) undecided;

    /// <summary>Whether only the offsets at which SC passes are tried, which is faster.</summary>
    public bool IsHasty { get; init; }

    /// <summary>The first offset that is yet to be tried.</summary>
    public long Position { get; set; }

    private bool IsUndecided => undecided.Offset == Position && undecided.Signs != Polarities.None;

    /// <summary>Goes on to the first lock before <paramref name="end"/>, or as far as the samples allow.</summary>
    public Alignment? Find(long end, Urgency urgency)
    {
        Position = Math.Max(Position, buffer.Start);
        while (OffsetsToScan(end, urgency) is > 0 and var offsets && diligence.Limit.Allows())
        {
            window.Load(Position, offsets - 1 + wire.Layout.ReachOf(0));
            diligence.Limit.NoteSamples(window.Samples.Length);
            Effort effort = gate.Judge(Position, offsets, window);
            if (effort == Effort.None && !IsUndecided)
            {
                Position += offsets;
                continue;
            }

            foreach (OffsetResult result in Scan(offsets, window.Samples))
            {
                Polarities signs = SignsToTry(result, effort);
                Alignment? found = Confirm(Position, signs, urgency == Urgency.End, out bool needsMore);
                if (found is null && needsMore)
                {
                    undecided = (Position, signs);
                    return null;
                }

                found ??= IsHasty ? null : TryPassedEdge();
                Position++;
                if (found is not null)
                {
                    return found;
                }
            }
        }

        return null;
    }

    private int OffsetsToScan(long end, Urgency urgency)
    {
        long wanted = Math.Min(chunk, end - Position);
        long possible = buffer.End - wire.Layout.ReachOf(0) + 1 - Position;
        bool waitsForChunk = urgency == Urgency.None && possible < wanted;
        return waitsForChunk ? 0 : (int)Math.Max(0, Math.Min(wanted, possible));
    }

    private Polarities SignsToTry(OffsetResult result, Effort effort)
    {
        if (IsUndecided)
        {
            return undecided.Signs;
        }

        return cheapOffsets.IsCheap(result.Cost) && effort == Effort.Lists && !IsHasty
            ? Polarities.Both
            : result.Passed;
    }

    private Alignment? TryPassedEdge()
    {
        if (
            Position == buffer.Start
            || edges.Slide(Position, buffer[Position - 1], buffer[Position + wire.Layout.ReachOf(0) - 1])
                is not { } edge
        )
        {
            return null;
        }

        Alignment? found = null;
        for (long offset = edge - AroundEdge; found is null && offset <= edge + AroundEdge; offset++)
        {
            found = Confirm(offset, Polarities.Both, isEnd: true, out _);
        }

        return found;
    }

    private unsafe ReadOnlySpan<OffsetResult> Scan(int offsets, ReadOnlySpan<float> values)
    {
        CodeDefinition code = wire.Codec.Definition;
        int count = values.Length;
        if (offsets > results.Length)
        {
            results = new OffsetResult[offsets];
            samples = new sbyte[count + Vector];
            negated = new sbyte[count + Vector];
        }

        diligence.Limit.NoteScan(code, offsets);
        outliers.Limit(values, samples);
        fixed (sbyte* bytes = samples)
        {
            int hint = 0;
            int factor = ByteScaling.FactorFor(bytes + (count - code.N) / 2, code.N, code.K, ref hint, out _);
            ByteScaling.Scale(bytes, count, factor, bytes);
        }

        samples.AsSpan(0, count).CopyTo(negated);
        Symbols.Negate(negated.AsSpan(0, count));
        scanner.Scan(samples, negated, wire.Layout.EntriesOf(0), results.AsSpan(0, offsets));
        return results.AsSpan(0, offsets);
    }

    private Alignment? Confirm(long offset, Polarities signs, bool isEnd, out bool needsMore)
    {
        // In format 1 the frame may be any of its block. That matters only as far as a packet from it on can wrap into
        // the next block.
        int latest = wire.Layout.IsScrambled ? 0 : wire.Layout.Interleave - 1;
        int earliest = Math.Max(0, latest + 2 - 2 * wire.Packets.Frames);
        needsMore = false;
        for (Polarities sign = Polarities.Upright; sign <= Polarities.Inverted; sign++)
        {
            for (int frame = earliest; frame <= latest && (signs & sign) != 0; frame++)
            {
                Alignment assumed = new(offset - frame, sign == Polarities.Inverted);
                if (FollowFrames(assumed, frame, isEnd, ref needsMore) is { } found)
                {
                    return found;
                }
            }
        }

        return null;
    }

    /// <summary>Reads on while frames pass, as far as one packet must have ended.</summary>
    private Alignment? FollowFrames(Alignment assumed, int first, bool isEnd, ref bool needsMore)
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

            if (!diligence.Limit.Allows())
            {
                return null;
            }

            frames.Decode(assumed.Start, assumed.Inverted, frame, 1);
            if (!frames.IsValid(0))
            {
                return null;
            }

            if (finder.Add(frames, 0, out Arrival arrival))
            {
                int opening = frame + 1 - wire.Packets.Frames;
                long start = wire.TrueStart(BlockOf(opening), opening % layout.Interleave, arrival.Packet!);
                return assumed with { Start = start };
            }
        }

        return null;

        long BlockOf(int frame) => assumed.Start + (long)(frame / layout.Interleave) * layout.BlockBits;
    }
}
