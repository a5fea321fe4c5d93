using MeraGen.Framing;
using MeraGen.Packets;
using MeraGen.Samples;
using MeraGen.Synchronization;

namespace MeraGen.Diagnosis;

/// <summary>A way to read a signal under which packets decode.</summary>
/// <param name="Reading">How the samples were taken.</param>
/// <param name="Wire">The format version and the interleaving.</param>
/// <param name="Alignment">Where a block starts, and its sign.</param>
/// <param name="Score">The frames in different sound packets, less the damaged ones among them.</param>
/// <param name="EsN0Db">The quality of the sound frames.</param>
/// <param name="Wrapping">For bytes, how much they look like signed ones read as unsigned, or the reverse.</param>
internal sealed record Guess(
    Reading Reading,
    Wire Wire,
    Alignment Alignment,
    int Score,
    double EsN0Db,
    double Wrapping
);

/// <summary>
/// Tests guesses by decoding. All share one buffer of samples, so the memory does not grow with their number.
/// </summary>
internal sealed class GuessTester(ICheckedCodec codec, ReadOnlyMemory<byte> bytes, WorkLimit limit)
{
    private const int BlocksTried = 6;
    private const int FramesScored = 48;

    /// <summary>In noise, a search gets about so many times further than it could scan.</summary>
    private const int SkippedByGate = 4;

    /// <summary>SC on bytes tells a right reading from a wrong one, and its time does not depend on the list.</summary>
    private readonly Diligence diligence = new(MostPaths: 1, limit) { UsesFloats = false };
    private readonly SampleBuffer buffer = new(SampleFormat.Of(SignalFormat.Bits));
    private readonly Dictionary<(int Version, int Interleave), Wire> wires = [];
    private readonly Dictionary<Wire, FrameReader> readers = [];
    private (Reading Reading, long Samples)? loaded;

    /// <summary>Tries the first blocks of the signal, with both signs.</summary>
    public Guess? AtBlocks(Reading reading, int version, int interleave)
    {
        if (!CanTry(reading, interleave))
        {
            return null;
        }

        Wire wire = WireOf(version, interleave);
        int blockBits = wire.Layout.BlockBits;
        Load(reading, (long)BlocksTried * blockBits + ReachOfScore(wire));
        FrameReader frames = readers[wire];

        // A slip that lost bytes has lost the first sample.
        int[] shifts = reading.Slip > 0 ? [0, -1] : [0];
        IEnumerable<Alignment> alignments =
            from block in Enumerable.Range(0, (int)Math.Min(BlocksTried, (buffer.End + 1) / blockBits))
            from shift in shifts
            from inverted in (bool[])[false, true]
            select new Alignment((long)block * blockBits + shift, inverted);
        return alignments
            .Where(alignment => limit.Allows() && FirstFramePasses(frames, alignment))
            .Select(alignment => Score(reading, wire, alignment))
            .FirstOrDefault(guess => guess is not null);
    }

    /// <summary>Tries every offset up to a limit.</summary>
    public Guess? BySearch(Reading reading, int version, int interleave, long offsets)
    {
        if (!CanTry(reading, interleave))
        {
            return null;
        }

        Wire wire = WireOf(version, interleave);
        offsets = Math.Min(offsets, limit.Left / WorkLimit.OfScan(codec.Definition) * SkippedByGate);
        Load(reading, offsets + ReachOfScore(wire));
        Alignment? found = new FrameSearch(wire, buffer, diligence) { IsHasty = true }.Find(offsets, Urgency.End);
        return found is { } alignment ? Score(reading, wire, alignment) : null;
    }

    private static int FramesToScore(Wire wire) => Math.Max(FramesScored, 3 * wire.Packets.Frames);

    private static long ReachOfScore(Wire wire) =>
        (long)wire.Layout.BlocksFor(FramesToScore(wire)) * wire.Layout.BlockBits;

    private static bool FirstFramePasses(FrameReader frames, Alignment alignment)
    {
        frames.Decode(alignment.Start, alignment.Inverted, 0, 1);
        return frames.IsValid(0);
    }

    /// <summary>Whether work is left, and the samples nearly fill a block.</summary>
    private bool CanTry(Reading reading, int interleave)
    {
        long samples = reading.Format.SamplesIn(bytes.Length);
        return samples + 1 >= (long)interleave * codec.Definition.N && limit.Allows();
    }

    private Wire WireOf(int version, int interleave)
    {
        if (!wires.TryGetValue((version, interleave), out Wire? wire))
        {
            wires[(version, interleave)] = wire = new(codec, version, interleave);
            readers[wire] = new(codec, wire.Layout, buffer, diligence);
            limit.NoteSamples(4L * codec.Definition.N);
        }

        return wire;
    }

    private void Load(Reading reading, long samples)
    {
        if (loaded is not { } have || have.Reading != reading || have.Samples < samples)
        {
            // Twice as many keeps the rereading in proportion.
            int count = (int)Math.Min(Reading.MostSamples, 2 * samples);
            reading.ReadInto(buffer, bytes.Span, count);
            limit.NoteSamples(buffer.End / 2);
            loaded = (reading, count == Reading.MostSamples ? long.MaxValue : count);
        }
    }

    /// <summary>
    /// A wrong guess can decode some frames: pairs of values look like two interleaved frames, of which one is sound,
    /// and the bits of a byte like copies of one.
    /// </summary>
    private Guess? Score(Reading reading, Wire wire, Alignment alignment)
    {
        FrameReader frames = readers[wire];
        PacketFinder finder = new(wire.Packets);
        HashSet<(uint Name, PacketKind Kind, uint Number)> seen = [];
        Quality quality = default;
        int count = FramesToScore(wire);
        int balance = 0;
        int? best = null;
        bool blockHasPacket = false;

        // Under a short CRC most wrong guesses come this far, and they must end as soon as they show no packet.
        int patience = 4 * wire.Packets.Frames;
        for (int frame = 0; frame < count && (seen.Count > 0 || (frame < patience && limit.Allows())); frame++)
        {
            frames.Decode(alignment.Start, alignment.Inverted, frame, 1);
            if (finder.Add(frames, 0, out Arrival arrival) && arrival.Packet!.Version == wire.Packets.Version)
            {
                bool isNew = seen.Add((arrival.Packet.Name, arrival.Packet.Kind, arrival.Packet.Number));
                balance += isNew ? wire.Packets.Frames : 0;
                quality += arrival.Quality;
                blockHasPacket = true;
            }

            balance -= frames.IsValid(0) ? 0 : 1;
            if (blockHasPacket && ((frame + 1) % wire.Layout.Interleave == 0 || frame + 1 == count))
            {
                best = Math.Max(best ?? int.MinValue, balance);
                blockHasPacket = false;
            }
        }

        return best is { } score
            ? new(reading, wire, alignment, score, quality.EsN0Db ?? 0, Wrapping(alignment))
            : null;
    }

    /// <summary>The wrong reading turns weak samples into nearly full ones, and those at full scale into ±1.</summary>
    private double Wrapping(Alignment alignment)
    {
        float[] samples = buffer.ToFloats(alignment.Start, codec.Definition.N);
        bool hasPeakAtOne = samples.Count(sample => Math.Abs(sample) <= 1) > samples.Length / 5;
        return hasPeakAtOne ? double.MaxValue : samples.Average(Math.Abs);
    }
}
