using MeraGen.Generator.Planning.Kernels;

namespace MeraGen.Generator.Planning.Decoding;

/// <summary>
/// Workspace that one step writes and others read: for each of the 2^depth sub-circuits of a level, a table or a single
/// value. It is measured in slots, and a slot holds one value for each frame or path.
/// </summary>
internal sealed class Buffer(int depth, int entries, int time)
{
    public int Depth => depth;

    public int Entries => entries;

    /// <summary>The block of decisions after whose start it can be written.</summary>
    public int Time => time;

    public int Slots => entries << depth;

    public int Offset { get; set; }
}

/// <summary>A buffer, from some slot on.</summary>
internal readonly record struct Place(Buffer Buffer, int Slot = 0);

internal enum StepKind
{
    Kernel,
    Fork,
    Settle,
    Follow,
    Rebase,
}

/// <summary>One call in the unrolled decoder.</summary>
internal sealed class Step(
    StepKind kind,
    int depth,
    int time,
    IReadOnlyList<Place> inputs,
    IReadOnlyList<Buffer> outputs
)
{
    public StepKind Kind => kind;

    public int Depth => depth;

    public int Time => time;

    public IReadOnlyList<Place> Inputs { get; set; } = inputs;

    public IReadOnlyList<Buffer> Outputs { get; set; } = outputs;

    public KernelSpec? Spec { get; set; }

    /// <summary>For a kernel on tables, the phase of its sub-circuits.</summary>
    public int Phase { get; init; }

    /// <summary>
    /// Once dead code is gone: the kernel, whose parameters are <see cref="Outputs"/> and then <see cref="Inputs"/>.
    /// </summary>
    public Kernel? Kernel { get; set; }

    /// <summary>For <see cref="StepKind.Follow"/>.</summary>
    public int ForksAgo { get; init; }

    /// <summary>The positions that the step decides.</summary>
    public (int First, int Last)? Decides { get; set; }
}

/// <summary>
/// Numbers the places that a step reads, in order of first use, so that steps of the same shape share a kernel.
/// </summary>
internal sealed class StepInputs
{
    private readonly List<Place> places = [];

    public IReadOnlyList<Place> Places => places;

    public int Time => places.Count == 0 ? 0 : places.Max(place => place.Buffer.Time);

    public int Parameter(Place place)
    {
        if (!places.Contains(place))
        {
            places.Add(place);
        }

        return places.IndexOf(place);
    }

    public BitSum Sum(Row row) => new(row.Terms.Sum(term => 1 << Parameter(term)));
}

/// <summary>
/// One input of every sub-circuit of a level, as a sum of stored bits. It is only added up where it is used.
/// </summary>
internal readonly struct Row(Place[] terms)
{
    public static Row Zero => new([]);

    public IReadOnlyList<Place> Terms => terms;

    public static Row Of(Buffer buffer) => new([new(buffer)]);

    public static Row operator ^(Row a, Row b)
    {
        // Most rows are zero, and need no new array.
        if (a.Terms.Count == 0)
        {
            return b;
        }

        return b.Terms.Count == 0 ? a : new([.. a.Terms.Except(b.Terms), .. b.Terms.Except(a.Terms)]);
    }

    /// <summary>
    /// The part of the row for the odd children of the level at <paramref name="parentDepth"/>. The even children's
    /// comes first.
    /// </summary>
    public Row OddHalf(int parentDepth) =>
        new([.. terms.Select(term => term with { Slot = term.Slot + (1 << parentDepth) })]);
}
