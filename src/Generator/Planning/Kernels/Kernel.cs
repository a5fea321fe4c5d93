namespace MeraGen.Generator.Planning.Kernels;

internal enum Operation
{
    Zero,
    Load,
    CostOfZero,
    CostOfOne,
    Both,
    BothOutputs,
    Either,
    Beats,
    Decide,
    Parity,
    Pick,
    LlrOfParity,
    LlrOfBoth,
    IsNegative,
}

internal enum Layout
{
    Llrs,
    Bits,
    Costs,

    /// <summary>Bits for the level below, written as one vector for the even children and one for the odd.</summary>
    ChildBits,
    Table,
    ChildTable,
}

/// <summary>
/// A vector in a buffer. A row for a deeper level, and the children's table, have one <paramref name="Part"/> for each
/// descendant.
/// </summary>
internal readonly record struct Access(int Parameter, Layout Layout, int Part = 0, int Entry = 0, int Entries = 1);

/// <summary>An operation on earlier instructions, by number.</summary>
internal readonly record struct Instruction(
    Operation Operation,
    int A = -1,
    int B = -1,
    int C = -1,
    Access Access = default
)
{
    public IEnumerable<int> Operands => new[] { A, B, C }.Where(operand => operand >= 0);
}

/// <summary>A result. <paramref name="OddValue"/> is only for <see cref="Layout.ChildBits"/>.</summary>
internal readonly record struct Store(Access Access, int Value, int OddValue = -1);

/// <summary>Straight-line vector code that a step runs for each of its sub-circuits.</summary>
internal sealed record Kernel(KernelKind Kind, Values<Instruction> Instructions, Values<Store> Stores, bool Normalized)
{
    /// <summary>One access for each parameter: the outputs, then the inputs.</summary>
    public IEnumerable<Access> Parameters
    {
        get
        {
            IEnumerable<Access> accesses = Stores.Select(store => store.Access).Concat(Loads);
            return accesses.GroupBy(access => access.Parameter, (_, same) => same.First());
        }
    }

    /// <summary>The arithmetic operations for one sub-circuit, without normalizing.</summary>
    public int Operations => Instructions.Count(instruction => instruction.Operation > Operation.Load);

    /// <summary>The vectors that are loaded or stored for one sub-circuit.</summary>
    public int Transfers => Loads.Count() + Stores.Sum(store => store.OddValue < 0 ? 1 : 2);

    private IEnumerable<Access> Loads =>
        Instructions.Where(instruction => instruction.Operation == Operation.Load).Select(load => load.Access);

    public bool Writes(Access parameter) => Stores.Any(store => store.Access.Parameter == parameter.Parameter);
}
