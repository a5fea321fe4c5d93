using MeraGen.Samples;

namespace MeraGen.Diagnosis;

/// <summary>
/// Finds out why a signal, or the rest of one, did not decode. It names only what it has seen decode.
/// </summary>
internal sealed class SignalDiagnosis(ICheckedCodec codec, Conventions given, ReadOnlyMemory<byte> bytes)
{
    /// <summary>Offsets times N, for the likeliest search. All the others together take about twice as long.</summary>
    private const long SearchWork = 1L << 29;

    /// <summary>Frames times N, for trying other interleavings.</summary>
    private const int InterleavingWork = 1 << 20;

    private static readonly int[] Depths = [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, .. Enumerable.Range(1, 64)];

    private readonly Readings readings = new(given.Format, bytes);
    private readonly GuessTester tester = new(codec, bytes);

    private int[] Versions => [given.Version, 3 - given.Version];

    private long LongSearch => SearchWork / codec.Definition.N;

    /// <summary>For a signal in which nothing decoded.</summary>
    /// <param name="hasHeader">Whether a file's header gave the format.</param>
    public Guess? OfStart(bool hasHeader)
    {
        List<Reading> all = hasHeader ? readings.UnderHeader() : readings.All();
        return Best(AtBlocks(all)) ?? Best(BySearch(all));
    }

    /// <summary>For what followed the last packet. Only a slip can have changed anything.</summary>
    public Guess? OfRest()
    {
        Reading[] slips = [.. readings.SlipsOfGiven];
        IEnumerable<Reading> tried = given.Search ? slips : slips.Prepend(readings.AsGiven);
        long offsets = LongSearch / 2 / (slips.Length + 1);
        return Best(tried.Select(reading => tester.BySearch(reading, given.Version, given.Interleave, offsets)));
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

    private IEnumerable<Guess?> AtBlocks(List<Reading> all)
    {
        int[] depths =
        [
            .. Depths.Prepend(given.Interleave).Distinct().Take(InterleavingWork / 12 / codec.Definition.N + 1),
        ];
        return from reading in all
            from depth in reading.IsNamed || reading.Doubt == 0 ? depths : [given.Interleave]
            from version in Versions
            select tester.AtBlocks(reading, version, depth);
    }

    private IEnumerable<Guess?> BySearch(List<Reading> all)
    {
        Guess? asGiven = tester.BySearch(readings.AsGiven, given.Version, given.Interleave, LongSearch);
        if (asGiven is not null && given.Format.UnitBytes > 1)
        {
            return [asGiven];
        }

        int[] usualDepths = [.. new[] { given.Interleave, 1, 8, 16, 32 }.Distinct()];
        IEnumerable<Guess?> others =
            from reading in all
            from depth in reading.Doubt == 0 ? usualDepths : [given.Interleave]
            from version in Versions
            select tester.BySearch(reading, version, depth, LongSearch / (reading.IsNamed ? 48 : 128));
        return others.Prepend(asGiven);
    }

    /// <summary>Of the guesses that decode about as much as any, the one that asks the least.</summary>
    private Guess? Best(IEnumerable<Guess?> attempts)
    {
        Guess[] guesses = [.. attempts.OfType<Guess>()];
        int mostScored = guesses.Select(guess => guess.Score).DefaultIfEmpty().Max();
        Guess[] good = Array.FindAll(guesses, guess => guess.Score >= mostScored - Math.Abs(mostScored) / 5);
        return good.Where(guess => !good.Any(other => IsOutdoneByTwin(guess, other))).OrderBy(DoubtOf).FirstOrDefault();
    }

    private int DoubtOf(Guess guess) =>
        guess.Reading.Doubt + Readings.SmallDoubt * ConventionsOf(guess).Options().Except(given.Options()).Count();
}
