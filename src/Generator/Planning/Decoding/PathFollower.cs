namespace MeraGen.Generator.Planning.Decoding;

/// <summary>In a list decoder, brings each buffer to the current lanes of the paths just before it is read.</summary>
internal static class PathFollower
{
    public static Schedule Run(Schedule schedule)
    {
        Dictionary<Buffer, int> currentAt = [];
        List<Step> steps = [];
        int forks = 0;
        foreach (Step step in schedule.Steps)
        {
            foreach (Place input in step.Inputs)
            {
                Follow(input.Buffer, step.Time);
            }

            steps.Add(step);
            forks += step.Kind == StepKind.Fork ? 1 : 0;
            foreach (Buffer output in step.Outputs)
            {
                currentAt[output] = forks;
            }
        }

        Follow(schedule.Output.Single(), steps[steps.Count - 1].Time);
        return schedule with { Steps = steps };

        // The channel is the same for every path, and was never an output.
        void Follow(Buffer buffer, int time)
        {
            if (currentAt.TryGetValue(buffer, out int written) && written < forks)
            {
                steps.Add(new(StepKind.Follow, buffer.Depth, time, [new(buffer)], []) { ForksAgo = forks - written });
                currentAt[buffer] = forks;
            }
        }
    }
}
