namespace MeraGen.Generator.Planning.Encoding;

/// <summary>The circuit on packed words: forwards from a payload to a codeword, and backwards from a codeword to its payload.</summary>
internal sealed class EncoderPlan
{
    private readonly Circuit circuit;

    public EncoderPlan(CodeDefinition code)
    {
        circuit = code.Circuit;
        WordBits = Math.Min(code.Size, 64);
        Words = code.Size / WordBits;

        // Within a word, every word has the gates of a periodic circuit of its size, with the next word in place of its own start.
        ILookup<int, int> targets = new Circuit(code.Family, BoundaryMode.Periodic).Gates(WordBits).ToLookup(gate => gate.Stage, gate => gate.Target);
        Layers = [.. Enumerable.Range(0, Circuit.Layers(WordBits)).Select(layer => new WordLayer(1 << layer, Mask(targets[2 * layer]), Mask(targets[2 * layer + 1])))];

        ILookup<int, int> positions = code.PayloadPositions.ToLookup(position => position / 64, position => position % 64);
        List<Scatter> scatters = [];
        for (int word = 0, bit = 0; word < Words; bit += scatters[word++].Bits)
        {
            scatters.Add(new(word, bit, positions[word].Count(), Mask(positions[word])));
        }

        Stage place = new("Place the message at the unfrozen positions", [.. scatters.Select(scatter => scatter.Bits == 0 ? new ClearWord(scatter.Word) : (WordStep)scatter)]);
        Stage collect = new("Collect the message from the unfrozen positions", [.. scatters.Where(scatter => scatter.Bits > 0).Select(scatter => new Gather(scatter))]);
        if (code.Systematic)
        {
            SystematicPlanner planner = new(circuit, WordBits, Words, Layers.Count);
            Encode = [place, .. planner.Stages(scatters)];
            Extract = [collect];
            Solvers = planner.Solvers;
            return;
        }

        IEnumerable<Stage> trim = WordBits < 64 ? [new("Drop what follows the codeword", [new MaskWord(0, (1UL << WordBits) - 1)])] : [];
        Encode = WordPruner.SkipZeros([place, .. AllLayers(undo: false)]);
        Extract = WordPruner.SkipUnread([.. trim, .. AllLayers(undo: true).Reverse(), collect]);
    }

    public int WordBits { get; }

    /// <summary>The words of the codeword. Scratch words follow them, but only when encoding.</summary>
    public int Words { get; }

    /// <summary>Stands for a copy of word 0 from before the current layer, which the periodic boundary wraps around to.</summary>
    public static int Wrapped => -1;

    public IReadOnlyList<WordLayer> Layers { get; }

    public IReadOnlyList<Stage> Encode { get; }

    public IReadOnlyList<Stage> Extract { get; }

    /// <summary>Triangular bit matrices, by diagonal: the result is the sum over k of (word &gt;&gt; k) &amp; diagonal k.</summary>
    public IReadOnlyList<ulong[]> Solvers { get; } = [];

    private static ulong Mask(IEnumerable<int> bits) => bits.Aggregate(0UL, (mask, bit) => mask | 1UL << bit);

    private IEnumerable<Stage> AllLayers(bool undo)
    {
        string verb = undo ? "Undo the layer" : "The layer";
        foreach (WordLayer layer in Layers)
        {
            IEnumerable<WordStep> save = circuit.Wraps ? [new CopyWord(Wrapped, 0)] : [];
            yield return new(FormattableString.Invariant($"{verb} of stride {layer.Stride}"), [.. save, .. Enumerable.Range(0, Words).Select(word => new Mix(word, layer.Stride, Next(word), undo))]);
        }

        foreach (IGrouping<int, (int Stage, int Target, int Source)> layer in circuit.Gates(Words).GroupBy(gate => gate.Stage / 2))
        {
            IEnumerable<WordStep> gates = layer.Select(gate => new AddWord(gate.Target, gate.Source));
            yield return new(FormattableString.Invariant($"{verb} of stride {64 << layer.Key}"), [.. undo ? gates.Reverse() : gates]);
        }
    }

    private int? Next(int word) => !circuit.IsMera ? null : word + 1 < Words ? word + 1 : circuit.Wraps ? Wrapped : null;
}
