namespace MeraGen.Generator.Planning.Decoding;

/// <summary>
/// Message positions that are decided together: the cheapest entry of the table at <paramref name="Top"/>, traced down
/// to the level at <paramref name="TraceDepth"/>. Or one position at which a list <paramref name="Forks"/>.
/// </summary>
internal sealed record Block(int Start, int End, Window Top, int TraceDepth, bool Forks = false)
{
    public static Block At(int position, bool forks) => new(position, position + 1, new(0, position, 1), 0, forks);
}

/// <summary>
/// Chooses where the decoder needs tables. Frozen positions need none. Under max-log the best continuation stays the
/// best until the next frozen position, so a run of message positions needs them only at its start. But a run that just
/// crosses the border of a large sub-circuit needs a deep trace, and is cheaper cut in two; a shortest path finds the
/// cuts.
/// </summary>
internal static class BlockSplitter
{
    /// <summary>
    /// The cost of any step, in sub-circuits. It weighs a single frame, where narrow steps cost as much as wide ones.
    /// </summary>
    private const int StepOverhead = 6;

    // Measured. A trace does less arithmetic than an update, but its results must also be summed back towards the root.
    private const int UpdateCost = 5;
    private const int TraceCost = 6;

    public static List<Block> OnePerPosition(IEnumerable<int> positions) =>
        [.. positions.Select(position => Block.At(position, forks: false))];

    /// <summary>Each of a list's <paramref name="forks"/> is a block of its own, and ends the run before it.</summary>
    public static List<Block> Cheapest(CodeDefinition code, Levels levels, ISet<int> forks)
    {
        long[] costFrom = new long[code.End + 1];
        (Block Block, int Next)[] choices = new (Block, int)[code.End];
        int runEnd = 0;
        int nextRun = code.End;
        int nextUnfrozen = code.End;
        for (int start = code.End - 1; start >= 0; start--)
        {
            nextUnfrozen = code.IsFrozen(start + 1) ? nextUnfrozen : start + 1;
            if (code.IsFrozen(start))
            {
                continue;
            }

            if (forks.Contains(start))
            {
                // What a fork costs does not depend on the cuts before it.
                costFrom[start] = costFrom[nextUnfrozen];
                choices[start] = (Block.At(start, forks: true), nextUnfrozen);
                continue;
            }

            if (code.IsFrozen(start + 1) || forks.Contains(start + 1))
            {
                (runEnd, nextRun) = (start + 1, nextUnfrozen);
            }

            ChooseCut(start);
        }

        List<Block> blocks = [];
        for (int start = code.PayloadWires[0]; start < code.End; start = choices[start].Next)
        {
            blocks.Add(choices[start].Block);
        }

        return blocks;

        // Each level further down that the trace goes decides a longer part of the run.
        void ChooseCut(int start)
        {
            Window top = levels.FirstIndependent(new(0, start, Math.Min(levels.Circuit.Window, runEnd - start)));
            costFrom[start] = long.MaxValue;
            long tracing = 0;
            for (Window window = top; ; window = levels.Below(window))
            {
                int end = Math.Min(runEnd, levels.RootInputs(window));
                int next = end == runEnd ? nextRun : end;
                long rest = next == code.End ? 0 : UpdateCost * NewTables(levels, start, next) + costFrom[next];
                if (tracing + rest < costFrom[start])
                {
                    costFrom[start] = tracing + rest;
                    choices[start] = (new(start, end, top, window.Depth), next);
                }

                if (end == runEnd)
                {
                    return;
                }

                tracing += TraceCost * Cost(window.Depth);
            }
        }
    }

    private static long Cost(int depth) => StepOverhead + (1L << depth);

    private static long NewTables(Levels levels, int start, int next)
    {
        int top = levels.FirstIndependent(new(0, next, 1)).Depth;
        long cost = 0;
        for (int depth = 0; start != next; depth++)
        {
            cost += depth < top ? 0 : Cost(depth);
            (start, next) = (levels.Circuit.ChildPhase(start), levels.Circuit.ChildPhase(next));
        }

        return cost;
    }
}
