namespace MeraGen.Generator.Planning.Kernels;

/// <summary>
/// Derives a kernel's expressions from the definition of a table: add the children's costs, and merge the sums that
/// share an entry.
/// </summary>
internal sealed class KernelDeriver
{
    private readonly ExpressionGraph graph = new();
    private readonly Dictionary<(int Level, int Part, int Entry), int> entries = [];

    public static Kernel Derive(KernelSpec spec, bool sparesRegisters)
    {
        KernelDeriver deriver = new();
        Store[] live =
        [
            .. deriver.Results(spec).Where(store => (spec.Live >> (store.Access.Parameter - spec.Inputs) & 1) != 0),
        ];

        // A kernel that computes its children's tables may need fewer registers if it finishes those one by one.
        int mostFirst = sparesRegisters && spec.Table is DerivedTable { Children: DerivedTable } ? 2 : 0;
        return Enumerable
            .Range(0, mostFirst + 1)
            .Select(children => KernelScheduler.Schedule(spec, deriver.graph, [.. live], deriver.EntriesOf(children)))
            .OrderBy(RegisterPressure.Of)
            .First();
    }

    /// <summary>The entries of the tables of so many children, the even one's first.</summary>
    private IEnumerable<int> EntriesOf(int children) =>
        from entry in entries
        where entry.Key.Level == 1 && entry.Key.Part < children
        orderby entry.Key.Part, entry.Key.Entry
        select entry.Value;

    private IEnumerable<Store> Results(KernelSpec spec)
    {
        int output = spec.Inputs;
        if (spec.Table is not { } table)
        {
            int[] sums = [.. spec.Sums.Select(sum => Sum(sum, 0))];
            return
            [
                spec.Kind == KernelKind.Add
                    ? new(new(output, Layout.Bits), sums[0])
                    : new(new(output, Layout.ChildBits), sums[0], sums[1]),
            ];
        }

        bool isLlr = spec.Form == TableForm.Llr;
        int[] costs = isLlr
            ? []
            : [.. Enumerable.Range(0, 1 << table.Width).Select(entry => Entry(table, 0, 0, entry))];
        return spec.Kind switch
        {
            KernelKind.Update when isLlr => [new(new(output, Layout.Llrs), Llr(table, 0, 0))],
            KernelKind.Update => costs.Select(
                (cost, entry) => new Store(new(output, Layout.Table, Entry: entry, Entries: costs.Length), cost)
            ),
            KernelKind.Score => costs.Select((cost, bit) => new Store(new(output + bit, Layout.Costs), cost)),
            KernelKind.Decide when spec.Sums.Count > 0 => DecisionAndChildSums(spec, Decisions()[0]),
            KernelKind.Decide => Decisions().Select((bit, index) => new Store(new(output + index, Layout.Bits), bit)),
            _ => ChildWindows((DerivedTable)table, Decisions(), output),
        };

        int[] Decisions() =>
            table.Width switch
            {
                0 => [],
                _ when isLlr => [graph.IsNegative(Llr(table, 0, 0))],
                1 => [graph.Decide(costs[0], costs[1])],
                _ => Cheapest(costs).Bits,
            };
    }

    private Store[] DecisionAndChildSums(KernelSpec spec, int bit)
    {
        int decision = 1 << spec.Inputs;
        int[] halves = [.. spec.Sums.Select(SumWithDecision)];
        return
        [
            new(new(spec.Inputs, Layout.Bits), bit),
            new(new(spec.Inputs + 1, Layout.ChildBits), halves[0], halves[1]),
        ];

        int SumWithDecision(BitSum sum)
        {
            int others = Sum(new(sum.Parameters & ~decision), 0);
            return (sum.Parameters & decision) == 0 ? others : graph.Parity(others, bit);
        }
    }

    private IEnumerable<Store> ChildWindows(DerivedTable table, int[] open, int output)
    {
        return Enumerable
            .Range(0, table.Even.Count)
            .Select(j => new Store(new(output + j, Layout.ChildBits), Value(table.Even[j]), Value(table.Odd[j])));

        int Value(ChildInput input) =>
            open.Where((_, index) => (input.Open >> index & 1) != 0).Aggregate(Sum(input.PartialSum, 0), graph.Parity);
    }

    /// <summary>A tournament. Input 0 plays last, so that a tie leaves the earliest inputs at 0.</summary>
    private (int Cost, int[] Bits) Cheapest(int[] costs)
    {
        if (costs.Length == 1)
        {
            return (costs[0], []);
        }

        (int zeroCost, int[] zeroBits) = Cheapest([.. costs.Where((_, entry) => entry % 2 == 0)]);
        (int oneCost, int[] oneBits) = Cheapest([.. costs.Where((_, entry) => entry % 2 == 1)]);
        int bit = graph.Beats(oneCost, zeroCost);
        return (
            graph.Either(zeroCost, oneCost),
            [bit, .. oneBits.Zip(zeroBits, (one, zero) => graph.Pick(bit, one, zero))]
        );
    }

    /// <summary>
    /// An entry of the table of one descendant, <paramref name="level"/> levels below the kernel's sub-circuit.
    /// </summary>
    private int Entry(TableSource source, int level, int part, int entry)
    {
        if (!entries.TryGetValue((level, part, entry), out int node))
        {
            entries[(level, part, entry)] = node = source switch
            {
                ChannelTable channel => graph.ChannelCost(graph.Load(new(channel.Parameter, Layout.Llrs, part)), entry),
                StoredTable stored => Merge(entry, stored.Width, stored.StoredWidth, full =>
                    graph.Load(new(stored.Parameter, Layout.ChildTable, part, full, 1 << stored.StoredWidth))
                ),
                DerivedTable derived => Merge(entry, derived.Width, derived.Open, open =>
                    graph.Both(
                        ChildEntry(derived.Children, derived.Even, level, part, part, open),
                        ChildEntry(derived.Children, derived.Odd, level, part, part + (1 << level), open)
                    )
                ),
                _ => throw new ArgumentOutOfRangeException(nameof(source)),
            };
        }

        return node;
    }

    /// <summary>
    /// A table of one input as an LLR. With a second input open, the first is the parity of the children's; with none,
    /// it is the odd child's input, and the even child's as well but for the partial sum.
    /// </summary>
    private int Llr(TableSource source, int level, int part)
    {
        if (source is not DerivedTable table)
        {
            int parameter = source is StoredTable stored ? stored.Parameter : ((ChannelTable)source).Parameter;
            return graph.Load(new(parameter, Layout.Llrs, part));
        }

        int even = Llr(table.Children, level + 1, part);
        int odd = Llr(table.Children, level + 1, part + (1 << level));
        return table.Open == 2
            ? graph.LlrOfParity(even, odd)
            : graph.LlrOfBoth(Sum(table.Even[0].PartialSum, part), even, odd);
    }

    /// <summary>
    /// Merges over every value of the inputs from <paramref name="from"/> up to <paramref name="to"/>.
    /// </summary>
    private int Merge(int inputs, int from, int to, Func<int, int> cost) =>
        from == to
            ? cost(inputs)
            : graph.Either(Merge(inputs, from + 1, to, cost), Merge(inputs | 1 << from, from + 1, to, cost));

    /// <summary>
    /// The child's entry for some open inputs. Each partial sum that shifts the index costs a conditional swap.
    /// </summary>
    private int ChildEntry(TableSource child, Values<ChildInput> inputs, int level, int part, int childPart, int open)
    {
        // An index bit that no open input touches halves the table, so it is resolved innermost.
        int[] order = [.. Enumerable.Range(0, inputs.Count).OrderBy(j => inputs[j].Open == 0)];
        return Shifted(0, order.Sum(j => Odd(inputs[j].Open & open) << j));

        int Shifted(int resolved, int index)
        {
            if (resolved == order.Length)
            {
                return Entry(child, level + 1, childPart, index);
            }

            int j = order[resolved];
            int bit = Sum(inputs[j].PartialSum, part);
            return bit == ExpressionGraph.Zero
                ? Shifted(resolved + 1, index)
                : graph.Pick(bit, Shifted(resolved + 1, index ^ 1 << j), Shifted(resolved + 1, index));
        }
    }

    private int Sum(BitSum sum, int part)
    {
        int node = ExpressionGraph.Zero;
        for (int parameter = 0; sum.Parameters >> parameter != 0; parameter++)
        {
            if ((sum.Parameters >> parameter & 1) != 0)
            {
                node = graph.Parity(node, graph.Load(new(parameter, Layout.Bits, part)));
            }
        }

        return node;
    }

    private static int Odd(int bits) => bits == 0 ? 0 : 1 ^ Odd(bits & (bits - 1));
}
