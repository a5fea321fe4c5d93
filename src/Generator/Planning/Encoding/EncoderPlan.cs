namespace MeraGen.Generator.Planning.Encoding;

/// <summary>
/// The circuit on packed words, and the moves of the payload (a message and its CRC) to and from the unfrozen
/// positions.
/// </summary>
internal sealed class EncoderPlan
{
    private readonly Circuit circuit;

    public EncoderPlan(CodeDefinition code)
    {
        circuit = code.Circuit;
        WordBits = Math.Min(code.Size, 64);
        Words = code.Size / WordBits;

        // Within a word, every word has the gates of a periodic circuit of its size, with the next word in place of its
        // own start.
        ILookup<int, int> targets = new Circuit(code.Family, BoundaryMode.Periodic)
            .Gates(WordBits)
            .ToLookup(gate => gate.Stage, gate => gate.Target);
        Layers =
        [
            .. Enumerable
                .Range(0, Circuit.Layers(WordBits))
                .Select(layer => new WordLayer(1 << layer, Mask(targets[2 * layer]), Mask(targets[2 * layer + 1]))),
        ];

        ILookup<int, int> positions = code.PayloadWires.ToLookup(position => position / 64, position => position % 64);
        List<Scatter> scatters = [];
        int firstBit = 0;
        for (int word = 0; word < Words; word++)
        {
            scatters.Add(new(word, firstBit, positions[word].Count(), Mask(positions[word])));
            firstBit += scatters[word].Bits;
        }

        Stage place = new(
            "Place the message at the unfrozen positions",
            [.. scatters.Select(scatter => scatter.Bits == 0 ? new ClearWord(scatter.Word) : (WordStep)scatter)]
        );
        Extract =
        [
            new(
                "Collect the message from the unfrozen positions",
                [.. scatters.Where(scatter => scatter.Bits > 0).Select(scatter => new Gather(scatter))]
            ),
        ];
        if (code.Systematic)
        {
            SystematicPlanner planner = new(circuit, WordBits, Words, Layers.Count);
            Encode = [place, .. planner.Stages(scatters)];
            Solvers = planner.Solvers;
            ScratchWords = Words + Layers.Count;
            return;
        }

        Encode = WordPruner.SkipZeros([place, .. AllLayers()]);
    }

    public int WordBits { get; }

    /// <summary>The words of the codeword.</summary>
    public int Words { get; }

    /// <summary>The words that follow them while encoding: a systematic code's delay lines and carries.</summary>
    public int ScratchWords { get; }

    /// <summary>
    /// Stands for a copy of word 0 from before the current layer, which the periodic boundary wraps around to.
    /// </summary>
    public static int Wrapped => -1;

    public IReadOnlyList<WordLayer> Layers { get; }

    public IReadOnlyList<Stage> Encode { get; }

    public IReadOnlyList<Stage> Extract { get; }

    /// <summary>
    /// Triangular bit matrices, by diagonal: the result is the sum over k of (word &gt;&gt; k) &amp; diagonal k.
    /// </summary>
    public IReadOnlyList<ulong[]> Solvers { get; } = [];

    private static ulong Mask(IEnumerable<int> bits) => bits.Aggregate(0UL, (mask, bit) => mask | 1UL << bit);

    private IEnumerable<Stage> AllLayers()
    {
        foreach (WordLayer layer in Layers)
        {
            IEnumerable<WordStep> save = circuit.Wraps ? [new CopyWord(Wrapped, 0)] : [];
            yield return new(
                FormattableString.Invariant($"The layer of stride {layer.Stride}"),
                [.. save, .. Enumerable.Range(0, Words).Select(word => new Mix(word, layer.Stride, Next(word)))]
            );
        }

        IEnumerable<(int Stage, int Target, int Source)> gatesOnWords = circuit.Gates(Words);
        foreach (
            IGrouping<int, (int Stage, int Target, int Source)> layer in gatesOnWords.GroupBy(gate => gate.Stage / 2)
        )
        {
            yield return new(
                FormattableString.Invariant($"The layer of stride {64 << layer.Key}"),
                [.. layer.Select(gate => new AddWord(gate.Target, gate.Source))]
            );
        }
    }

    /// <summary>The word that MERA's gates reach into from the end of this one, if any.</summary>
    private int? Next(int word)
    {
        if (word + 1 == Words)
        {
            return circuit.Wraps ? Wrapped : null;
        }

        return circuit.IsMera ? word + 1 : null;
    }
}
