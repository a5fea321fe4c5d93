using MeraGen.Generator.Planning.Kernels;

namespace MeraGen.Generator.Planning.Decoding;

/// <summary>
/// Turns blocks into steps: for each, the tables that have changed since the one before, and then its decisions.
/// </summary>
internal sealed class StepBuilder
{
    private readonly Levels levels;
    private readonly StepList steps;
    private readonly PartialSums partialSums;
    private readonly Dictionary<(int Depth, int Phase), Window> stored;
    private readonly Dictionary<Window, Buffer> tables = [];
    private int time;

    private StepBuilder(Levels levels, List<Block> blocks, TableForm form)
    {
        this.levels = levels;
        steps = new(form);
        partialSums = new(levels, steps);
        stored = TableChooser.Run(levels, blocks, form);
        Channel = new(levels.ChannelDepth, 1, 0);
    }

    private Buffer Channel { get; }

    /// <summary>For a list, a block at a frozen position only brings the paths' costs up to date.</summary>
    public static Schedule Build(
        CodeDefinition code,
        Levels levels,
        List<Block> blocks,
        TableForm form,
        int outputDepth,
        CancellationToken cancellation
    )
    {
        StepBuilder builder = new(levels, blocks, form);
        foreach (Block block in blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            if (block.Forks)
            {
                builder.Fork(block, code.IsFrozen(block.Start));
            }
            else
            {
                builder.Decide(block);
            }

            builder.time++;
        }

        Buffer[] output = builder.partialSums.WholeLevel(outputDepth);
        return new(builder.steps.InOrder(), builder.Channel, output);
    }

    private void Decide(Block block)
    {
        Window window = block.Top;
        Step step = AddTableKernel(KernelKind.Decide, window);
        step.Decides = (block.Start, block.End - 1);
        List<(Window, IReadOnlyList<Buffer>)> windows = [(window, step.Outputs)];
        while (window.Depth < block.TraceDepth)
        {
            StepInputs inputs = new();
            DerivedTable rest = Derive(window, inputs, decided: step.Outputs);
            step = steps.AddTableKernel(KernelKind.Trace, window, time, inputs, rest);
            window = levels.Below(window);
            windows.Add((window, step.Outputs));
        }

        partialSums.Decide(block, windows);
    }

    private void Fork(Block block, bool frozen)
    {
        IReadOnlyList<Buffer> costs = AddTableKernel(KernelKind.Score, block.Top).Outputs;
        if (frozen)
        {
            steps.Add(new(StepKind.Settle, 0, time, [new(costs[0])], []));
            return;
        }

        Step fork = steps.Add(
            new(StepKind.Fork, 0, time, [new(costs[0]), new(costs[1])], [new(0, 1, time)])
            {
                Decides = (block.Start, block.Start),
            }
        );
        partialSums.Decide(block, [(block.Top, fork.Outputs)]);
    }

    private Step AddTableKernel(KernelKind kind, Window window)
    {
        StepInputs inputs = new();
        return steps.AddTableKernel(kind, window, time, inputs, Compute(window, inputs));
    }

    private TableSource Compute(Window window, StepInputs inputs) =>
        window.Depth == levels.ChannelDepth
            ? new ChannelTable(inputs.Parameter(new(Channel)))
            : Derive(window, inputs, decided: []);

    private TableSource Read(Window window, StepInputs inputs)
    {
        if (!stored.TryGetValue((window.Depth, window.Phase), out Window holder))
        {
            return Compute(window, inputs);
        }

        if (!tables.TryGetValue(holder, out Buffer? table))
        {
            tables[holder] = table = AddTableKernel(KernelKind.Update, holder).Outputs[0];
        }

        return new StoredTable(window.Width, inputs.Parameter(new(table)), holder.Width);
    }

    /// <summary>
    /// The table of a window or, if its inputs are <paramref name="decided"/>, of the open inputs after it.
    /// </summary>
    private DerivedTable Derive(Window window, StepInputs inputs, IReadOnlyList<Buffer> decided)
    {
        Window child = levels.Below(window);
        TableSource children = Read(child, inputs);
        int firstOpen = window.Phase + decided.Count;

        // The input at the end only ever appears added to the one before it, so it can be taken as 0.
        int end = 2 * (child.Phase + child.Width);
        return new(
            decided.Count == 0 ? window.Width : end - firstOpen,
            end - firstOpen,
            children,
            Inputs(odd: false),
            Inputs(odd: true)
        );

        Values<ChildInput> Inputs(bool odd) =>
            new(Enumerable.Range(child.Phase, child.Width).Select(index => Input(index, odd)));

        ChildInput Input(int index, bool odd)
        {
            int open = 0;
            Row known = Row.Zero;
            foreach (int tap in levels.Circuit.Taps(levels.SizeAt(window.Depth), index, odd))
            {
                if (tap < window.Phase)
                {
                    known ^= partialSums.Stored(window.Depth, tap);
                }
                else if (tap < firstOpen)
                {
                    known ^= Row.Of(decided[tap - window.Phase]);
                }
                else if (tap < end)
                {
                    open |= 1 << (tap - firstOpen);
                }
            }

            return new(open, inputs.Sum(known));
        }
    }
}

/// <summary>
/// Steps in order, with the buffer that the decoder starts from, and those that it leaves side by side.
/// </summary>
internal sealed record Schedule(List<Step> Steps, Buffer Channel, IReadOnlyList<Buffer> Output);
