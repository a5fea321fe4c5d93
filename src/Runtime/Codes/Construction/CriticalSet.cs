namespace MeraGen;

/// <summary>
/// Chooses the critical set: the least reliable positions, at which a pruned list forks. They are judged on the worst
/// erasure channel that the rate allows, whatever the frozen set was designed for. That assumes a channel without
/// memory, which the runtime checks for each frame.
/// </summary>
internal static class CriticalSet
{
    /// <summary>The erasure probabilities of the positions without a fork add up to no more than this.</summary>
    private const double SpareRisk = 1e-3;

    public static HashSet<int> Of(CodeDefinition code, CancellationToken cancellation)
    {
        double atCapacity = 1 - (double)code.K / code.N;
        Reliability reliability = new(
            new ErasurePolarization(code.Family),
            code.N,
            code.Punctured,
            atCapacity,
            cancellation
        );
        HashSet<int> forks = [];
        double risk = 0;
        foreach (int position in reliability.Order.Where(position => !code.IsFrozen(code.Punctured + position)))
        {
            risk += reliability.FailureProbability(position);
            if (risk > SpareRisk)
            {
                forks.Add(code.Punctured + position);
            }
        }

        // Only a fork brings the paths' costs up to date, and they are final once the last frozen position is behind
        // them.
        forks.Add(code.PayloadWires.Last(wire => wire == 0 || code.IsFrozen(wire - 1)));
        return forks;
    }
}
