using MeraGen.Generator.Planning.Kernels;

namespace MeraGen.Generator.Planning.Decoding;

/// <summary>
/// Lets a decision on one input also compute the partial sums that it completes. Such steps are a few instructions
/// each, so a single frame mostly waits for their results to pass through memory. Larger kernels gain too little for
/// the extra variants to compile.
/// </summary>
internal static class DecisionMerger
{
    public static Schedule Run(Schedule schedule)
    {
        List<Step> steps = [];
        int decision = -1;
        foreach (Step step in schedule.Steps)
        {
            if (decision >= 0 && Completes(steps[decision], step))
            {
                steps[decision] = Merge(steps[decision], step);
                decision = -1;
                continue;
            }

            decision = step.Spec is { Kind: KernelKind.Decide, Table.Width: 1 } ? steps.Count : decision;
            steps.Add(step);
        }

        return schedule with
        {
            Steps = steps,
        };
    }

    private static bool Completes(Step decision, Step step) =>
        step.Spec?.Kind == KernelKind.ChildSums
        && step.Depth == decision.Depth
        && step.Time == decision.Time
        && step.Inputs.All(input => input.Buffer == decision.Outputs[0] || input.Buffer.Time < decision.Time);

    /// <summary>In the merged kernel's sums, the parameter of the first output stands for the decision.</summary>
    private static Step Merge(Step decision, Step childSums)
    {
        Place bit = new(decision.Outputs[0]);
        List<Place> parameters = [.. decision.Inputs.Union(childSums.Inputs.Where(input => input != bit)), bit];
        Values<BitSum> sums = new(childSums.Spec!.Sums.Select(Renumber));
        parameters.Remove(bit);
        return new(
            StepKind.Kernel,
            decision.Depth,
            decision.Time,
            parameters,
            [.. decision.Outputs, .. childSums.Outputs]
        )
        {
            Spec = decision.Spec! with { Inputs = parameters.Count, Sums = sums },
            Phase = decision.Phase,
            Decides = decision.Decides,
        };

        BitSum Renumber(BitSum sum)
        {
            IEnumerable<Place> terms = childSums.Inputs.Where((_, index) => (sum.Parameters >> index & 1) != 0);
            return new(terms.Sum(term => 1 << parameters.IndexOf(term)));
        }
    }
}
