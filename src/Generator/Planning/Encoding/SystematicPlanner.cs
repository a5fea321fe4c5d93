namespace MeraGen.Generator.Planning.Encoding;

/// <summary>
/// Plans systematic encoding. Every gate of the open circuit adds a later wire to an earlier one, so the words can be
/// finished from the last to the first. What finished words will add to the others waits in scratch words: a delay line
/// for each layer across words, and a carry for each layer within them.
/// </summary>
internal sealed class SystematicPlanner(Circuit circuit, int wordBits, int words, int wordLayers)
{
    private readonly List<ulong> solved = [];
    private readonly ulong[] generatorRows =
    [
        .. Enumerable
            .Range(0, wordBits)
            .Select(input =>
                circuit
                    .Gates(wordBits)
                    .Aggregate(1UL << input, (wires, gate) => wires ^ (wires >> gate.Source & 1) << gate.Target)
            ),
    ];

    public List<ulong[]> Solvers { get; } = [];

    public IEnumerable<Stage> Stages(List<Scatter> scatters)
    {
        if (circuit.IsMera)
        {
            yield return new(
                "Clear the carries",
                [.. Enumerable.Range(2 * words, wordLayers).Select(carry => new ClearWord(carry))]
            );
        }

        for (int word = words - 1; word >= 0; word--)
        {
            List<int> pending = [];
            List<WordStep> across = [];
            for (int stride = 1; stride < words; stride *= 2)
            {
                int delay = words + stride + word % stride;
                bool upperHalf = (word & stride) != 0;
                if (!upperHalf || (circuit.IsMera && word + stride < words))
                {
                    pending.Add(delay);
                    across.Add(new AddWord(word, delay));
                }

                // An upper word passes on its new value. A lower one passes on its old value, which MERA's next gate
                // needs.
                if (upperHalf)
                {
                    across.Add(new CopyWord(delay, word));
                }
                else if (circuit.IsMera && word >= stride)
                {
                    across.Add(new AddWord(delay, word));
                }
            }

            yield return new(
                FormattableString.Invariant($"Finish word {word}"),
                [new Solve(word, SolverFor(scatters[word].Mask), new(pending)), .. across]
            );
        }
    }

    private int? SolverFor(ulong mask)
    {
        if (mask != 0 && !solved.Contains(mask))
        {
            solved.Add(mask);
            Solvers.Add(Invert(mask));
        }

        return mask == 0 ? null : solved.IndexOf(mask);
    }

    private ulong[] Invert(ulong mask)
    {
        ulong[] diagonals = new ulong[generatorRows.Length];
        for (int output = 0; output < diagonals.Length; output++)
        {
            ulong wanted = 1UL << output;
            for (int input = output; input >= 0 && (mask >> output & 1) != 0; input--)
            {
                if (((wanted & mask) >> input & 1) != 0)
                {
                    wanted ^= generatorRows[input];
                    diagonals[output - input] |= 1UL << input;
                }
            }
        }

        return diagonals;
    }
}
