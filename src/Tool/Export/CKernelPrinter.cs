extern alias generator;

using System.Text;
using generator::MeraGen.Generator.Emission;
using generator::MeraGen.Generator.Planning.Kernels;

namespace MeraGen.Tool.Export;

/// <summary>Prints a kernel as a C loop over its sub-circuits, with the arithmetic of 16-bit or 32-bit lanes.</summary>
internal sealed class CKernelPrinter
{
    /// <summary>A longer expression gets a name, which keeps lines readable.</summary>
    private const int LongestOperand = 40;

    private readonly StringBuilder text = new();
    private readonly Kernel kernel;
    private readonly Access[] parameters;
    private readonly string[] names;
    private readonly string[] values;
    private readonly bool[] needsParentheses;

    private CKernelPrinter(Kernel kernel)
    {
        this.kernel = kernel;
        parameters = [.. kernel.Parameters];
        names = KernelNames.OfParameters(kernel);
        values = new string[kernel.Instructions.Count];
        needsParentheses = new bool[values.Length];
    }

    public static string Print(Kernel kernel, string name, string purpose) =>
        new CKernelPrinter(kernel).Print(name, purpose);

    private static bool IsTable(Access access) => access.Layout is Layout.Table or Layout.ChildTable;

    private static string Times(int factor, string value) => factor == 1 ? value : $"{factor} * {value}";

    private string Print(string name, string purpose)
    {
        string[] declared = ["slot_t *w", "unsigned count", .. names.Select(parameter => $"unsigned {parameter}_at")];
        IEnumerable<string> lines = declared.Chunk(5).Select(line => "\n    " + string.Join(", ", line));
        Line(0, $"/* {purpose} */");
        Line(0, $"static void {name}({string.Join(",", lines)})");
        Line(0, "{");
        Array.ForEach(parameters, DeclarePointer);
        Line(0, "");
        Line(1, "for (unsigned i = 0; i < count; i++) {");
        PrintValues();
        PrintStores();
        foreach (Access table in parameters.Where(IsTable))
        {
            Line(2, $"{NameOf(table)} += {table.Entries};");
        }

        Line(1, "}");
        Line(1, "KEEP_STORES();");
        return text.Append('}').ToString();
    }

    private void Line(int indent, string line) => text.Append(' ', 4 * indent).Append(line).Append('\n');

    private string NameOf(Access access) => names[access.Parameter];

    private void DeclarePointer(Access parameter)
    {
        string constant = kernel.Writes(parameter) ? "" : "const ";
        (string type, string slots) =
            parameter.Layout == Layout.Llrs ? ("llr_slot_t", "(llr_slot_t *)w") : ("slot_t", "w");
        Line(1, $"{constant}{type} *{NameOf(parameter)} = {slots} + {NameOf(parameter)}_at;");
    }

    private void PrintValues()
    {
        string[] nouns = KernelNames.OfValues(kernel);
        HashSet<int> needingNames = KernelNames.NeedingNames(kernel);
        int named = 0;
        for (int index = 0; index < values.Length; index++)
        {
            (values[index], needsParentheses[index]) = Expression(kernel.Instructions[index]);
            if (needingNames.Contains(index) || values[index].Length > LongestOperand)
            {
                string name = nouns[index] + named++;
                Line(2, $"{(nouns[index] == KernelNames.Llr ? "llr_t" : "value_t")} {name} = {values[index]};");
                (values[index], needsParentheses[index]) = (name, false);
            }
        }
    }

    private (string Text, bool NeedsParentheses) Expression(Instruction instruction)
    {
        string[] operands =
        [
            .. instruction.Operands.Select(index => needsParentheses[index] ? $"({values[index]})" : values[index]),
        ];
        string arguments = string.Join(", ", instruction.Operands.Select(index => values[index]));
        return instruction.Operation switch
        {
            Operation.Zero => ("0", false),
            Operation.Load => (Element(instruction.Access), false),
            Operation.BothOutputs => ($"{operands[0]} + {operands[1]}", true),
            Operation.Parity => ($"{operands[0]} ^ {operands[1]}", true),
            Operation.Beats => ($"{operands[0]} < {operands[1]}", true),
            Operation.Decide => ($"{operands[0]} > {operands[1]}", true),
            Operation.IsNegative => ($"{operands[0]} < 0", true),
            Operation.Pick => ($"{operands[0]} ? {operands[1]} : {operands[2]}", true),
            _ => ($"{CName.InSnakeCase(instruction.Operation.ToString())}({arguments})", false),
        };
    }

    /// <summary>Stores come last, since a table may take the place of those that it is made from.</summary>
    private void PrintStores()
    {
        foreach (Store store in kernel.Stores.OrderBy(store => (store.Access.Parameter, store.Access.Entry)))
        {
            string type = store.Access.Layout == Layout.Llrs ? "llr_slot_t" : "slot_t";
            Line(2, $"{Element(store.Access)} = ({type}){values[store.Value]};");
            if (store.OddValue >= 0)
            {
                Line(2, $"{Element(store.Access with { Part = 1 })} = ({type}){values[store.OddValue]};");
            }
        }

        if (kernel.Normalized)
        {
            Line(2, $"normalize({NameOf(parameters[0])}, {parameters[0].Entries}, count);");
        }
    }

    /// <summary>A table's pointer moves along with the sub-circuit. Each descendant has a part of its own.</summary>
    private string Element(Access access)
    {
        string within = IsTable(access) ? $"{access.Entry}" : "i";
        string part = access.Part == 0 ? "" : $"{Times(access.Part * access.Entries, "count")} + ";
        return $"{NameOf(access)}[{part}{within}]";
    }
}
