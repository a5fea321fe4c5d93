namespace MeraGen.Generator.Planning.Kernels;

internal enum KernelKind
{
    /// <summary>Stores the table of each sub-circuit.</summary>
    Update,

    /// <summary>Stores the cheapest entry of the table as bits.</summary>
    Decide,

    /// <summary>Given a decided window, stores the children's windows that reach its cost.</summary>
    Trace,

    /// <summary>Stores the partial sums that are the next input of both children.</summary>
    ChildSums,

    /// <summary>Stores a sum of bits.</summary>
    Add,

    /// <summary>Stores the costs of a 0 and of a 1, for a list.</summary>
    Score,
}

internal enum TableForm
{
    /// <summary>
    /// A cost for each value of the window, with an offset that is taken off when the metric needs it.
    /// </summary>
    Costs,

    /// <summary>Whole costs, which can be compared between the paths of a list.</summary>
    PathCosts,

    /// <summary>For windows of one input under max-log, only the difference of the two costs: an LLR.</summary>
    Llr,
}

/// <summary>
/// A sum of bit rows: bit p of <paramref name="Parameters"/> stands for the kernel's parameter p. The empty sum is 0.
/// </summary>
internal readonly record struct BitSum(int Parameters);

/// <summary>
/// An input of a child: the sum of some of the parent's open inputs, as a mask, and a partial sum of its decided ones.
/// </summary>
internal readonly record struct ChildInput(int Open, BitSum PartialSum);

/// <summary>Where a kernel gets the costs of a window of <paramref name="Width"/> inputs.</summary>
internal abstract record TableSource(int Width);

internal sealed record ChannelTable(int Parameter) : TableSource(1);

/// <summary>A table that an earlier step stored, perhaps for a wider window.</summary>
internal sealed record StoredTable(int Width, int Parameter, int StoredWidth) : TableSource(Width);

/// <summary>
/// A table that follows from the children's. Of the <paramref name="Open"/> inputs, those past the window are merged
/// away.
/// </summary>
internal sealed record DerivedTable(
    int Width,
    int Open,
    TableSource Children,
    Values<ChildInput> Even,
    Values<ChildInput> Odd
) : TableSource(Width);

/// <summary>
/// All that decides a kernel's code. Its inputs are parameters 0 to <paramref name="Inputs"/> − 1, and its outputs
/// follow. Only the outputs in the mask <paramref name="Live"/> are computed.
/// </summary>
internal sealed record KernelSpec(
    KernelKind Kind,
    int Inputs,
    TableSource? Table,
    Values<BitSum> Sums,
    TableForm Form = TableForm.Costs,
    int Live = -1
);
