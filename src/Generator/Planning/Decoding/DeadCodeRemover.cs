using MeraGen.Generator.Planning.Kernels;

namespace MeraGen.Generator.Planning.Decoding;

/// <summary>
/// Drops the steps and outputs that nothing reads, and gives each remaining step the kernel for what is left of it.
/// </summary>
internal static class DeadCodeRemover
{
    public static Schedule Run(Schedule schedule, KernelLibrary kernels)
    {
        HashSet<Buffer> live = [.. schedule.Output];
        List<Step> kept = [];
        foreach (Step step in Enumerable.Reverse(schedule.Steps))
        {
            if (step.Spec is { } spec)
            {
                int outputs = step.Outputs.Select((output, index) => live.Contains(output) ? 1 << index : 0).Sum();
                if (outputs == 0)
                {
                    continue;
                }

                (step.Kernel, int[] used) = kernels.Get(spec with { Live = outputs });
                IReadOnlyList<Buffer> allOutputs = step.Outputs;
                IReadOnlyList<Place> allInputs = step.Inputs;
                step.Outputs =
                [
                    .. used.Where(parameter => parameter >= spec.Inputs)
                        .Select(parameter => allOutputs[parameter - spec.Inputs]),
                ];
                step.Inputs =
                [
                    .. used.Where(parameter => parameter < spec.Inputs).Select(parameter => allInputs[parameter]),
                ];
            }

            live.UnionWith(step.Inputs.Select(input => input.Buffer));
            kept.Add(step);
        }

        kept.Reverse();
        return schedule with { Steps = kept };
    }
}
