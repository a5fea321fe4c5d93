using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;

namespace MeraGen.Decoding.AnyCode;

/// <summary>
/// Decodes by walking the frozen set, where generated code has its steps written out. It calls the same kinds of
/// kernel, fork and mover, and plans nothing ahead, so a new code costs next to no time or memory.
/// </summary>
internal unsafe struct Walk<TPaths, TLanes>
    where TPaths : struct, IPathList
    where TLanes : struct, ILevelLanes
{
    private readonly long workspace;
    private readonly Circuit circuit;
    private readonly int firstShape;
    private readonly int largestFromChannel;
    private readonly Level* levels;
    private LevelStack<TPaths, TLanes> stack;

    private Walk(long workspace, Circuit circuit, Level* levels)
    {
        this.workspace = workspace;
        this.circuit = circuit;
        this.levels = levels;
        firstShape = KernelShapes.FirstOf(circuit);
        largestFromChannel = KernelShapes.LargestFromChannel(circuit);
        stack = new(workspace, circuit, levels);
    }

    private static bool HasList
    {
        [MethodImpl(Jit.Inline)]
        get => LevelStack<TPaths, TLanes>.HasList;
    }

    /// <summary>Decodes the channel values at slot 0, and leaves a bit for each wire there.</summary>
    [MethodImpl(Jit.Loop)]
    public static void Run(long workspace, RuntimeCode code)
    {
        Level* levels = stackalloc Level[code.Levels.Length];
        code.Levels.CopyTo(new Span<Level>(levels, code.Levels.Length));
        Walk<TPaths, TLanes> walk = new(workspace, code.Circuit, levels);
        walk.DecideAll(code);
    }

    [MethodImpl(Jit.Loop)]
    private void DecideAll(RuntimeCode code)
    {
        WireSet forks = default(TPaths).IsPruned ? code.Critical : code.Unfrozen;
        WireSet runEnds = HasList ? code.FrozenOrCritical : code.Frozen;
        for (int start = code.Unfrozen.Next(0); start < code.Size; start = code.Unfrozen.Next(levels->Phase))
        {
            stack.AdvanceTo(start);
            if (HasList && forks.Contains(start))
            {
                Fork();
            }
            else
            {
                // Only under max-log does the best continuation stay the best.
                DecideRun(code.Metric == DecodingMetric.MaxLog ? runEnds.Next(start) : start + 1);
            }
        }

        // A root table holds the whole cost of a path, so frozen positions need none, unless the code ends in one.
        int last = code.Punctured + code.N - 1;
        if (HasList && code.Frozen.Contains(last))
        {
            stack.AdvanceTo(last);
            default(TPaths).Settle(workspace, Score());
        }

        stack.AdvanceTo(Math.Max(levels->Phase, code.Size - 1));
        stack.AdvanceTo(code.Size);
    }

    [MethodImpl(Jit.Inline)]
    private void Fork()
    {
        int costs = Score();
        stack.Age++;
        default(TPaths).Fork(workspace, costs, costs + 1, stack.Write(levels, levels->Phase++));
    }

    /// <summary>Returns the slot of each path's cost with a 0, which that with a 1 follows.</summary>
    [MethodImpl(Jit.Loop)]
    private readonly int Score()
    {
        Slots slots;
        int shape = Prepare(0, slots.At);
        slots.At[KernelShapes.Outputs] = levels->Table;
        slots.At[KernelShapes.Outputs + 1] = levels->Table + 1;
        default(TLanes).RunAtRoot<Score>(workspace, shape, slots.At);
        return levels->Table;
    }

    /// <summary>Decides the first inputs of a run, or all of them.</summary>
    [MethodImpl(Jit.Loop)]
    private void DecideRun(int runEnd)
    {
        int start = levels->Phase;
        if (runEnd - start > 1 && levels->Size > largestFromChannel)
        {
            if (circuit.IsMera)
            {
                DecideByTrace(runEnd);
            }
            else
            {
                DecideNode(runEnd);
            }

            return;
        }

        Slots slots;
        int shape = Prepare(0, slots.At);
        slots.At[KernelShapes.Outputs] = stack.Write(levels, levels->Phase++);
        default(TLanes).RunAtRoot<DecideInput>(workspace, shape, slots.At);
    }

    /// <summary>An aligned part of a polar run is one input of each sub-circuit of a level, which are decided at once.</summary>
    [MethodImpl(Jit.Inline)]
    private void DecideNode(int runEnd)
    {
        int start = levels->Phase;
        int depth = 0;
        while (levels[depth].Size > largestFromChannel && (start >> depth & 1) == 0 && start + (2 << depth) <= runEnd)
        {
            depth++;
        }

        Slots slots;
        int shape = Prepare(depth, slots.At);
        slots.At[KernelShapes.Outputs] = stack.Write(levels + depth, levels[depth].Phase);
        default(TLanes).Run<DecideNode>(workspace, depth, shape, slots.At);
        stack.AdvanceByTrace(start + (1 << depth), depth);
    }

    /// <summary>Decides the root's window, and finds the children's windows that reach its cost, level by level.</summary>
    [MethodImpl(Jit.Inline)]
    private void DecideByTrace(int runEnd)
    {
        (int end, int depth) = ChooseTrace(runEnd);
        Slots slots;
        int shape = Prepare(0, slots.At);
        WriteWindow(levels, slots.At);
        default(TLanes).RunAtRoot<DecideWindow>(workspace, shape, slots.At);
        for (int above = 0; above < depth; above++)
        {
            for (int input = 0; input < 3; input++)
            {
                slots.At[KernelShapes.Decided + input] = slots.At[KernelShapes.Outputs + input];
            }

            shape = Gather(above, slots.At);
            WriteWindow(levels + above + 1, slots.At);
            default(TLanes).Run<Trace>(workspace, above, shape, slots.At);
        }

        stack.AdvanceByTrace(end, depth);
    }

    /// <summary>
    /// A deeper trace decides more of the run. But a run that just crosses the border of a large sub-circuit is cheaper
    /// cut in two, so no trace goes to a level that is much wider than the run is long.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private readonly (int End, int Depth) ChooseTrace(int runEnd)
    {
        int length = runEnd - levels->Phase;
        (int End, int Depth) best = (levels->Phase + Math.Min(length, 3), 0);
        for (
            int depth = 1;
            best.End < runEnd && levels[depth].Size >= largestFromChannel && 1 << depth <= 2 * length;
            depth++
        )
        {
            int inputs = levels[depth].Phase + 3;
            int end = inputs >= levels[depth].Size ? runEnd : Math.Min(runEnd, (inputs - 1 << depth) + 1);
            best = end > best.End ? (end, depth) : best;
        }

        return best;
    }

    [MethodImpl(Jit.Inline)]
    private readonly void WriteWindow(Level* level, int* slots)
    {
        for (int input = 0; input < 3 && level->Phase + input < level->Size; input++)
        {
            slots[KernelShapes.Outputs + input] = stack.Write(level, level->Phase + input);
        }
    }

    /// <summary>Updates the tables below a level that have changed, and then does as <see cref="Gather"/>.</summary>
    [MethodImpl(Jit.Loop)]
    private readonly int Prepare(int top, int* slots)
    {
        int depth = top;
        while (levels[depth].Size > largestFromChannel && levels[depth + 1].TablePhase != levels[depth + 1].Phase)
        {
            depth++;
        }

        for (; ; depth--)
        {
            int shape = Gather(depth, slots);
            if (depth == top)
            {
                return shape;
            }

            Level* level = levels + depth;
            slots[KernelShapes.Outputs] = level->Table;
            (level->TablePhase, level->TableAge) = (level->Phase, stack.Age);
            if (!HasList)
            {
                default(TLanes).Run<Update>(workspace, depth, shape, slots);
                continue;
            }

            default(TLanes).Run<UpdatePaths>(workspace, depth, shape, slots);
            if (default(TPaths).IsPruned ? CostRange.RebasesBytes(depth) : CostRange.RebasesShorts(depth, level->Size))
            {
                default(TPaths).Rebase(workspace, level->Table, level->Count, stack.EntriesOf(level));
            }
        }
    }

    /// <summary>Notes the slots that a kernel of a level reads, and returns its shape.</summary>
    [MethodImpl(Jit.Inline)]
    private readonly int Gather(int depth, int* slots)
    {
        Level* level = levels + depth;
        bool readsChannel = level->Size <= largestFromChannel;
        slots[KernelShapes.Source] = readsChannel ? 0 : stack.ReadTable(level + 1);
        int* known = slots + KernelShapes.Known;
        Level* spanned = level;
        do
        {
            int first = 2 * spanned[1].Phase;
            for (int index = first; index < spanned->Phase; index++)
            {
                known[index - first] = stack.Read(spanned, index);
            }

            if (circuit.Wraps && first > 0 && spanned->Phase >= spanned->Size - KernelShapes.LastPhases)
            {
                known[KernelShapes.Wrapped] = stack.Read(spanned, 0);
            }

            known += KernelShapes.KnownOfLevel;
        } while (readsChannel && (++spanned)->Size > 1);
        return firstShape + KernelShapes.Of(circuit, level->Size, level->Phase);
    }
}
