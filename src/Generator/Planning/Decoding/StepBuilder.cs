using MeraGen.Generator.Planning.Kernels;

namespace MeraGen.Generator.Planning.Decoding;

/// <summary>
/// Turns blocks into steps: for each, the tables that have changed since the one before, and then its decisions.
/// </summary>
internal sealed class StepBuilder : TableDeriver
{
    private readonly StepList steps;
    private readonly PartialSums partialSums;
    private readonly Dictionary<(int Depth, int Phase), Window> stored;
    private readonly Dictionary<Window, Buffer> tables = [];
    private int time;

    private StepBuilder(Levels levels, List<Block> blocks, TableForm form)
        : base(levels)
    {
        steps = new(form);
        partialSums = new(levels, steps);
        stored = TableChooser.Run(levels, blocks, form);
    }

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
            DerivedTable rest = Derive(window, Levels.Below(window), inputs, decided: step.Outputs);
            step = steps.AddTableKernel(KernelKind.Trace, window, time, inputs, rest);
            window = Levels.Below(window);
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

    protected override Row Known(int depth, int index) => partialSums.Stored(depth, index);

    protected override StoredTable? Stored(Window window, StepInputs inputs)
    {
        if (!stored.TryGetValue((window.Depth, window.Phase), out Window holder))
        {
            return null;
        }

        if (!tables.TryGetValue(holder, out Buffer? table))
        {
            tables[holder] = table = AddTableKernel(KernelKind.Update, holder).Outputs[0];
        }

        return new(window.Width, inputs.Parameter(new(table)), holder.Width);
    }
}

/// <summary>
/// Steps in order, with the buffer that the decoder starts from, and those that it leaves side by side.
/// </summary>
internal sealed record Schedule(List<Step> Steps, Buffer Channel, IReadOnlyList<Buffer> Output);
