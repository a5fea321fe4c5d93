using static System.FormattableString;

namespace MeraGen;

/// <summary>
/// Finds given frozen sets that are far worse than the default, and what their author may have meant.
/// </summary>
internal static class FrozenSetJudge
{
    /// <summary>Readings whose bounds are within this factor cannot be told apart.</summary>
    private const double Alike = 10;

    /// <summary>The warning for options that have been checked, or null.</summary>
    public static string? Judge(CodeOptions options, CancellationToken cancellation)
    {
        if (options.Frozen is not { } frozen)
        {
            return null;
        }

        DefaultSetBaseline own = new(options.Family, options.N, cancellation);
        int[] open = Others(frozen, options.N);
        if (!own.IsFarWorse(open))
        {
            return null;
        }

        string code = Invariant($"{NameOf(options.Family)} ({options.N}, {CodeRules.MessageBits(options)})");
        string verdict = $"This frozen set loses far more frames than the default one for {code}.";
        string[] remedies = [.. GoodReadings(options, frozen, own, cancellation)];
        return remedies.Length == 0
            ? verdict + " No other family or numbering mends it; check where it comes from, or leave it out."
            : $"{verdict} It would be good if {string.Join("; or if ", remedies)}.";
    }

    /// <summary>Of the best readings, those that assume the fewest mistakes.</summary>
    private static IEnumerable<string> GoodReadings(
        CodeOptions options,
        IReadOnlyCollection<int> frozen,
        DefaultSetBaseline own,
        CancellationToken cancellation
    )
    {
        int n = options.N;
        CodeFamily other = options.Family == CodeFamily.Mera ? CodeFamily.Polar : CodeFamily.Mera;
        (DefaultSetBaseline Baseline, string? Mistake)[] families =
        [
            (own, null),
            (
                new(other, n, cancellation),
                $"it is for the other family, {NameOf(other)} (set Family = CodeFamily.{other})"
            ),
        ];
        (string[] Mistakes, double Excess)[] readings =
        [
            .. from family in families
            from numbering in Numberings(n)
            from meaning in Meanings(options, frozen, numbering.Renumber)
            where
                meaning.Open.Length > 0
                && meaning.Open.All(position => position >= 0)
                && !family.Baseline.IsFarWorse(meaning.Open)
            select (
                new[] { family.Mistake, meaning.Mistake, numbering.Mistake }.OfType<string>().ToArray(),
                family.Baseline.Excess(meaning.Open)
            ),
        ];
        double least = readings.Select(reading => reading.Excess).DefaultIfEmpty().Min();
        string[][] best =
        [
            .. from reading in readings where reading.Excess <= Alike * Math.Max(1, least) select reading.Mistakes,
        ];
        int fewest = best.Select(mistakes => mistakes.Length).DefaultIfEmpty().Min();
        return from mistakes in best where mistakes.Length == fewest select string.Join(" and ", mistakes);
    }

    private static IEnumerable<(Func<int, int> Renumber, string? Mistake)> Numberings(int n)
    {
        yield return (position => position, null);
        yield return (
            position => n - 1 - position,
            Invariant($"the numbering is mirrored (take each position from {n - 1})")
        );
        yield return (position => position - 1, "the numbering is 1-based (subtract 1 from each position)");
        if (n == Circuit.SizeFor(n))
        {
            int bits = Circuit.Layers(n);
            yield return (
                position => Enumerable.Range(0, bits).Sum(bit => (position >> bit & 1) << bits - 1 - bit),
                Invariant($"the numbering is bit-reversed (reverse the {bits} bits of each position)")
            );
        }
    }

    /// <summary>The positions that would carry the message.</summary>
    private static IEnumerable<(int[] Open, string? Mistake)> Meanings(
        CodeOptions options,
        IReadOnlyCollection<int> frozen,
        Func<int, int> renumber
    )
    {
        int[] listed = [.. frozen.Select(renumber)];
        if (listed.Any(position => position < 0))
        {
            yield break;
        }

        yield return (Others(listed, options.N), null);
        yield return options.FrozenOrder is { } order
            ? (
                [.. order.Skip(listed.Length).Select(renumber)],
                "the order is reversed (put the most reliable position first)"
            )
            : (listed, "these are the message positions (list the others instead)");
    }

    private static int[] Others(IEnumerable<int> positions, int n) => [.. Enumerable.Range(0, n).Except(positions)];

    private static string NameOf(CodeFamily family) => family == CodeFamily.Mera ? "MERA" : "polar";
}
