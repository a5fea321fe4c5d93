namespace MeraGen;

/// <summary>
/// Carries a state of knowledge from the channel through the open circuit to each input, with all earlier inputs 0.
/// The periodic circuit only adds later rows of the generator matrix to earlier ones, so it has the same scores.
/// </summary>
internal abstract class Polarization
{
    private readonly Circuit circuit;

    protected Polarization(CodeFamily family)
    {
        circuit = new Circuit(family);
        Entries = 1 << circuit.Window;
        Terms = [.. Enumerable.Range(0, circuit.IsMera ? 3 : 2).Select(TermsAt)];
    }

    /// <summary>The values that a window of inputs can take. Bit 0 of a value is the first input.</summary>
    protected int Entries { get; }

    /// <summary>
    /// For each lead of the parent's phase over twice its children's, the windows that occur together.
    /// </summary>
    protected (int Parent, int Even, int Odd)[][] Terms { get; }

    /// <summary>The channel probability at which an output says nothing.</summary>
    protected abstract double Useless { get; }

    /// <summary>The odds against each of the <paramref name="n"/> inputs that follow the punctured wires.</summary>
    public WideNumber[] Odds(int n, int punctured, double probability, CancellationToken cancellation)
    {
        // There are at most three kinds of sub-circuit of each size, which differ in the range of outputs that is sent.
        Dictionary<(int, int, int), SubCircuit> kinds = [];
        SubCircuit root = Find(Circuit.SizeFor(n), punctured, punctured + n);
        WideNumber[] odds = new WideNumber[n];
        for (int position = 0; position < n; position++)
        {
            cancellation.ThrowIfCancellationRequested();
            odds[position] = OddsOf(StateAt(root, punctured + position));
        }

        return odds;

        SubCircuit Find(int size, int start, int end)
        {
            if (!kinds.TryGetValue((size, start, end), out SubCircuit? found))
            {
                kinds[(size, start, end)] = found = size == 1 ? Output(start, end) : Parent(size, start, end);
            }

            return found;
        }

        SubCircuit Parent(int size, int start, int end) =>
            new(Find(size / 2, (start + 1) / 2, (end + 1) / 2), Find(size / 2, start / 2, end / 2));

        SubCircuit Output(int start, int end)
        {
            bool isPunctured = start == 1;
            bool isShortened = end != 1;
            double noise = isShortened ? 0 : probability;
            return new(null, null) { Phase = 0, State = Channel(isPunctured ? Useless : noise) };
        }
    }

    protected abstract WideNumber[] Channel(double probability);

    protected abstract WideNumber[] Combine(WideNumber[] even, WideNumber[] odd, int lead);

    protected abstract WideNumber OddsOf(WideNumber[] state);

    private WideNumber[] StateAt(SubCircuit sub, int phase)
    {
        if (sub is { Even: { } even, Odd: { } odd } && sub.Phase != phase)
        {
            int childPhase = circuit.ChildPhase(phase);
            WideNumber[] state = Combine(StateAt(even, childPhase), StateAt(odd, childPhase), phase - 2 * childPhase);

            // Without this, rounding errors double with every layer.
            WideNumber total = default;
            foreach (WideNumber value in state)
            {
                total += value;
            }

            for (int i = 0; i < state.Length; i++)
            {
                state[i] /= total;
            }

            (sub.State, sub.Phase) = (state, phase);
        }

        return sub.State;
    }

    private (int, int, int)[] TermsAt(int lead)
    {
        int inputs = 2 * circuit.Window;
        return
        [
            .. Enumerable
                .Range(0, 1 << (inputs - lead))
                .Select(free => (free % Entries, ChildWindow(free << lead, false), ChildWindow(free << lead, true))),
        ];

        int ChildWindow(int values, bool odd) =>
            Enumerable
                .Range(0, circuit.Window)
                .Sum(j => circuit.Taps(inputs, j, odd).Count(tap => (values >> tap & 1) != 0) % 2 << j);
    }

    private sealed class SubCircuit(SubCircuit? even, SubCircuit? odd)
    {
        public SubCircuit? Even => even;

        public SubCircuit? Odd => odd;

        public int Phase { get; set; } = -1;

        public WideNumber[] State { get; set; } = [];
    }
}
