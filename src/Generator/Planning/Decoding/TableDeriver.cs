using MeraGen.Generator.Planning.Kernels;

namespace MeraGen.Generator.Planning.Decoding;

/// <summary>Says how a table follows from the levels below it, through the circuit's taps.</summary>
internal abstract class TableDeriver(Levels levels)
{
    protected Levels Levels => levels;

    protected Buffer Channel { get; } = new(levels.ChannelDepth, 1, 0);

    /// <summary>The partial sum that is an input of a level.</summary>
    protected abstract Row Known(int depth, int index);

    /// <summary>The table that holds a window, or null if its reader must compute it.</summary>
    protected abstract StoredTable? Stored(Window window, StepInputs inputs);

    protected TableSource Compute(Window window, StepInputs inputs) =>
        window.Depth == levels.ChannelDepth
            ? new ChannelTable(inputs.Parameter(new(Channel)))
            : Derive(window, levels.Below(window), inputs, decided: []);

    /// <summary>
    /// The table of a window or, if its inputs are <paramref name="decided"/>, of the open inputs after it.
    /// </summary>
    protected DerivedTable Derive(Window window, Window child, StepInputs inputs, IReadOnlyList<Buffer> decided)
    {
        TableSource children = (TableSource?)Stored(child, inputs) ?? Compute(child, inputs);
        int firstOpen = window.Phase + decided.Count;

        // The input at the end only ever appears added to the one before it, so it can be taken as 0.
        int end = 2 * (child.Phase + child.Width);
        return new(
            decided.Count == 0 ? window.Width : end - firstOpen,
            end - firstOpen,
            children,
            Inputs(odd: false),
            Inputs(odd: true)
        );

        Values<ChildInput> Inputs(bool odd) =>
            new(Enumerable.Range(child.Phase, child.Width).Select(index => Input(index, odd)));

        ChildInput Input(int index, bool odd)
        {
            int open = 0;
            Row known = Row.Zero;
            foreach (int tap in levels.Circuit.Taps(levels.SizeAt(window.Depth), index, odd))
            {
                if (tap < window.Phase)
                {
                    known ^= Known(window.Depth, tap);
                }
                else if (tap < firstOpen)
                {
                    known ^= Row.Of(decided[tap - window.Phase]);
                }
                else if (tap < end)
                {
                    open |= 1 << (tap - firstOpen);
                }
            }

            return new(open, inputs.Sum(known));
        }
    }
}
