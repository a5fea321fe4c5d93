namespace MeraGen.Generator.Planning.Kernels;

/// <summary>Builds expressions, each only once, and folds away bits that are known to be zero.</summary>
internal sealed class ExpressionGraph
{
    public const int Zero = 0;

    private readonly List<Instruction> nodes = [new(Operation.Zero)];
    private readonly Dictionary<Instruction, int> numbers = [];

    public Instruction this[int node] => nodes[node];

    public int Load(Access access) => Node(new(Operation.Load, Access: access));

    public int ChannelCost(int channel, int bit) =>
        Node(new(bit == 0 ? Operation.CostOfZero : Operation.CostOfOne, channel));

    public int Both(int a, int b) =>
        Commutative(
            nodes[a].Operation is Operation.CostOfZero or Operation.CostOfOne ? Operation.BothOutputs : Operation.Both,
            a,
            b
        );

    public int Either(int a, int b) => Commutative(Operation.Either, a, b);

    public int Beats(int a, int b) => Node(new(Operation.Beats, a, b));

    public int Decide(int zero, int one) => Node(new(Operation.Decide, zero, one));

    public int Parity(int a, int b) =>
        (a, b) switch
        {
            (Zero, _) => b,
            (_, Zero) => a,
            _ when a == b => Zero,
            _ => Commutative(Operation.Parity, a, b),
        };

    public int Pick(int bit, int ifOne, int ifZero) =>
        bit == Zero || ifOne == ifZero ? ifZero : Node(new(Operation.Pick, bit, ifOne, ifZero));

    public int LlrOfParity(int a, int b) => Commutative(Operation.LlrOfParity, a, b);

    public int LlrOfBoth(int flip, int a, int b) => Node(new(Operation.LlrOfBoth, flip, a, b));

    public int IsNegative(int llr) => Node(new(Operation.IsNegative, llr));

    private int Commutative(Operation operation, int a, int b) => Node(new(operation, Math.Min(a, b), Math.Max(a, b)));

    private int Node(Instruction instruction)
    {
        if (!numbers.TryGetValue(instruction, out int number))
        {
            numbers[instruction] = number = nodes.Count;
            nodes.Add(instruction);
        }

        return number;
    }
}
