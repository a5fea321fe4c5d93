using MeraGen.Generator.Planning.Kernels;

namespace MeraGen.Generator.Planning.Decoding;

/// <summary>
/// Keeps the costs of a list within their integers, by rebasing the tables of some levels as they are written.
/// </summary>
internal static class CostRebaser
{
    private const int FirstDepth = 2;

    /// <summary>
    /// The best path contradicts at most about half of the outputs, each at up to 128, so 1024 of them fit. Rebasing
    /// starts at half that size to leave room for the other paths. What is left grows with the root of the size, so
    /// every second level is enough.
    /// </summary>
    public static Schedule ForSixteenBits(Schedule schedule, Levels levels) =>
        Run(schedule, depth => depth >= FirstDepth && levels.SizeAt(depth) is 512 or 2048 or 8192);

    /// <summary>Every third level, as in a batch of SC.</summary>
    public static Schedule ForBytes(Schedule schedule) => Run(schedule, depth => depth % 3 == FirstDepth);

    private static Schedule Run(Schedule schedule, Func<int, bool> isRebased)
    {
        List<Step> steps = [];
        foreach (Step step in schedule.Steps)
        {
            steps.Add(step);
            if (step.Kernel?.Kind == KernelKind.Update && isRebased(step.Depth))
            {
                steps.Add(new(StepKind.Rebase, step.Depth, step.Time, [new(step.Outputs[0])], []));
            }
        }

        return schedule with
        {
            Steps = steps,
        };
    }
}
