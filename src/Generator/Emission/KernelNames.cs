using MeraGen.Generator.Planning.Kernels;

namespace MeraGen.Generator.Emission;

/// <summary>What a kernel's parameters and values are called, in any language.</summary>
internal static class KernelNames
{
    public const string Llr = "llr";

    public static string[] OfParameters(Kernel kernel)
    {
        string[] roles = [.. kernel.Parameters.Select(parameter => Role(parameter, kernel.Writes(parameter)))];
        return [.. roles.Select((role, index) => Count(role, roles.Length) == 1 ? role : role + Count(role, index))];

        int Count(string role, int among) => roles.Take(among).Count(other => other == role);
    }

    /// <summary>For each instruction, what its value is: an LLR, a bit or a cost.</summary>
    public static string[] OfValues(Kernel kernel)
    {
        string[] nouns = new string[kernel.Instructions.Count];
        for (int index = 0; index < nouns.Length; index++)
        {
            nouns[index] = NounFor(kernel.Instructions[index], nouns);
        }

        return nouns;
    }

    /// <summary>The instructions that are stored or used twice. Any other can be written into its user.</summary>
    public static HashSet<int> NeedingNames(Kernel kernel) =>
        [
            .. kernel.Stores.SelectMany(store => new[] { store.Value, store.OddValue }),
            .. from operand in kernel.Instructions.SelectMany(instruction => instruction.Operands)
            group operand by operand into uses
            where uses.Count() > 1
            select uses.Key,
        ];

    private static string Role(Access parameter, bool isOutput) =>
        parameter.Layout switch
        {
            Layout.Llrs => isOutput ? "result" : "llrs",
            Layout.Table => "table",
            Layout.ChildTable => "children",
            Layout.Costs => "costs",
            _ => isOutput ? "result" : "bits",
        };

    private static string NounFor(Instruction instruction, string[] earlier) =>
        instruction.Operation switch
        {
            Operation.Load when instruction.Access.Layout == Layout.Llrs => Llr,
            Operation.Load when instruction.Access.Layout == Layout.Bits => "bit",
            Operation.LlrOfParity or Operation.LlrOfBoth => Llr,
            Operation.Zero or Operation.Beats or Operation.Decide or Operation.Parity or Operation.IsNegative => "bit",
            Operation.Pick => earlier[instruction.B],
            _ => "cost",
        };
}
