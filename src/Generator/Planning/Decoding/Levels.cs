namespace MeraGen.Generator.Planning.Decoding;

/// <summary>The window of inputs whose costs a level's table holds.</summary>
internal readonly record struct Window(int Depth, int Phase, int Width);

/// <summary>
/// The levels of a circuit, from the root at depth 0 to the channel. The level at depth d has 2^d sub-circuits, all at
/// one phase.
/// </summary>
internal sealed class Levels(Circuit circuit, int size)
{
    public Circuit Circuit => circuit;

    public int ChannelDepth { get; } = Circuit.Layers(size);

    public int SizeAt(int depth) => size >> depth;

    public int PhaseAt(int depth, int position) =>
        depth == 0 ? position : circuit.ChildPhase(PhaseAt(depth - 1, position));

    /// <summary>The narrowest window of the children that a window follows from.</summary>
    public Window Below(Window window)
    {
        int phase = circuit.ChildPhase(window.Phase);
        int width = 1;
        while (circuit.ParentInputs(SizeAt(window.Depth), phase + width) < window.Phase + window.Width)
        {
            width++;
        }

        return new(window.Depth + 1, phase, width);
    }

    /// <summary>
    /// The first level that partial sums do not tie together: above it, each sub-circuit's best case is that of its
    /// two children.
    /// </summary>
    public Window FirstIndependent(Window window) =>
        window.Depth < ChannelDepth && window.Phase == 2 * circuit.ChildPhase(window.Phase)
            ? FirstIndependent(Below(window))
            : window;

    /// <summary>The inputs of the root that are known once a window and all inputs before it are.</summary>
    public int RootInputs(Window window)
    {
        int inputs = window.Phase + window.Width;
        for (int depth = window.Depth - 1; depth >= 0; depth--)
        {
            inputs = circuit.ParentInputs(SizeAt(depth), inputs);
        }

        return inputs;
    }

    /// <summary>The last input of the root that input <paramref name="index"/> of a level depends on.</summary>
    public int LastRootInput(int depth, int index) =>
        Math.Min(size - 1, (index << depth) + (circuit.IsMera ? 2 : 1) * ((1 << depth) - 1));
}
