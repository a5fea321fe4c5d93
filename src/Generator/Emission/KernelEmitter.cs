using MeraGen.Generator.Planning.Kernels;

namespace MeraGen.Generator.Emission;

/// <summary>Prints a kernel once, for lanes of any width and metric.</summary>
internal sealed class KernelEmitter
{
    private readonly SourceWriter writer;
    private readonly Kernel kernel;
    private readonly Access[] parameters;
    private readonly string[] names;
    private readonly string[] values;
    private readonly string[] nouns;

    private KernelEmitter(SourceWriter writer, Kernel kernel)
    {
        this.writer = writer;
        this.kernel = kernel;
        parameters = [.. kernel.Parameters];
        names = NumberRepeats([.. parameters.Select(parameter => Role(parameter, kernel.Writes(parameter)))]);
        values = new string[kernel.Instructions.Count];
        nouns = new string[values.Length];
    }

    public static void Emit(SourceWriter writer, KernelDescription description, Kernel kernel) =>
        new KernelEmitter(writer, kernel).Emit(description);

    private static string[] NumberRepeats(string[] roles)
    {
        return [.. roles.Select((role, index) => Count(role, roles.Length) == 1 ? role : role + Count(role, index))];

        int Count(string role, int among) => roles.Take(among).Count(other => other == role);
    }

    private static string Role(Access parameter, bool isOutput) =>
        parameter.Layout switch
        {
            Layout.Llrs => isOutput ? "result" : "llrs",
            Layout.Table => "table",
            Layout.ChildTable => "children",
            Layout.Costs => "costs",
            _ => isOutput ? "result" : "bits",
        };

    private static string Times(int factor, string value) =>
        factor switch
        {
            0 => "",
            1 => $" + {value}",
            _ => $" + {factor} * {value}",
        };

    private void Emit(KernelDescription description)
    {
        string slots = string.Join(", ", names.Select(name => $"int {name}Slot"));
        writer.Comment(description.Purpose);
        writer.Compiled(ProgramEmitter.Hot);
        using (writer.Open($"public static void {description.Name}(long w, int count, {slots})"))
        using (writer.Open("unchecked"))
        {
            EmitAddresses();
            writer.Line("long i = 0;");
            using (writer.Open("do"))
            {
                EmitValues();
                EmitStores();
                foreach (Access table in parameters.Where(access => access.Layout is Layout.Table or Layout.ChildTable))
                {
                    writer.Line($"{names[table.Parameter]} += {table.Entries} * stride;");
                }
            }

            writer.Line("while (row != stride && (i += stride) < row);");
        }
    }

    private void EmitAddresses()
    {
        writer.Line("TL o = default;");
        string childSizes = string.Concat(
            from table in parameters
            where table.Layout == Layout.ChildTable
            select $", childStride = o.ChildStride, odd = o.OddChildren(row, {table.Entries})"
        );
        writer.Line($"long slot = o.Slot, row = o.Row(count), stride = o.Stride{childSizes};");
        writer.Line($"long {string.Join(", ", names.Select(name => $"{name} = w + {name}Slot * slot"))};");
    }

    /// <summary>A value that is used once is written into its user.</summary>
    private void EmitValues()
    {
        int[] uses = new int[values.Length];
        foreach (int operand in kernel.Instructions.SelectMany(instruction => instruction.Operands))
        {
            uses[operand]++;
        }

        HashSet<int> results = [.. kernel.Stores.SelectMany(store => new[] { store.Value, store.OddValue })];
        int named = 0;
        for (int index = 0; index < values.Length; index++)
        {
            nouns[index] = NounFor(kernel.Instructions[index]);
            values[index] = Expression(kernel.Instructions[index]);
            if (uses[index] > 1 || results.Contains(index))
            {
                string name = nouns[index] + named++;
                writer.Line($"TV {name} = {values[index]};");
                values[index] = name;
            }
        }
    }

    private string Expression(Instruction instruction)
    {
        string operands = string.Join(", ", instruction.Operands.Select(operand => values[operand]));
        return instruction.Operation switch
        {
            Operation.Zero => "default",
            Operation.Load => $"o.Load({Address(instruction.Access)})",
            Operation.Decide => $"o.Decide(w, {operands})",
            _ => $"o.{instruction.Operation}({operands})",
        };
    }

    private string NounFor(Instruction instruction) =>
        instruction.Operation switch
        {
            Operation.Load when instruction.Access.Layout == Layout.Llrs => "llr",
            Operation.Load when instruction.Access.Layout == Layout.Bits => "bit",
            Operation.LlrOfParity or Operation.LlrOfBoth => "llr",
            Operation.Zero or Operation.Beats or Operation.Decide or Operation.Parity or Operation.IsNegative => "bit",
            Operation.Pick => nouns[instruction.B],
            _ => "cost",
        };

    private void EmitStores()
    {
        if (kernel.Normalized)
        {
            string[] entries = [.. kernel.Stores.Select(store => values[store.Value]).Distinct()];
            using (writer.Open("if (o.Normalizes(count))"))
            {
                writer.Line($"TV norm = o.Norm(w, {Total(entries)});");
                writer.Line(string.Join(" ", entries.Select(entry => $"{entry} = o.Normalize({entry}, norm);")));
            }
        }

        foreach (Store store in kernel.Stores)
        {
            writer.Line(
                store.OddValue < 0
                    ? $"o.Store({Address(store.Access)}, {values[store.Value]});"
                    : $"o.StorePair({Address(store.Access)}, row, {values[store.Value]}, {values[store.OddValue]});"
            );
        }
    }

    private static string Total(string[] entries)
    {
        int half = entries.Length / 2;
        return half == 0 ? entries[0] : $"o.Either({Total([.. entries.Take(half)])}, {Total([.. entries.Skip(half)])})";
    }

    private string Address(Access access) =>
        names[access.Parameter]
        + access.Layout switch
        {
            Layout.Table => Times(access.Entry, "stride"),
            Layout.ChildTable => Times(access.Part, "odd") + Times(access.Entry, "childStride"),
            _ => " + i" + Times(access.Part, "row"),
        };
}
