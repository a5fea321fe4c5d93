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
        (this.writer, this.kernel) = (writer, kernel);
        parameters = [.. kernel.Parameters];
        string[] roles =
        [
            .. parameters.Select(parameter =>
                Role(parameter, isOutput: kernel.Stores.Any(store => store.Access.Parameter == parameter.Parameter))
            ),
        ];
        names =
        [
            .. roles.Select(
                (role, index) =>
                    roles.Count(other => other == role) == 1
                        ? role
                        : role + roles.Take(index).Count(other => other == role)
            ),
        ];
        values = new string[kernel.Instructions.Count];
    }

    public static void Emit(SourceWriter writer, string name, Kernel kernel) =>
        new KernelEmitter(writer, kernel).Emit(name);

    private static string Role(Access parameter, bool isOutput) =>
        parameter.Layout switch
        {
            Layout.Llrs => isOutput ? "result" : "llrs",
            Layout.Table => "table",
            Layout.ChildTable => "children",
            Layout.Costs => "costs",
            _ => isOutput ? "result" : "bits",
        };

    private static string Purpose(KernelKind kind) =>
        kind switch
        {
            KernelKind.Update => "The costs of each sub-circuit's next inputs",
            KernelKind.Decide => "The cheapest values of the next inputs",
            KernelKind.Trace => "The children's inputs that give the decided ones at the least cost",
            KernelKind.ChildSums => "The next input of both children",
            KernelKind.Add => "A sum of decided bits",
            _ => "The cost of each path with a 0 and with a 1",
        };

    private static string Times(int factor, string value) =>
        factor switch
        {
            0 => "",
            1 => $" + {value}",
            _ => $" + {factor} * {value}",
        };

    private void Emit(string name)
    {
        writer.Comment($"{Purpose(kernel.Kind)}: {kernel.Operations} operations.");
        writer.Compiled(ProgramEmitter.Hot);
        using (
            writer.Open(
                $"public static void {name}(long w, int count, {string.Join(", ", names.Select(parameter => "int " + parameter + "Slot"))})"
            )
        )
        using (writer.Open("unchecked"))
        {
            writer.Line("TL o = default;");
            Access[] children = [.. parameters.Where(parameter => parameter.Layout == Layout.ChildTable)];
            writer.Line(
                "long slot = o.Slot, row = o.Row(count), stride = o.Stride"
                    + string.Concat(
                        children.Select(table =>
                            $", childStride = o.ChildStride, odd = o.OddChildren(row, {table.Entries})"
                        )
                    )
                    + ";"
            );
            writer.Line(
                "long "
                    + string.Join(", ", names.Select(parameter => $"{parameter} = w + {parameter}Slot * slot"))
                    + ";"
            );
            writer.Line("long i = 0;");
            using (writer.Open("do"))
            {
                EmitValues();
                EmitStores();
                foreach (
                    Access table in parameters.Where(parameter => parameter.Layout is Layout.Table or Layout.ChildTable)
                )
                {
                    writer.Line($"{names[table.Parameter]} += {table.Entries} * stride;");
                }
            }

            writer.Line("while (row != stride && (i += stride) < row);");
        }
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
        for (int index = 0, named = 0; index < values.Length; index++)
        {
            Instruction instruction = kernel.Instructions[index];
            values[index] = instruction.Operation switch
            {
                Operation.Zero => "default",
                Operation.Load => $"o.Load({Address(instruction.Access)})",
                Operation.Decide => $"o.Decide(w, {values[instruction.A]}, {values[instruction.B]})",
                _ =>
                    $"o.{instruction.Operation}({string.Join(", ", instruction.Operands.Select(operand => values[operand]))})",
            };
            if (uses[index] > 1 || results.Contains(index))
            {
                writer.Line($"TV v{named} = {values[index]};");
                values[index] = "v" + named++;
            }
        }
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

    private static string Total(string[] entries) =>
        entries.Length == 1
            ? entries[0]
            : $"o.Either({Total([.. entries.Take(entries.Length / 2)])}, {Total([.. entries.Skip(entries.Length / 2)])})";

    private string Address(Access access) =>
        names[access.Parameter]
        + access.Layout switch
        {
            Layout.Table => Times(access.Entry, "stride"),
            Layout.ChildTable => Times(access.Part, "odd") + Times(access.Entry, "childStride"),
            _ => " + i" + Times(access.Part, "row"),
        };
}
