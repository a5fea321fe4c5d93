using System.Runtime.CompilerServices;
using MeraGen.Datagrams;
using MeraGen.Samples;

namespace MeraGen;

/// <summary>
/// Finds and decodes the bursts in a live signal of one sample for each bit, at any scale and in pieces of any size. With
/// markers, they may lie anywhere and have either sign. Without, they must be upright and start at whole bytes. It adds a
/// later copy to a burst that failed. One thread may use it at a time, and its callback must not call it.
/// </summary>
public sealed class DatagramReceiver
{
    /// <summary>Samples are taken so many at a time, which bounds the memory.</summary>
    private const int Piece = 1024;

    /// <summary>
    /// The correlation with the marker, in standard deviations of noise, at which the headers are tried. It is low enough
    /// for a copy at rate 1/4 that is too weak to decode alone.
    /// </summary>
    private const double LeastMarker = 2;

    /// <summary>The same for the few bursts that are shorter than the longest header, which work only on good links.</summary>
    private const double LeastEarlyMarker = 3;

    /// <summary>The same within a burst that has decoded, where the next one starts only if samples were dropped.</summary>
    private const double LeastMarkerWithin = 4;

    /// <summary>The score of marker and header from which a place is kept in mind.</summary>
    private const double LeastScore = 15;

    /// <summary>Between these scores, a slower and better one may change what is done.</summary>
    private const double LeastToRescore = 12;
    private const double MostToRescore = 45;

    /// <summary>Above this, too high a score would count noise as a failed burst. Below, it only keeps a place in mind.</summary>
    private const double LeastToLower = 25;

    private readonly BurstFormat format;
    private readonly SampleHistory history = new();
    private readonly MarkerFilter marker;
    private readonly BurstTracker tracker;
    private readonly bool isMsbFirst;
    private readonly int longestBurst;
    private long next;
    private bool hasEnded;

    internal DatagramReceiver(BurstFormat format, bool isMsbFirst, Action<Datagram> onDatagram)
    {
        this.format = format;
        marker = new(format.Marker);
        tracker = new(format, history, onDatagram);
        this.isMsbFirst = isMsbFirst;
        longestBurst = 8 * format.Bytes(new(BodyCodec.MostPayloadBytes, CodeRate.Quarter));
    }

    /// <summary>
    /// The bursts that were surely there and did not decode. It falls again when a later copy makes up for one of the last
    /// few. A burst that is too weak to be seen is not counted.
    /// </summary>
    public long FailedBursts => tracker.FailedBursts;

    /// <summary>Once this is cancelled, it decodes no more, so that a command can stop in time.</summary>
    internal CancellationToken GiveUp
    {
        get => tracker.GiveUp;
        set => tracker.GiveUp = value;
    }

    /// <summary>Whether it has left samples or bursts untried for that reason.</summary>
    internal bool HasGivenUp => tracker.HasGivenUp;

    private bool HasMarker => marker.Bits > 0;

    private int Step => HasMarker ? 1 : 8;

    private long FirstUndecoded => HasMarker ? tracker.AfterDecodedStart : tracker.DecodedEnd;

    /// <summary>Without markers, the next burst starts where the current one ends.</summary>
    private bool MayLookAhead => HasMarker || !tracker.IsWaiting;

    /// <summary>Takes the next samples, which are positive for 0.</summary>
    /// <exception cref="InvalidOperationException">The signal has ended.</exception>
    public void Add(ReadOnlySpan<float> samples)
    {
        if (hasEnded)
        {
            throw new InvalidOperationException("The signal has ended; create another receiver for the next.");
        }

        for (
            int start = 0;
            start < samples.Length && !tracker.GivesUp();
            start += Math.Min(Piece, samples.Length - start)
        )
        {
            history.Add(samples.Slice(start, Math.Min(Piece, samples.Length - start)));
            Advance(history.End);
            DropOldSamples();
        }

        TryShortBursts();
    }

    /// <inheritdoc cref="Add(ReadOnlySpan{float})"/>
    public void Add(ReadOnlySpan<sbyte> samples)
    {
        Span<float> piece = stackalloc float[Piece];
        for (int count; !samples.IsEmpty; samples = samples.Slice(count))
        {
            count = Math.Min(Piece, samples.Length);
            Symbols.Widen(samples.Slice(0, count), piece);
            Add(piece.Slice(0, count));
        }
    }

    /// <summary>Takes the next samples as packed hard decisions.</summary>
    /// <exception cref="InvalidOperationException">The signal has ended.</exception>
    public void AddHardBits(ReadOnlySpan<byte> bits)
    {
        Span<sbyte> piece = stackalloc sbyte[Piece];
        for (int count; !bits.IsEmpty; bits = bits.Slice(count))
        {
            count = Math.Min(Piece / 8, bits.Length);
            Symbols.Of(bits.Slice(0, count), isMsbFirst, piece);
            Add(piece.Slice(0, 8 * count));
        }
    }

    /// <summary>Ends the signal. A burst that it cuts off is decoded from what has come, or counted as failed.</summary>
    public void End()
    {
        if (!hasEnded)
        {
            hasEnded = true;
            Advance(long.MaxValue);
        }
    }

    /// <summary>Looks at each place whose header has come, and decodes each burst that ends by an offset.</summary>
    [MethodImpl(Jit.Hot)]
    private void Advance(long end)
    {
        long last = history.End - marker.Bits - 8 * (hasEnded ? Header.ShortestBytes : Header.LongestBytes);
        tracker.RunUpTo(end);
        for (; (next = Math.Max(next, FirstUndecoded)) <= last && MayLookAhead; next += Step)
        {
            if (Look(next, isEarly: false))
            {
                tracker.RunUpTo(end);
            }
        }
    }

    /// <summary>A live signal may pause after a burst that is shorter than the longest header.</summary>
    private void TryShortBursts()
    {
        long last = history.End - marker.Bits - 8 * (Header.ShortestBytes + 1);
        for (long start = next; start <= last && MayLookAhead; start += Step)
        {
            if (start >= FirstUndecoded)
            {
                Look(start, isEarly: true);
            }
        }
    }

    /// <summary>Returns whether a burst may start there.</summary>
    [MethodImpl(Jit.Inline)]
    private bool Look(long start, bool isEarly)
    {
        Match match = marker.At(history.From(start));
        double least =
            start < tracker.DecodedEnd ? LeastMarkerWithin
            : isEarly ? LeastEarlyMarker
            : LeastMarker;
        return (!HasMarker || match.Sum * match.Sum > least * least * match.Squares)
            && ReadHeader(start, match, isEarly);
    }

    [MethodImpl(Jit.Loop)]
    private bool ReadHeader(long start, Match ofMarker, bool isEarly)
    {
        ReadOnlySpan<float> rest = history.From(start);
        Span<float> samples = stackalloc float[Math.Min(rest.Length, marker.Bits + 8 * Header.LongestBytes)];
        rest.Slice(0, samples.Length).CopyTo(samples);
        bool isInverted = ofMarker.Sum < 0;
        if (isInverted)
        {
            Symbols.Negate(samples);
        }

        Span<Candidate> candidates = stackalloc Candidate[HeaderSearch.MostCandidates];
        Match upright = ofMarker with { Sum = Math.Abs(ofMarker.Sum) };
        candidates = candidates.Slice(0, HeaderSearch.Run(samples.Slice(marker.Bits), upright, candidates));
        if (!candidates.IsEmpty && candidates[0].Score is >= LeastToRescore and < MostToRescore)
        {
            Rescore(samples, candidates);
        }

        bool isExpected = !HasMarker && (start == tracker.DecodedEnd || start == tracker.FailedEnd);
        if (candidates.IsEmpty || (candidates[0].Score < LeastScore && !isExpected))
        {
            return false;
        }

        Sighting sighting = new(history, start, isInverted, candidates[0])
        {
            IsExpected = isExpected,
            IsSurelyExpected = isExpected && (start == tracker.DecodedEnd || candidates[0].Score >= LeastScore),
        };
        if (isEarly)
        {
            tracker.TryEarly(sighting, candidates);
        }
        else
        {
            tracker.Open(sighting, candidates);
        }

        return true;
    }

    /// <summary>
    /// The quick score takes the spread of faded magnitudes for noise, and can miss half of the evidence. For hard
    /// decisions it is too high.
    /// </summary>
    private void Rescore(ReadOnlySpan<float> samples, Span<Candidate> candidates)
    {
        ReadOnlySpan<byte> known = [.. format.Marker, .. candidates[0].Header.Word];
        double missed = Evidence.For(samples, known) - candidates[0].Score;
        missed = candidates[0].Score < LeastToLower ? Math.Max(0, missed) : missed;
        foreach (ref Candidate candidate in candidates)
        {
            candidate = candidate with { Score = candidate.Score + missed };
        }
    }

    /// <summary>No attempt that still waits can start before the longest burst, and no place is unseen that does.</summary>
    private void DropOldSamples()
    {
        long oldest = history.End - longestBurst;
        if (oldest - history.Start >= longestBurst)
        {
            tracker.DetachBefore(oldest, longestBurst);
            history.DropBefore(oldest);
        }
    }
}
