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

    private KernelEmitter(SourceWriter writer, Kernel kernel)
    {
        this.writer = writer;
        this.kernel = kernel;
        parameters = [.. kernel.Parameters];
        names = KernelNames.OfParameters(kernel);
        values = new string[kernel.Instructions.Count];
    }

    public static void Emit(SourceWriter writer, KernelDescription description, Kernel kernel) =>
        new KernelEmitter(writer, kernel).Emit(description);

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

    private void EmitValues()
    {
        string[] nouns = KernelNames.OfValues(kernel);
        HashSet<int> needingNames = KernelNames.NeedingNames(kernel);
        int named = 0;
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = Expression(kernel.Instructions[index]);
            if (needingNames.Contains(index))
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
