using MeraGen.Generator.Planning.Kernels;

namespace MeraGen.Generator.Planning.Decoding;

/// <summary>
/// Keeps the costs of a list within their integers, by rebasing the tables of some levels as they are written.
/// </summary>
internal static class CostRebaser
{
    public static Schedule ForSixteenBits(Schedule schedule, Levels levels) =>
        Run(schedule, depth => CostRange.RebasesShorts(depth, levels.SizeAt(depth)));

    public static Schedule ForBytes(Schedule schedule) => Run(schedule, CostRange.RebasesBytes);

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
