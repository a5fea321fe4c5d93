using MeraGen.Generator.Planning.Kernels;

namespace MeraGen.Generator.Planning.Decoding;

/// <summary>
/// Chooses which tables are stored, and how wide. Any other is recomputed by the kernel that reads it.
/// </summary>
internal static class TableChooser
{
    /// <summary>
    /// A kernel for LLRs takes in up to this many levels below its own, where nothing else reads them.
    /// </summary>
    private const int MostFused = 2;

    /// <summary>For each depth and phase whose table is stored, the widest window that a reader needs.</summary>
    public static Dictionary<(int Depth, int Phase), Window> Run(Levels levels, List<Block> blocks, TableForm form)
    {
        int largestRecomputed = LargestRecomputed(levels.Circuit, form);
        Dictionary<(int, int), Window> stored = [];
        List<(Window Window, int Fused)> computed = [];
        for (int depth = 0; levels.SizeAt(depth + 1) > largestRecomputed; depth++)
        {
            computed.AddRange(blocks.Where(block => block.Top.Depth == depth).Select(block => (block.Top, 0)));
            HashSet<int> traced =
            [
                .. blocks
                    .Where(block => block.Top.Depth <= depth && depth < block.TraceDepth)
                    .Select(block => levels.PhaseAt(depth + 1, block.Start)),
            ];
            ILookup<int, (Window Window, int Fused)> needs = computed
                .Select(reader => (Window: levels.Below(reader.Window), reader.Fused + 1))
                .ToLookup(need => need.Window.Phase);
            computed = [];
            foreach (IGrouping<int, (Window Window, int Fused)> readers in needs)
            {
                (Window window, int fused) = readers.OrderBy(need => need.Window.Width).Last();
                bool hasOneReader = readers.Count() == 1 && !traced.Contains(window.Phase);
                bool fuses = form == TableForm.Llr && hasOneReader && fused <= MostFused;
                if (!fuses)
                {
                    stored[(window.Depth, window.Phase)] = window;
                    fused = 0;
                }

                computed.Add((window, fused));
            }
        }

        return stored;
    }

    /// <summary>Sub-circuits up to this size cost less to recompute from the channel than to store.</summary>
    private static int LargestRecomputed(Circuit circuit, TableForm form) =>
        form switch
        {
            TableForm.Llr => 1,
            _ when circuit.IsMera => 4,
            _ => 2,
        };
}
