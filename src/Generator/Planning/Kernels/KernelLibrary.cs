namespace MeraGen.Generator.Planning.Kernels;

/// <summary>Derives each kernel once. Specs that come to the same code get the same instance.</summary>
/// <param name="sparesRegisters">Whether to try several orders, for the JIT, which keeps the one that it is given.</param>
internal sealed class KernelLibrary(bool sparesRegisters)
{
    private readonly Dictionary<KernelSpec, (Kernel, int[])> bySpec = [];
    private readonly Dictionary<Kernel, Kernel> distinct = [];

    /// <summary>The kernel, and for each of its parameters the number that it has in the spec.</summary>
    public (Kernel Kernel, int[] Parameters) Get(KernelSpec spec)
    {
        if (!bySpec.TryGetValue(spec, out (Kernel, int[]) found))
        {
            bySpec[spec] = found = Derive(spec);
        }

        return found;
    }

    /// <summary>Numbers the parameters in the order of their use, so that equal code compares equal.</summary>
    private static Kernel Renumbered(Kernel kernel, int[] used)
    {
        return kernel with
        {
            Instructions = new(kernel.Instructions.Select(RenumberLoad)),
            Stores = new(kernel.Stores.Select(store => store with { Access = Renumber(store.Access) })),
        };

        Instruction RenumberLoad(Instruction step) =>
            step.Operation == Operation.Load ? step with { Access = Renumber(step.Access) } : step;

        Access Renumber(Access access) => access with { Parameter = Array.IndexOf(used, access.Parameter) };
    }

    private (Kernel, int[]) Derive(KernelSpec spec)
    {
        Kernel derived = KernelDeriver.Derive(spec, sparesRegisters);
        int[] used = [.. derived.Parameters.Select(access => access.Parameter)];
        Kernel kernel = Renumbered(derived, used);
        if (!distinct.TryGetValue(kernel, out Kernel? first))
        {
            distinct[kernel] = first = kernel;
        }

        return (first, used);
    }
}

/// <summary>Compares kernels of one library by instance, which is much faster than by their code.</summary>
internal sealed class SameKernel : IEqualityComparer<Kernel>
{
    public static SameKernel Instance { get; } = new();

    public bool Equals(Kernel? x, Kernel? y) => ReferenceEquals(x, y);

    public int GetHashCode(Kernel obj) => System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(obj);
}
