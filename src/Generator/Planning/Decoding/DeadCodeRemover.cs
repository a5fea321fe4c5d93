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

                step.Spec = spec with { Live = outputs };
                (step.Kernel, int[] used) = kernels.Get(step.Spec);
                KeepOnly(step, used, spec.Inputs);
            }

            live.UnionWith(step.Inputs.Select(input => input.Buffer));
            kept.Add(step);
        }

        kept.Reverse();
        return schedule with { Steps = kept };
    }

    /// <summary>The spec numbers its <paramref name="inputs"/> first, and then its outputs.</summary>
    private static void KeepOnly(Step step, int[] parameters, int inputs)
    {
        step.Outputs = [.. from number in parameters where number >= inputs select step.Outputs[number - inputs]];
        step.Inputs = [.. from number in parameters where number < inputs select step.Inputs[number]];
    }
}
