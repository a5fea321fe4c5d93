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
/// cuts. It also finds the frozen positions that are worth guessing past, if it is told their risks.
/// </summary>
internal sealed class BlockSplitter
{
    /// <summary>
    /// The cost of any step, in sub-circuits. It weighs a single frame, where narrow steps cost as much as wide ones.
    /// </summary>
    private const int StepOverhead = 6;

    // Measured. A trace does less arithmetic than an update, but its results must also be summed back towards the root.
    private const int UpdateCost = 5;
    private const int TraceCost = 6;

    private const double LeastSaving = 0.15;

    /// <summary>The stake on a frozen wire that no block may take in.</summary>
    private const long Never = int.MaxValue;

    private readonly CodeDefinition code;
    private readonly Levels levels;
    private readonly ISet<int> forks;
    private readonly int[] nextUnfrozen;
    private readonly int[] runEnd;
    private readonly long[] stakeBefore;
    private readonly long[] costFrom;
    private readonly Block[] choices;

    private BlockSplitter(CodeDefinition code, Levels levels, ISet<int> forks, Func<int, long> stakeAt)
    {
        (this.code, this.levels, this.forks) = (code, levels, forks);
        nextUnfrozen = new int[code.End + 1];
        runEnd = new int[code.End];
        stakeBefore = new long[code.End + 1];
        costFrom = new long[code.End + 1];
        choices = new Block[code.End];
        for (int wire = code.Punctured; wire < code.End; wire++)
        {
            stakeBefore[wire + 1] = stakeBefore[wire] + (code.IsFrozen(wire) ? stakeAt(wire) : 0);
        }

        nextUnfrozen[code.End] = code.End;
        for (int start = code.End - 1; start >= 0; start--)
        {
            nextUnfrozen[start] = code.IsFrozen(start) ? nextUnfrozen[start + 1] : start;
            if (forks.Contains(start))
            {
                // What a fork costs does not depend on the cuts before it.
                costFrom[start] = costFrom[nextUnfrozen[start + 1]];
                choices[start] = Block.At(start, forks: true);
            }
            else if (!code.IsFrozen(start))
            {
                runEnd[start] = code.IsFrozen(start + 1) || forks.Contains(start + 1) ? start + 1 : runEnd[start + 1];
                ChooseBlock(start);
            }
        }
    }

    private long Total => costFrom[code.PayloadWires[0]];

    /// <summary>No join saves more than this, which bounds the search.</summary>
    private long MostStake => 8L * code.Size;

    public static List<Block> OnePerPosition(IEnumerable<int> positions) =>
        [.. positions.Select(position => Block.At(position, forks: false))];

    /// <summary>Each of a list's <paramref name="forks"/> is a block of its own, and ends the run before it.</summary>
    public static List<Block> Cheapest(CodeDefinition code, Levels levels, ISet<int> forks) =>
        new BlockSplitter(code, levels, forks, stakeAt: _ => Never).Blocks();

    /// <summary>
    /// Blocks that may also take in frozen wires, each at a <paramref name="risk"/> of having to decode the frame again.
    /// Null if they save too little to be worth a decoder of their own.
    /// </summary>
    public static List<Block>? Guessing(CodeDefinition code, Levels levels, Func<int, double> risk)
    {
        HashSet<int> none = [];
        long usual = new BlockSplitter(code, levels, none, stakeAt: _ => Never).Total;
        BlockSplitter guessing = new(code, levels, none, wire => (long)(risk(wire) * usual));
        return guessing.Total < (1 - LeastSaving) * usual ? guessing.Blocks() : null;
    }

    private List<Block> Blocks()
    {
        List<Block> blocks = [];
        for (int start = code.PayloadWires[0]; start < code.End; start = nextUnfrozen[choices[start].End])
        {
            blocks.Add(choices[start]);
        }

        return blocks;
    }

    /// <summary>Tries the run from a start alone, and then joined with more and more of the runs after it.</summary>
    private void ChooseBlock(int start)
    {
        costFrom[start] = long.MaxValue;
        long stake = 0;
        for (int run = start; ; )
        {
            int end = runEnd[run];
            ChooseCut(start, run, end, stake);
            run = nextUnfrozen[end];
            if (run == code.End || forks.Contains(run))
            {
                return;
            }

            stake += stakeBefore[run] - stakeBefore[end];
            if (stake > MostStake)
            {
                return;
            }
        }
    }

    /// <summary>Each level further down that the trace goes decides a longer part of the last run.</summary>
    private void ChooseCut(int start, int lastRun, int lastEnd, long stake)
    {
        Window top = levels.FirstIndependent(new(0, start, Math.Min(levels.Circuit.Window, lastEnd - start)));
        long tracing = stake;
        for (Window window = top; ; window = levels.Below(window))
        {
            int end = Math.Min(lastEnd, levels.RootInputs(window));
            if (end > lastRun)
            {
                int next = nextUnfrozen[end];
                long rest = next == code.End ? 0 : UpdateCost * NewTables(levels, start, next) + costFrom[next];
                if (tracing + rest < costFrom[start])
                {
                    costFrom[start] = tracing + rest;
                    choices[start] = new(start, end, top, window.Depth);
                }
            }

            if (end == lastEnd)
            {
                return;
            }

            tracing += TraceCost * Cost(window.Depth);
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
