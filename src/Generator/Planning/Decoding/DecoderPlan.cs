using MeraGen.Generator.Planning.Kernels;

namespace MeraGen.Generator.Planning.Decoding;

/// <summary>
/// An unrolled decoder: its steps, with the slots that they use and the slot where they leave the wires as they are
/// after some layers.
/// </summary>
internal sealed record DecoderPlan(IReadOnlyList<Step> Steps, int Slots, int OutputSlot, int OutputLayers)
{
    private const int OutputDepth = 5;

    public IReadOnlyList<Routine> Routines { get; } = StretchSharer.Run(Steps);

    /// <summary>The arithmetic operations for one frame or path, without normalizing.</summary>
    public long Operations => Total(kernel => kernel.Operations);

    public static DecoderPlan ForSC(CodeDefinition code, KernelLibrary kernels, CancellationToken cancellation)
    {
        Levels levels = new(code.Circuit, code.Size);
        List<Block> blocks =
            code.Metric == DecodingMetric.MaxLog
                ? BlockSplitter.Cheapest(code, levels, forks: new HashSet<int>())
                : BlockSplitter.OnePerPosition(code.PayloadWires);
        return ForSC(code, blocks, kernels, cancellation);
    }

    /// <summary>A frozen wire within a block is decided like any other, and the caller must check it.</summary>
    public static DecoderPlan ForSC(
        CodeDefinition code,
        List<Block> blocks,
        KernelLibrary kernels,
        CancellationToken cancellation
    )
    {
        Levels levels = new(code.Circuit, code.Size);
        TableForm form =
            code.Metric == DecodingMetric.MaxLog && code.Circuit.Window == 1 ? TableForm.Llr : TableForm.Costs;

        // The message follows from the wires at any level. The deepest levels' last inputs, which no table needs, are
        // then never summed.
        int outputDepth = code.Systematic ? levels.ChannelDepth : Math.Min(levels.ChannelDepth, OutputDepth);
        Schedule schedule = StepBuilder.Build(code, levels, blocks, form, outputDepth, cancellation);
        schedule = DecisionMerger.Run(schedule);
        schedule = DeadCodeRemover.Run(schedule, kernels);
        return Finish(schedule);
    }

    public static DecoderPlan ForFullList(CodeDefinition code, KernelLibrary kernels, CancellationToken cancellation)
    {
        Schedule schedule = ListSchedule(code, [.. code.PayloadWires], kernels, cancellation);
        return Finish(CostRebaser.ForSixteenBits(schedule, new(code.Circuit, code.Size)));
    }

    public static DecoderPlan ForPrunedList(CodeDefinition code, KernelLibrary kernels, CancellationToken cancellation)
    {
        Schedule schedule = ListSchedule(code, CriticalSet.Of(code, cancellation), kernels, cancellation);
        return Finish(CostRebaser.ForBytes(schedule));
    }

    /// <summary>Adds up a figure of the kernels over every sub-circuit that they run on.</summary>
    public long Total(Func<Kernel, int> figure) =>
        Steps
            .Where(step => step.Kernel is not null)
            .GroupBy(step => step.Kernel!, SameKernel.Instance)
            .Sum(group => figure(group.Key) * group.Sum(step => 1L << step.Depth));

    /// <summary>
    /// A list that forks at the given wires. At the other unfrozen ones, each path takes its best bits under max-log.
    /// </summary>
    private static Schedule ListSchedule(
        CodeDefinition code,
        HashSet<int> forks,
        KernelLibrary kernels,
        CancellationToken cancellation
    )
    {
        Levels levels = new(code.Circuit, code.Size);
        List<Block> blocks = BlockSplitter.Cheapest(code, levels, forks);

        // A root table holds the whole cost of a path, so frozen positions need none, unless the code ends in one.
        if (code.IsFrozen(code.End - 1))
        {
            blocks.Add(Block.At(code.End - 1, forks: true));
        }

        Schedule schedule = StepBuilder.Build(
            code,
            levels,
            blocks,
            TableForm.PathCosts,
            levels.ChannelDepth,
            cancellation
        );
        return PathFollower.Run(DeadCodeRemover.Run(schedule, kernels));
    }

    private static DecoderPlan Finish(Schedule schedule) =>
        new(schedule.Steps, SlotAllocator.Run(schedule), schedule.Output[0].Offset, schedule.Output[0].Depth);
}
