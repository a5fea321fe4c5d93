using MeraGen.Framing;
using MeraGen.Packets;
using MeraGen.Samples;

namespace MeraGen.Messages;

/// <summary>Tries other conventions on the start of a signal in which nothing decoded, the likeliest first.</summary>
internal sealed class Diagnosis(ICheckedCodec codec, Conventions given, byte[] head)
{
    /// <summary>The bytes of a signal that are kept for this.</summary>
    public const int HeadBytes = 4 << 20;

    private const int MostSamples = 1 << 20;
    private const int AlignedTries = 3;

    /// <summary>Offsets times N, for all searches together: a second or two.</summary>
    private const long SearchWork = 1L << 30;

    private static readonly (SignalFormat Kind, bool MsbFirst)[] Formats =
    [
        (SignalFormat.Bits, false),
        (SignalFormat.Bits, true),
        (SignalFormat.Unpacked, false),
        (SignalFormat.Float32, false),
        (SignalFormat.Complex64, false),
        (SignalFormat.Int8, false),
        (SignalFormat.UInt8, false),
    ];

    private readonly Dictionary<(SignalFormat, bool), SampleBuffer> buffers = [];
    private readonly Dictionary<(int, int), Wire> wires = [];

    /// <summary>The conventions under which a packet decodes, or null.</summary>
    public Conventions? Find()
    {
        int[] depths = [given.Interleave, .. Enumerable.Range(1, 64), 128, 256, 512, 1024];
        Conventions[] candidates =
        [
            .. (
                from depth in depths.Distinct()
                from version in (int[])[given.Version, 3 - given.Version]
                from format in Formats
                select new Conventions(format.Kind, format.MsbFirst, given.InvertSign, depth, version, given.Search)
            ).OrderBy(candidate => candidate.Differences(given)),
        ];
        if (candidates.Select(AtBlocks).FirstOrDefault(found => found is not null) is { } aligned)
        {
            return aligned;
        }

        // The given conventions get half of the work, and other usual ones as many tries as the rest allows.
        long offsets = SearchWork / 2 / codec.Definition.N;
        return candidates
            .Where(candidate => candidate.Interleave == given.Interleave || candidate.Interleave is 1 or 8 or 16 or 32)
            .Take(33)
            .Select((candidate, index) => Try(candidate, 0, index == 0 ? offsets : offsets / 32))
            .FirstOrDefault(found => found is not null);
    }

    private static SignalFormat? Twin(SignalFormat format) =>
        format switch
        {
            SignalFormat.Int8 => SignalFormat.UInt8,
            SignalFormat.UInt8 => SignalFormat.Int8,
            _ => null,
        };

    private Conventions? AtBlocks(Conventions candidate)
    {
        long block = (long)candidate.Interleave * codec.Definition.N;
        return Enumerable
            .Range(0, AlignedTries)
            .Select(index => Try(candidate, index * block, index * block + 1))
            .FirstOrDefault(found => found is not null);
    }

    private Conventions? Try(Conventions candidate, long start, long end)
    {
        if (LockOf(candidate, start, end) is not { } found)
        {
            return null;
        }

        // Signed and unsigned bytes have opposite signs and magnitudes, so a strong signal decodes as either. The
        // cleaner reading is the true one.
        if (
            Twin(candidate.Format) is { } kind
            && candidate.WithFormat(kind) is var twin
            && LockOf(twin, start, end) is { } other
            && (other.Quality.EsN0Db, Strength(twin)).CompareTo((found.Quality.EsN0Db, Strength(candidate))) > 0
        )
        {
            (candidate, found) = (twin, other);
        }

        bool needsSearch = given.Search || found.Start % ((long)candidate.Interleave * codec.Definition.N) != 0;
        bool invertSign = needsSearch ? given.InvertSign : found.Inverted;
        Conventions result = new(
            candidate.Format,
            candidate.MsbFirst,
            invertSign,
            candidate.Interleave,
            candidate.Version,
            needsSearch
        );
        return result.Differences(given) > 0 ? result : null;
    }

    private Alignment? LockOf(Conventions candidate, long start, long end)
    {
        SampleBuffer buffer = BufferOf(candidate);
        if (start + (long)candidate.Interleave * codec.Definition.N > buffer.End)
        {
            return null;
        }

        if (!wires.TryGetValue((candidate.Version, candidate.Interleave), out Wire? wire))
        {
            wires[(candidate.Version, candidate.Interleave)] = wire = new(
                codec,
                candidate.Version,
                candidate.Interleave
            );
        }

        return new LockFinder(wire, buffer) { Position = start }.Find(end, Urgency.End);
    }

    private double Strength(Conventions candidate) =>
        BufferOf(candidate).Samples.ToArray().Sum(sample => (double)Math.Abs(sample));

    private SampleBuffer BufferOf(Conventions candidate)
    {
        if (!buffers.TryGetValue((candidate.Format, candidate.MsbFirst), out SampleBuffer? buffer))
        {
            SampleFormat format = new(candidate.Format, candidate.MsbFirst, inverted: false);
            buffers[(candidate.Format, candidate.MsbFirst)] = buffer = new(format);
            buffer.Append(
                head.AsSpan(0, Math.Min(head.Length, MostSamples / format.SamplesPerUnit * format.UnitBytes))
            );
        }

        return buffer;
    }
}
