using MeraGen.Generator.Planning.Decoding;
using MeraGen.Generator.Planning.Kernels;

namespace MeraGen.Generator.Emission;

/// <summary>
/// A name and a sentence that say what a kernel does, for whoever reads the generated code. They are taken from the
/// first step that calls it.
/// </summary>
internal sealed record KernelDescription(string Name, string Purpose)
{
    public static KernelDescription Of(Step step)
    {
        KernelSpec spec = step.Spec!;
        Kernel kernel = step.Kernel!;
        int bitInputs = kernel.Parameters.Count(access => access.Layout == Layout.Bits && !kernel.Writes(access));
        KernelDescription result = spec.Table is { } table
            ? OfTableKernel(spec, table, step.Phase, bitInputs)
            : OfSum(spec.Kind, bitInputs);
        return result with { Purpose = $"{result.Purpose}, in {Counted(kernel.Operations, "operation")}." };
    }

    private static KernelDescription OfSum(KernelKind kind, int terms) =>
        kind == KernelKind.Add
            ? new($"SumOf{terms}", $"Stores the XOR of {Counted(terms, "bit")}")
            : new($"ChildSumsOf{terms}", $"Stores both children's next partial sum, from {Counted(terms, "bit")}");

    private static KernelDescription OfTableKernel(KernelSpec spec, TableSource table, int phase, int bitInputs)
    {
        (string verb, string action) = ActionOf(spec, table.Width);
        (string source, string origin) = SourceOf(table);
        (string parity, string when) = phase switch
        {
            0 => ("First", "the first phase"),
            _ when phase % 2 == 0 => ("Even", "an even phase"),
            _ => ("Odd", "an odd phase"),
        };
        string sums = bitInputs == 0 ? "" : $" and {Counted(bitInputs, "known bit")}";
        return new($"{verb}{parity}From{source}", $"{action} at {when}, from {origin}{sums}");
    }

    private static (string Verb, string Action) ActionOf(KernelSpec spec, int width)
    {
        string inputs = width == 1 ? "the next input" : $"the next {width} inputs";
        return spec.Kind switch
        {
            KernelKind.Update when spec.Form == TableForm.Llr => ("UpdateLlr", "Stores the next input's LLR"),
            KernelKind.Update => ($"Update{width}", $"Stores the costs of {inputs}"),
            KernelKind.Decide when spec.Sums.Count > 0 => ("DecideAndSum", "Decides an input and passes it down"),
            KernelKind.Decide => ($"Decide{width}", $"Decides {inputs}"),
            KernelKind.Trace => ("Trace", "Finds the children's cheapest inputs for the decided ones"),
            _ => ("Score", "Stores each path's metric for a 0 and for a 1"),
        };
    }

    /// <summary>Where the costs come from, past any levels that the kernel computes and does not store.</summary>
    private static (string Name, string Phrase) SourceOf(TableSource table)
    {
        int levels = 0;
        while (table is DerivedTable derived)
        {
            table = derived.Children;
            levels++;
        }

        if (table is ChannelTable)
        {
            return ("Channel", "the channel's LLRs");
        }

        return levels == 1
            ? ("Children", "the children's tables")
            : ("Descendants", $"the tables {levels} levels down");
    }

    private static string Counted(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
