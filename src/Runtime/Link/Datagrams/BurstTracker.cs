namespace MeraGen.Datagrams;

/// <summary>
/// Keeps a receiver's sightings. Each attempt waits for its own last sample, so a false one that claims to be long holds
/// up no real burst. Sightings that fail stay a while, for a later copy to be added to.
/// </summary>
internal sealed class BurstTracker(BurstFormat format, SampleHistory history, Action<Datagram> deliver)
{
    /// <summary>Noise reaches this score at about one offset in a billion, so a sighting with it that fails was a burst.</summary>
    private const double SureScore = 28;

    /// <summary>The score that a header needs for an attempt, alone or in a sum.</summary>
    private const double LeastScore = 19;

    /// <summary>
    /// The latest few sightings with a score that noise seldom reaches are kept, and the best few of the others. A copy
    /// that is too weak to decode alone may be either.
    /// </summary>
    private const double StrongScore = 22;
    private const int MostKeptOfEach = 4;

    /// <summary>Bounds the work and the memory for a signal that is all markers and headers.</summary>
    private const int MostWaiting = 256;

    /// <summary>A weak sighting counts for a nat less after so many samples, so that old ones make room.</summary>
    private const double SamplesPerNat = 1 << 17;

    private readonly BurstDecoder decoder = new(format);
    private readonly List<Attempt> waiting = [];

    /// <summary>The sightings that have attempts waiting, and those that a later copy may be added to.</summary>
    private readonly List<Sighting> open = [];
    private readonly List<Sighting> kept = [];

    public long FailedBursts { get; private set; }

    /// <summary>The second sample of the burst that was decoded last, and its end.</summary>
    public long AfterDecodedStart { get; private set; }

    public long DecodedEnd { get; private set; }

    /// <summary>Where the likeliest header of the latest failed burst says that it ends.</summary>
    public long FailedEnd { get; private set; }

    public bool IsWaiting => waiting.Count > 0;

    public CancellationToken GiveUp { get; set; }

    public bool HasGivenUp { get; private set; }

    /// <summary>Is asked before each piece of work.</summary>
    public bool GivesUp() => HasGivenUp = GiveUp.IsCancellationRequested;

    /// <summary>Plans the attempts for a sighting, with its candidates.</summary>
    public void Open(Sighting sighting, ReadOnlySpan<Candidate> alone)
    {
        Plan(sighting, alone, earlier: null);
        Span<Candidate> ofSum = stackalloc Candidate[HeaderSearch.MostCandidates];
        for (int index = kept.Count - 1; index >= 0; index--)
        {
            Plan(sighting, ofSum.Slice(0, decoder.HeadersOfSum(sighting, kept[index], ofSum)), kept[index]);
        }

        open.Add(sighting);
        Keep(sighting);
    }

    /// <summary>
    /// Decodes a burst whose samples have all come, though they are too few for the longest header. It keeps nothing of
    /// a failure, since the place will be looked at again.
    /// </summary>
    public void TryEarly(Sighting sighting, ReadOnlySpan<Candidate> candidates)
    {
        foreach (Candidate candidate in candidates)
        {
            Attempt attempt = new(sighting, candidate, EndOf(sighting, candidate));
            if (IsWorthTrying(attempt) && attempt.End <= history.End && Run(attempt))
            {
                return;
            }
        }
    }

    /// <summary>Makes the attempts that end by an offset.</summary>
    public void RunUpTo(long end)
    {
        while (waiting.FindIndex(attempt => attempt.End <= end) is var index and >= 0 && !GivesUp())
        {
            Attempt attempt = waiting[index];
            waiting.RemoveAt(index);
            Run(attempt);
        }

        foreach (
            Sighting sighting in open.FindAll(sighting => !waiting.Exists(attempt => attempt.Sighting == sighting))
        )
        {
            Fail(sighting);
        }
    }

    /// <summary>The history is about to drop what lies before an offset.</summary>
    public void DetachBefore(long offset, int longestBurst)
    {
        IEnumerable<Sighting> needed = kept.Concat(waiting.Select(attempt => attempt.Earlier).OfType<Sighting>());
        foreach (Sighting sighting in needed.Where(sighting => sighting.Start < offset))
        {
            sighting.Detach(longestBurst);
        }
    }

    private static bool IsWorthTrying(Attempt attempt) =>
        attempt.Candidate.Score >= LeastScore || (attempt.Sighting.IsExpected && attempt.Earlier is null);

    private long EndOf(Sighting sighting, Candidate candidate) => sighting.Start + 8 * format.Bytes(candidate.Header);

    private void Plan(Sighting sighting, ReadOnlySpan<Candidate> candidates, Sighting? earlier)
    {
        foreach (Candidate candidate in candidates)
        {
            Attempt attempt = new(sighting, candidate, EndOf(sighting, candidate), earlier)
            {
                IsLikeliest = candidate == candidates[0],
            };
            bool overlaps = earlier is not null && EndOf(earlier, candidate) > sighting.Start;
            if (IsWorthTrying(attempt) && !overlaps && waiting.Count < MostWaiting)
            {
                waiting.Add(attempt);
            }
        }
    }

    private bool Run(Attempt attempt)
    {
        Datagram? datagram = decoder.Decode(attempt, out bool hasAbsorbed);
        if (hasAbsorbed)
        {
            // It has not been counted as failed while it had attempts waiting.
            Fail(attempt.Earlier!);
            attempt.Sighting.Failures += attempt.Earlier!.Failures;
            Close(attempt.Earlier);
        }

        if (datagram is null)
        {
            return false;
        }

        long start = attempt.Sighting.Start;
        foreach (Sighting other in kept.Union(open).ToArray())
        {
            // A strong sighting within it is the next burst, which has come early since samples were dropped.
            bool isWithin =
                other.Start == start
                || (other.Start > start && other.Start < attempt.End && other.Best.Score < StrongScore);
            if (isWithin || (other.Start < start && decoder.IsCopyOfLatest(other, attempt.Candidate.Header)))
            {
                FailedBursts -= other.Failures;
                Close(other);
            }
        }

        // An earlier burst that claims these samples was cut off, or never there.
        waiting.RemoveAll(other => other.Sighting.Start < start && other.End > start);
        AfterDecodedStart = Math.Max(AfterDecodedStart, start + 1);
        DecodedEnd = Math.Max(DecodedEnd, attempt.End);
        deliver(datagram);
        return true;
    }

    private void Fail(Sighting sighting)
    {
        bool isSure = sighting.Best.Score >= SureScore || sighting.IsSurelyExpected;
        if (open.Remove(sighting) && (isSure || sighting.IsExpected))
        {
            FailedEnd = EndOf(sighting, sighting.Best);
            sighting.Failures += isSure ? 1 : 0;
            FailedBursts += isSure ? 1 : 0;
        }
    }

    private void Keep(Sighting sighting)
    {
        bool isStrong = sighting.Best.Score >= StrongScore;
        List<Sighting> alike = kept.FindAll(other => other.Best.Score >= StrongScore == isStrong);
        if (alike.Count >= MostKeptOfEach)
        {
            kept.Remove(
                isStrong ? alike[0] : alike.OrderBy(other => other.Best.Score + other.Start / SamplesPerNat).First()
            );
        }

        kept.Add(sighting);
    }

    private void Close(Sighting sighting)
    {
        kept.Remove(sighting);
        open.Remove(sighting);
        waiting.RemoveAll(attempt => attempt.Sighting == sighting || attempt.Earlier == sighting);
    }
}
