namespace MeraGen.Generator.Planning.Decoding;

/// <summary>
/// A decoder's partial sums: the values of the sub-circuits' inputs, once the decisions that they depend on are made.
/// Each is computed on demand, so none is computed that no table needs or that the frozen set makes zero.
/// </summary>
internal sealed class PartialSums(Levels levels, StepList steps)
{
    private const int LongestSum = 3;

    private readonly List<(Block Block, Dictionary<(int Depth, int Index), Row> Best)> decided = [];
    private readonly List<int> starts = [];
    private readonly Dictionary<(int Depth, int Index), Row> known = [];

    /// <summary>Notes the windows of the best continuation at the start of a block, from its top level down.</summary>
    public void Decide(Block block, IEnumerable<(Window Window, IReadOnlyList<Buffer> Bits)> windows)
    {
        Dictionary<(int, int), Row> best = [];
        foreach ((Window window, IReadOnlyList<Buffer> bits) in windows)
        {
            for (int i = 0; i < bits.Count; i++)
            {
                best[(window.Depth, window.Phase + i)] = Row.Of(bits[i]);
            }
        }

        decided.Add((block, best));
        starts.Add(block.Start);
    }

    /// <summary>
    /// The input as zero or a single stored row. Table kernels take only those, or there would be many more of them to
    /// compile.
    /// </summary>
    public Row Stored(int depth, int index) => known[(depth, index)] = AtMost(1, depth, Get(depth, index));

    /// <summary>Every input of a level, each in a buffer of its own.</summary>
    public Buffer[] WholeLevel(int depth)
    {
        HashSet<Buffer> taken = [];
        Buffer[] buffers = new Buffer[levels.SizeAt(depth)];
        for (int index = 0; index < buffers.Length; index++)
        {
            Row row = Get(depth, index);
            bool isWholeBuffer = row.Terms.Count == 1 && row.Terms[0].Buffer.Depth == depth;
            bool needsCopy = !isWholeBuffer || !taken.Add(row.Terms[0].Buffer);
            buffers[index] = (needsCopy ? steps.AddBitKernel(depth, row) : row).Terms[0].Buffer;
        }

        return buffers;
    }

    private Row Get(int depth, int index)
    {
        if (!known.TryGetValue((depth, index), out Row row))
        {
            known[(depth, index)] = row = Compute(depth, index);
        }

        return row;
    }

    private Row Compute(int depth, int index)
    {
        int lastInput = levels.LastRootInput(depth, index);
        int found = starts.BinarySearch(lastInput);
        int number = found < 0 ? ~found - 1 : found;
        if (number < 0)
        {
            // It depends only on the frozen positions before the first block.
            return Row.Zero;
        }

        Block block = decided[number].Block;
        if (lastInput < block.End && depth <= block.TraceDepth)
        {
            return Best(number, depth, index);
        }

        return depth == 0 ? Row.Zero : FromParent(depth - 1, index);
    }

    private Row FromParent(int depth, int index)
    {
        Row even = Tapped(odd: false);
        Row odd = Tapped(odd: true);
        return even.Terms.Count + odd.Terms.Count == 0 ? Row.Zero : steps.AddBitKernel(depth, even, odd);

        Row Tapped(bool odd) =>
            levels
                .Circuit.Taps(levels.SizeAt(depth), index, odd)
                .Aggregate(Row.Zero, (sum, tap) => sum ^ Get(depth, tap));
    }

    /// <summary>
    /// An input of a block's best continuation. Past the traced window, it follows from the children's by undoing their
    /// taps.
    /// </summary>
    private Row Best(int number, int depth, int index)
    {
        (Block block, Dictionary<(int, int), Row> best) = decided[number];
        if (levels.LastRootInput(depth, index) < block.Start)
        {
            return Get(depth, index);
        }

        if (!best.TryGetValue((depth, index), out Row row))
        {
            Row children = Best(number, depth + 1, index / 2);
            row = children.OddHalf(depth);
            if (index % 2 == 0)
            {
                row ^= children;
            }
            else
            {
                IEnumerable<int> taps = levels.Circuit.Taps(levels.SizeAt(depth), index / 2, odd: true);
                foreach (int tap in taps.Where(tap => tap != index))
                {
                    row ^= Best(number, depth, tap);
                }
            }

            best[(depth, index)] = row = AtMost(LongestSum, depth, row);
        }

        return row;
    }

    private Row AtMost(int terms, int depth, Row row) => row.Terms.Count > terms ? steps.AddBitKernel(depth, row) : row;
}
