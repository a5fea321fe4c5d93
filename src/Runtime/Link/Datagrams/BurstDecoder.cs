using MeraGen.Framing;

namespace MeraGen.Datagrams;

/// <summary>One way to read a sighting: under a header, and alone or added to an earlier one.</summary>
internal sealed record Attempt(Sighting Sighting, Candidate Candidate, long End, Sighting? Earlier = null)
{
    /// <summary>Whether no other header is likelier for the same samples.</summary>
    public bool IsLikeliest { get; init; }
}

/// <summary>Decodes a receiver's attempts, and compares copies.</summary>
internal sealed class BurstDecoder(BurstFormat format)
{
    /// <summary>
    /// A search tries noise so often that a CRC alone would let some through. With this many nats of evidence, a billion
    /// samples of noise give less than one datagram under any CRC.
    /// </summary>
    private const double LeastEvidence = 21;

    /// <summary>Bodies that are less alike are not worth adding. Bodies that are more alike are surely copies.</summary>
    private const double LikelyCopies = 2;
    private const double SureCopies = 4.5;

    /// <summary>For each bit of a body. The weakest copy that is of use has three times this, and another datagram none.</summary>
    private const double LeastNatsOfCopy = 0.04;

    private readonly byte[] payload = new byte[BodyCodec.MostPayloadBytes];
    private byte[] burst = [];
    private float[] latest = [];
    private float[] sum = [];

    /// <summary>The headers that the sum of two sightings may have. Returns their number.</summary>
    public int HeadersOfSum(Sighting a, Sighting b, Span<Candidate> candidates)
    {
        int markerBits = 8 * format.Marker.Length;
        Span<float> first = Load(a, markerBits + 8 * Header.LongestBytes, ref latest);
        Span<float> both = Load(b, first.Length, ref sum);
        int shortest = markerBits + 8 * Header.ShortestBytes;
        Evidence.Add(
            both,
            Evidence.ToUnitPower(both.Slice(0, shortest)),
            first,
            Evidence.ToUnitPower(first.Slice(0, shortest))
        );
        return HeaderSearch.Run(both.Slice(markerBits), Match.Of(both, format.Marker), candidates);
    }

    /// <summary>Returns null if it fails. If two sightings that are surely copies fail, the later absorbs the earlier.</summary>
    public Datagram? Decode(Attempt attempt, out bool hasAbsorbed)
    {
        (Sighting sighting, (Header header, _), _, Sighting? earlier) = attempt;
        int bytes = format.Bytes(header);
        Span<float> own = Load(sighting, 8 * bytes, ref latest);
        Span<float> samples = earlier is null ? own : Load(earlier, own.Length, ref sum);
        double likeness = earlier is null ? 0 : LikenessOfBodies(own, samples, header);
        hasAbsorbed = false;
        if (earlier is not null)
        {
            // A tiny body cannot show that much.
            if (likeness < Math.Min(LikelyCopies, Math.Sqrt(format.BodyBytes(header)) / 4))
            {
                return null;
            }

            Evidence.Add(samples, GainOf(samples, header), own, GainOf(own, header));
        }

        if (format.TryDecode(SoftBits.Of(samples), header, payload, workspace: default))
        {
            ReadOnlySpan<byte> sent = Encode(payload.AsSpan(0, header.PayloadBytes), header);

            // The earlier copy of a sum may have decoded by luck, beside a burst that is another datagram.
            bool isOwn = earlier is null || MatchesLatest(own, header);
            if (isOwn && Evidence.ForBurst(samples, sent, header) >= (sighting.IsExpected ? 0 : LeastEvidence))
            {
                return Describe(attempt, own, sent);
            }
        }

        hasAbsorbed = likeness >= SureCopies && attempt.IsLikeliest;
        if (hasAbsorbed)
        {
            sighting.Absorb(earlier!, samples, attempt.Candidate);
        }

        return null;
    }

    /// <summary>Whether a sighting that failed was a copy of the burst that was decoded last.</summary>
    public bool IsCopyOfLatest(Sighting failed, Header header) =>
        MatchesLatest(Load(failed, 8 * format.Bytes(header), ref sum), header);

    private static Span<float> Load(Sighting sighting, int count, ref float[] room)
    {
        room = room.Length < count ? new float[count] : room;
        Span<float> samples = room.AsSpan(0, count);
        sighting.CopyTo(samples);
        Evidence.LimitImpulses(samples);
        return samples;
    }

    private bool MatchesLatest(ReadOnlySpan<float> samples, Header header)
    {
        int start = format.BodyStart(header);
        Match match = Match.Of(samples.Slice(8 * start), burst.AsSpan(start, format.BodyBytes(header)));
        return match.Score >= match.Count * LeastNatsOfCopy;
    }

    private Datagram Describe(Attempt attempt, ReadOnlySpan<float> samples, ReadOnlySpan<byte> sent)
    {
        int corrected = 0;
        for (int index = 0; index < samples.Length; index++)
        {
            corrected += samples[index] * (1 - 2 * PackedBits.Bit(sent, index)) < 0 ? 1 : 0;
        }

        Match match = Match.Of(samples, sent);
        double signal = match.Sum * match.Sum / (match.Count * match.Squares);
        return new(payload.AsSpan(0, attempt.Candidate.Header.PayloadBytes).ToArray())
        {
            Rate = attempt.Candidate.Header.Rate,
            Start = attempt.Sighting.Start,
            IsInverted = attempt.Sighting.IsInverted,
            Copies = attempt.Sighting.Copies + (attempt.Earlier?.Copies ?? 0),
            CorrectedBits = corrected,
            EsN0Db = new Quality(corrected, signal, 1 - signal).EsN0Db ?? double.NegativeInfinity,
        };
    }

    private ReadOnlySpan<byte> Encode(ReadOnlySpan<byte> decoded, Header header)
    {
        int bytes = format.Bytes(header);
        burst = burst.Length < bytes ? new byte[bytes] : burst;
        format.Encode(decoded, header.Rate, burst);
        return burst.AsSpan(0, bytes);
    }

    /// <summary>All bursts of a length and rate start alike, so only their bodies tell copies.</summary>
    private double LikenessOfBodies(ReadOnlySpan<float> a, ReadOnlySpan<float> b, Header header) =>
        Evidence.Likeness(a.Slice(8 * format.BodyStart(header)), b.Slice(8 * format.BodyStart(header)));

    private double GainOf(ReadOnlySpan<float> samples, Header header) =>
        (Match.Of(samples, format.Marker) + Match.Of(samples.Slice(8 * format.Marker.Length), header.Word)).Gain;
}
