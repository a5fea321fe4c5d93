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
            : OfSum(kernel, bitInputs);
        if (spec.Kind == KernelKind.Decide && kernel.Stores[kernel.Stores.Count - 1] is { OddValue: >= 0 } sums)
        {
            result = result with { Purpose = $"{result.Purpose}; stores {ChildSums(kernel, sums)}" };
        }

        return result with
        {
            Purpose = $"{result.Purpose}, in {Counted(kernel.Operations, "operation")}.",
        };
    }

    private static KernelDescription OfSum(Kernel kernel, int terms)
    {
        Store store = kernel.Stores[0];
        return kernel.Kind == KernelKind.Add
            ? new($"SumOf{terms}", $"Stores {Sum(kernel, store.Value)}")
            : new($"ChildSumsOf{terms}", $"Stores {ChildSums(kernel, store)}");
    }

    private static string ChildSums(Kernel kernel, Store store) =>
        $"{Sum(kernel, store.Value)} as the even child's next partial sum, "
        + $"and {Sum(kernel, store.OddValue)} as the odd one's";

    /// <summary>A sum of bits as a formula, in the names of the kernel's parameters.</summary>
    private static string Sum(Kernel kernel, int value)
    {
        Instruction instruction = kernel.Instructions[value];
        return instruction.Operation switch
        {
            Operation.Zero => "0",
            Operation.Parity => $"{Sum(kernel, instruction.A)} ^ {Sum(kernel, instruction.B)}",
            Operation.Load => KernelNames.OfParameters(kernel)[
                kernel.Parameters.TakeWhile(other => other != instruction.Access).Count()
            ],
            _ => "the decision",
        };
    }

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
            KernelKind.Decide when spec.Sums.Count > 0 => ("DecideAndSum", "Decides an input"),
            KernelKind.Decide => ($"Decide{width}", $"Decides {inputs}"),
            KernelKind.Trace => ("Trace", $"Given {inputs}, finds the children's cheapest inputs {LiveInputs(spec)}"),
            _ => ("Score", "Stores each path's metric for a 0 and for a 1"),
        };
    }

    /// <summary>Which of the children's open inputs a later step reads, counted from their phase.</summary>
    private static string LiveInputs(KernelSpec spec) =>
        string.Join(
            ", ",
            Enumerable.Range(0, ((DerivedTable)spec.Table!).Even.Count).Where(j => (spec.Live >> j & 1) != 0)
        );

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
