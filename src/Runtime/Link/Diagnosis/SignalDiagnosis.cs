using MeraGen.Framing;
using MeraGen.Samples;

namespace MeraGen.Diagnosis;

/// <summary>
/// Finds out why a signal, or the rest of one, did not decode. It names only what it has seen decode. Its work grows
/// with the signal up to a limit, and goes to the likeliest guesses first.
/// </summary>
internal sealed class SignalDiagnosis
{
    /// <summary>In the units of <see cref="WorkLimit"/>.</summary>
    private const long MostWork = 1_000_000_000;

    /// <summary>A byte counts too, since it may hold eight samples of another format.</summary>
    private const int WorkPerSample = 10_000;
    private const int WorkPerByte = 5_000;

    /// <summary>Frames times N, for trying other interleavings.</summary>
    private const int InterleavingWork = 1 << 20;

    /// <summary>Offsets times N: no search gets further within the limit.</summary>
    private const long LongestSearch = 1L << 29;

    private static readonly int[] Depths = [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, .. Enumerable.Range(1, 64)];

    private readonly int n;
    private readonly Conventions given;
    private readonly Readings readings;
    private readonly WorkLimit limit;
    private readonly GuessTester tester;

    public SignalDiagnosis(
        ICheckedCodec codec,
        Conventions given,
        ReadOnlyMemory<byte> bytes,
        CancellationToken cancellation
    )
    {
        long samples = given.Format.SamplesIn(bytes.Length);
        n = codec.Definition.N;
        this.given = given;
        readings = new(given.Format, bytes);
        limit = new(Math.Min(MostWork, samples * WorkPerSample + (long)bytes.Length * WorkPerByte), cancellation);
        tester = new(codec, bytes, limit);
    }

    /// <summary>For a signal in which nothing decoded.</summary>
    /// <param name="hasHeader">Whether a file's header gave the format.</param>
    public Guess? OfStart(bool hasHeader)
    {
        Reading[] all = [.. (hasHeader ? readings.UnderHeader() : readings.All()).OrderBy(reading => reading.Doubt)];
        return Best(Within(limit.Left * 2 / 3, () => AtBlocks(all))) ?? Best(BySearch(all));
    }

    /// <summary>For what followed the last packet. Only a slip can have changed anything.</summary>
    public Guess? OfRest()
    {
        Reading[] slips = [.. readings.SlipsOfGiven];
        IEnumerable<Reading> tried = given.Search ? slips : slips.Prepend(readings.AsGiven);
        return Best(
            SearchEach([.. tried.Select(reading => (reading, given.Version, given.Interleave))], limit.Left / 2)
        );
    }

    /// <summary>The options under which a guess decodes.</summary>
    public Conventions ConventionsOf(Guess guess)
    {
        bool needsSearch = given.Search || guess.Alignment.Start % guess.Wire.Layout.BlockBits != 0;
        bool isInverted = needsSearch ? given.Format.IsInverted : guess.Alignment.Inverted;
        SampleFormat format = guess.Reading.Format with { IsInverted = isInverted };
        return new(format, guess.Wire.Layout.Interleave, guess.Wire.Packets.Version, needsSearch);
    }

    /// <summary>
    /// Some readings have a twin that gets the same signs from the bytes, but spoils their magnitudes.
    /// </summary>
    private static bool IsOutdoneByTwin(Guess guess, Guess other)
    {
        SampleFormat format = guess.Reading.Format;
        if (format is { IsSoft: true, ValueBytes: 1 })
        {
            ValueKind twinKind = format.Kind == ValueKind.Signed ? ValueKind.Unsigned : ValueKind.Signed;
            return other.Reading.Format == format with { Kind = twinKind } && other.Wrapping < guess.Wrapping;
        }

        // Values in the wrong byte order keep their top byte if they have also slipped.
        return other.Reading.Format == format with { IsBigEndian = !format.IsBigEndian }
            && other.EsN0Db > guess.EsN0Db + 0.5;
    }

    /// <summary>A receiver takes an offset out of format 2 itself, so that is no cause there.</summary>
    private IEnumerable<int> VersionsFor(Reading reading) =>
        new[] { given.Version, 3 - given.Version }.Where(version => version == 1 || reading.Format.Centre == 0);

    /// <summary>Makes attempts with a part of the work that is left.</summary>
    private Guess?[] Within(long work, Func<IEnumerable<Guess?>> attempts)
    {
        long spared = limit.Left - work;
        limit.Left = work;
        Guess?[] guesses = [.. attempts()];
        limit.Left += spared;
        return guesses;
    }

    private IEnumerable<Guess?> AtBlocks(Reading[] all)
    {
        IEnumerable<int> depths = Depths.Prepend(given.Interleave).Distinct().Take(InterleavingWork / 12 / n + 1);
        return from depth in depths
            from reading in all
            where depth == given.Interleave || reading.IsNamed || reading.Doubt == 0
            from version in VersionsFor(reading)
            select tester.AtBlocks(reading, version, depth);
    }

    private Guess?[] BySearch(Reading[] all)
    {
        Guess?[] asGiven = SearchEach([(readings.AsGiven, given.Version, given.Interleave)], limit.Left / 2);
        if (asGiven[0] is not null && given.Format.UnitBytes > 1)
        {
            return asGiven;
        }

        int[] usualDepths = [.. new[] { given.Interleave, 1, 8, 16, 32 }.Distinct()];
        IEnumerable<(Reading, int, int)> others =
            from reading in all
            from depth in reading.Doubt == 0 ? usualDepths : [given.Interleave]
            from version in VersionsFor(reading)
            select (reading, version, depth);
        return [.. asGiven, .. SearchEach([.. others], limit.Left)];
    }

    /// <summary>Each search gets an equal part of the work that those before it have left.</summary>
    private Guess?[] SearchEach((Reading Reading, int Version, int Depth)[] searches, long work) =>
        Within(work, () =>
            searches.SelectMany(
                (search, index) =>
                    Within(limit.Left / (searches.Length - index), () =>
                        [tester.BySearch(search.Reading, search.Version, search.Depth, LongestSearch / n)]
                    )
            )
        );

    /// <summary>Of the guesses that decode about as much as any, the one that asks the least.</summary>
    private Guess? Best(IEnumerable<Guess?> attempts)
    {
        Guess[] guesses = [.. attempts.OfType<Guess>().Where(guess => !readings.HasSignsOfGiven(guess.Reading))];
        int mostScored = guesses.Select(guess => guess.Score).DefaultIfEmpty().Max();
        Guess[] good = Array.FindAll(guesses, guess => guess.Score >= mostScored - Math.Abs(mostScored) / 5);
        return good.Where(guess => !good.Any(other => IsOutdoneByTwin(guess, other))).OrderBy(DoubtOf).FirstOrDefault();
    }

    private int DoubtOf(Guess guess) =>
        guess.Reading.Doubt + Readings.SmallDoubt * ConventionsOf(guess).Options().Except(given.Options()).Count();
}
