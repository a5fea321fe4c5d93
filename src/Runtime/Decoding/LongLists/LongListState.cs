using System.Runtime.CompilerServices;
using MeraGen.Decoding.Scl;

namespace MeraGen.Decoding.LongLists;

/// <summary>
/// What a long list keeps between its steps. It lies in the workspace's header, and its rows behind the slots. A slot
/// holds the paths of one frame.
/// </summary>
internal unsafe struct LongListState
{
    /// <summary>A row has a cost of any type for each path.</summary>
    private const int Rows = 4;

    public MoveHistory<ushort> History;
    public MovePlan Plan;

    /// <summary>Null if the paths that are dropped do not matter.</summary>
    public DroppedPaths* Dropped;

    /// <summary>The rows of the paths' costs, and of those that the latest fork dropped.</summary>
    public long Costs;
    public long DroppedCosts;

    /// <summary>In a list of bytes: the rows of the whole costs of a 0 and a 1, and the sums of the levels.</summary>
    public long Zeros;
    public long Ones;
    public long Sums;
    public int Levels;

    /// <summary>How many paths differ so far. The others are copies.</summary>
    public int Distinct;

    [MethodImpl(Jit.Inline)]
    public static LongListState* Of(long workspace) => (LongListState*)(workspace - WorkspaceLayout.HeaderBytes);

    /// <summary>Starts with a single path. The memory from <paramref name="free"/> on is not the program's.</summary>
    [MethodImpl(Jit.Hot)]
    public void Start(long free, int sumsBytes, int size, int paths, DroppedPaths* dropped)
    {
        long row = paths * sizeof(double);
        long rows = free + sumsBytes;
        this = new()
        {
            Sums = free,
            Costs = rows,
            DroppedCosts = rows + row,
            Zeros = rows + 2 * row,
            Ones = rows + 3 * row,
            Plan = new(rows + Rows * row, paths),
            History = new(rows + paths * WorkspaceLayout.LongListBytes, size),
            Dropped = dropped,
            Distinct = 1,
        };
    }
}
