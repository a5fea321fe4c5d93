using MeraGen.Generator.Planning.Kernels;

namespace MeraGen.Generator.Planning.Decoding;

/// <summary>What a kernel for any frozen set does. The runtime has a step of each name.</summary>
internal enum Duty
{
    Update,
    UpdatePaths,
    Score,
    DecideInput,
    DecideWindow,
    DecideNode,
    Trace,
}

/// <summary>
/// Derives the kernels of one sub-circuit and phase that serve every frozen set: their tables have the whole window,
/// and no partial sum is known to be zero. A buffer's offset is its number among <see cref="KernelShapes"/>' arguments.
/// </summary>
internal sealed class KernelFamily(Circuit circuit, int size, int phase) : TableDeriver(new(circuit, size))
{
    private static readonly Circuit[] Circuits =
    [
        new(CodeFamily.Polar),
        new(CodeFamily.Mera),
        new(CodeFamily.Mera, BoundaryMode.Periodic),
    ];

    private readonly Dictionary<int, Buffer> arguments = [];

    /// <summary>A step for each shape that has the duty.</summary>
    public static IEnumerable<(int Shape, Step Step)> Of(Duty duty, KernelLibrary kernels) =>
        from circuit in Circuits
        from layers in Enumerable.Range(1, Circuit.Layers(KernelShapes.GeneralSize))
        let size = 1 << layers
        where Has(duty, circuit, size)
        from phase in Enumerable.Range(0, size)
        let shape = KernelShapes.FirstOf(circuit) + KernelShapes.Of(circuit, size, phase)
        group new KernelFamily(circuit, size, phase) by shape into same
        select (same.Key, same.First().StepFor(duty, kernels));

    protected override Row Known(int depth, int index)
    {
        int first = 2 * Levels.PhaseAt(depth + 1, phase);
        int place = index < first ? KernelShapes.Wrapped : index - first;
        return Row.Of(Argument(KernelShapes.Known + depth * KernelShapes.KnownOfLevel + place, depth));
    }

    protected override StoredTable? Stored(Window window, StepInputs inputs) =>
        size <= KernelShapes.LargestFromChannel(circuit)
            ? null
            : new(
                window.Width,
                inputs.Parameter(new(Argument(KernelShapes.Source, window.Depth))),
                Whole(window.Depth).Width
            );

    private static bool Has(Duty duty, Circuit circuit, int size) =>
        duty switch
        {
            Duty.Update or Duty.UpdatePaths => size >= KernelShapes.LargestFromChannel(circuit),
            Duty.DecideWindow or Duty.Trace => circuit.IsMera && size == KernelShapes.GeneralSize,
            Duty.DecideNode => !circuit.IsMera,
            _ => true,
        };

    private Step StepFor(Duty duty, KernelLibrary kernels)
    {
        StepInputs inputs = new();
        Window window = duty is Duty.Score or Duty.DecideInput ? new(0, phase, 1) : Whole(0);
        Buffer[] decided =
        [
            .. Enumerable.Range(KernelShapes.Decided, window.Width).Select(number => Argument(number, 0)),
        ];
        TableSource table = duty == Duty.Trace ? Derive(window, Whole(1), inputs, decided) : Compute(window, inputs);
        KernelKind kind = duty switch
        {
            Duty.Update or Duty.UpdatePaths => KernelKind.Update,
            Duty.Score => KernelKind.Score,
            Duty.Trace => KernelKind.Trace,
            _ => KernelKind.Decide,
        };
        StepList steps = new(duty == Duty.UpdatePaths ? TableForm.PathCosts : TableForm.Costs);
        Step step = steps.AddTableKernel(kind, window, 0, inputs, table);
        Channel.Offset = KernelShapes.Source;
        for (int output = 0; output < step.Outputs.Count; output++)
        {
            step.Outputs[output].Offset = KernelShapes.Outputs + output;
        }

        return DeadCodeRemover.Run(new([step], Channel, step.Outputs), kernels).Steps.Single();
    }

    private Window Whole(int depth)
    {
        int at = Levels.PhaseAt(depth, phase);
        return new(depth, at, Math.Min(circuit.Window, Levels.SizeAt(depth) - at));
    }

    private Buffer Argument(int number, int depth) =>
        arguments.TryGetValue(number, out Buffer? known)
            ? known
            : arguments[number] = new(depth, 1, 0) { Offset = number };
}
