namespace MeraGen.Generator.Planning.Kernels;

/// <summary>
/// Orders the expressions that the results need, and drops the rest. Results that share work go together, to spare
/// registers.
/// </summary>
internal static class KernelScheduler
{
    /// <summary>Those of the nodes in <paramref name="first"/> that are needed come before all others.</summary>
    public static Kernel Schedule(KernelSpec spec, ExpressionGraph graph, List<Store> results, IEnumerable<int> first)
    {
        List<Instruction> instructions = [];
        Dictionary<int, int> numbers = new() { [-1] = -1 };
        List<Store> stores = [];
        HashSet<int> needed = [];
        results.ForEach(result => _ = Missing(result.Value, needed) + Missing(result.OddValue, needed));
        Dictionary<Instruction, int> picks = needed
            .Where(node => graph[node].Operation == Operation.Pick)
            .ToDictionary(node => graph[node]);
        foreach (int node in first.Where(needed.Contains))
        {
            Emit(node);
        }

        while (results.Count > 0)
        {
            Store next = results.OrderBy(result => Missing(result.Value, [])).First();
            results.Remove(next);
            stores.Add(new(next.Access, Emit(next.Value), Emit(next.OddValue)));
        }

        return new(
            spec.Kind,
            new(instructions),
            new(stores),
            spec is { Kind: KernelKind.Update, Form: TableForm.Costs }
        );

        int Missing(int node, HashSet<int> seen) =>
            numbers.ContainsKey(node) || !seen.Add(node)
                ? 0
                : 1 + graph[node].Operands.Sum(operand => Missing(operand, seen));

        int Emit(int node)
        {
            if (!numbers.TryGetValue(node, out int number))
            {
                Instruction instruction = graph[node];
                instructions.Add(
                    instruction with
                    {
                        A = Emit(instruction.A),
                        B = Emit(instruction.B),
                        C = Emit(instruction.C),
                    }
                );
                numbers[node] = number = instructions.Count - 1;

                // The other half of a conditional swap goes along, since it ends the lives of both operands.
                if (picks.TryGetValue(instruction with { B = instruction.C, C = instruction.B }, out int twin))
                {
                    Emit(twin);
                }
            }

            return number;
        }
    }
}
