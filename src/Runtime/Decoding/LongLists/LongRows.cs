using System.Runtime.CompilerServices;

namespace MeraGen.Decoding.LongLists;

/// <summary>Where a long list has what does not fit the header. A row has a cost of any type for each path.</summary>
internal unsafe struct LongRows(long memory, int paths)
{
    /// <summary>The costs of the paths, and of those that the latest fork dropped.</summary>
    public readonly long Costs = memory;
    public readonly long DroppedCosts = memory + paths * sizeof(double);

    /// <summary>In a pruned list, the whole costs of a 0 and of a 1.</summary>
    public readonly long Zeros = memory + 2 * paths * sizeof(double);
    public readonly long Ones = memory + 3 * paths * sizeof(double);

    public MovePlan Plan = new(memory + 4 * paths * sizeof(double), paths);

    [MethodImpl(Jit.Inline)]
    public static LongRows* Of(long workspace) => (LongRows*)(workspace - WorkspaceLayout.HeaderBytes);
}
