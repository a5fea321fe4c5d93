using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Table = System.Runtime.Intrinsics.Vector128<ushort>;

namespace MeraGen.Tool.Structure;

/// <summary>
/// Max-log SC on a frame of equal LLRs, where a path's cost is the least weight of any word that starts with it. The
/// tables of every phase are kept, so a search can go back to any earlier position and decide it otherwise.
/// </summary>
/// <remarks>
/// A table has a cost for each value of a sub-circuit's next three inputs, the first in the highest bit. Polar codes
/// take MERA's windows and phases too. At each depth, input j of sub-circuit r lies at j · 2^depth + r.
/// </remarks>
internal sealed class WeightBounds
{
    public const int Impossible = ushort.MaxValue;

    private const int Window = 3;
    private const int Entries = 1 << Window;

    private readonly Circuit circuit;
    private readonly int size;

    /// <summary>Its sub-circuits have four wires at most, and every table of theirs is found by enumeration.</summary>
    private readonly int deepest;
    private readonly Table[] enumerated;
    private readonly Table[][] tables;
    private readonly byte[][] inputs;

    /// <summary>By the held inputs after a leading 1: shuffles of the even and the odd child, whose sums are merged.</summary>
    private readonly (Vector128<byte> Even, Vector128<byte> Odd)[][] terms;

    public WeightBounds(CodeDefinition code)
    {
        (circuit, size) = (code.Circuit, code.Size);
        deepest = Math.Max(0, Circuit.Layers(size) - 2);
        tables = [.. Enumerable.Range(0, deepest + 1).Select(_ => new Table[size])];
        inputs = [.. Enumerable.Range(0, deepest + 1).Select(_ => new byte[size])];
        terms = [.. Enumerable.Range(0, Entries).Select(held => held == 0 ? [] : TermsFor(held))];
        enumerated = [.. Enumerable.Range(0, 1 << deepest).SelectMany(r => Enumerate(code, r))];
    }

    /// <summary>The tables that have been computed.</summary>
    public long Work { get; private set; }

    /// <summary>The costs of a 0 and of a 1 at a wire, once all the wires before it are decided.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Zero, int One) At(int wire)
    {
        int depth = 0;
        for (; depth < deepest && (wire == 0 || PhaseAt(wire, depth + 1) != PhaseAt(wire - 1, depth + 1)); depth++)
        {
            PassDown(depth, PhaseAt(wire, depth + 1) - 1);
        }

        for (Work += (2 << depth) - 1; depth >= 0; depth--)
        {
            Renew(depth, PhaseAt(wire, depth));
        }

        Table costs = tables[0][wire];
        costs = Vector128.Min(costs, (costs.AsUInt64() >> 32).AsUInt16());
        costs = Vector128.Min(costs, (costs.AsUInt64() >> 16).AsUInt16());
        return (costs[0], costs[Entries / 2]);
    }

    public void Decide(int wire, int bit) => inputs[0][wire] = (byte)bit;

    private static int PhaseAt(int wire, int depth) => Math.Max(0, ((wire + 1) >> depth) - 1);

    /// <summary>A shuffle of bytes that puts a given entry in each place.</summary>
    private static Vector128<byte> Shuffle(Func<int, int> entryAt) =>
        Vector128.Create<byte>([.. Enumerable.Range(0, 2 * Entries).Select(i => (byte)(2 * entryAt(i / 2) + i % 2))]);

    /// <summary>Gives both children of each sub-circuit the input with that index, unless it is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PassDown(int depth, int index)
    {
        (byte[] parents, byte[] children, int count) = (inputs[depth], inputs[depth + 1], 1 << depth);
        for (int at = 2 * index * count; index >= 0 && at < (2 * index + 1) * count; at++)
        {
            int odd = parents[at + count] ^ (circuit.IsMera ? parents[at + 2 * count] : 0);
            (children[at], children[at + count]) = ((byte)(parents[at] ^ odd), (byte)odd);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Renew(int depth, int phase)
    {
        (Table[] renewed, byte[] decided, int count) = (tables[depth], inputs[depth], 1 << depth);
        int passed = depth == deepest ? 0 : Math.Max(0, phase - 1) / 2 * 2;
        for (int r = 0; r < count; r++)
        {
            int held = 1;
            for (int input = passed; input < phase; input++)
            {
                held = 2 * held + decided[input * count + r];
            }

            if (depth == deepest)
            {
                renewed[phase * count + r] = enumerated[(r << (size >> depth)) + held];
                continue;
            }

            Vector128<byte> even = tables[depth + 1][passed * count + r].AsByte();
            Vector128<byte> odd = tables[depth + 1][(passed + 1) * count + r].AsByte();
            Table table = Table.AllBitsSet;
            foreach ((Vector128<byte> ofEven, Vector128<byte> ofOdd) in terms[held])
            {
                Table left = Vector128.ShuffleNative(even, ofEven).AsUInt16();
                table = Vector128.Min(
                    table,
                    Vector128.AddSaturate(left, Vector128.ShuffleNative(odd, ofOdd).AsUInt16())
                );
            }

            // Around the end, the last input reaches the children added to the first.
            int remaining = (size >> depth) - phase;
            bool wraps = circuit.Wraps && remaining <= Window && decided[r] != 0;
            renewed[phase * count + r] = wraps
                ? Vector128.Shuffle(table, Table.Indices ^ Vector128.Create((ushort)(Entries >> remaining)))
                : table;
        }
    }

    /// <summary>The children's windows depend on seven inputs: the held ones, those of the entry, and free ones.</summary>
    private (Vector128<byte>, Vector128<byte>)[] TermsFor(int held)
    {
        int free = 2 * Window + 1 - Window - int.Log2(held);
        IEnumerable<(int Even, int Odd)> PairsOf(int entry) =>
            Enumerable.Range((held << Window | entry) << free, 1 << free).Select(ChildEntries).Distinct();
        (int Even, int Odd)[][] pairs = [.. Enumerable.Range(0, Entries).Select(entry => PairsOf(entry).ToArray())];
        return
        [
            .. pairs[0]
                .Select(
                    (_, term) => (Shuffle(entry => pairs[entry][term].Even), Shuffle(entry => pairs[entry][term].Odd))
                ),
        ];
    }

    private (int Even, int Odd) ChildEntries(int seven)
    {
        (int even, int odd) = (0, 0);
        for (int shift = 2 * Window; shift > 0; shift -= 2)
        {
            int second = (seven >> shift - 1 ^ (circuit.IsMera ? seven >> shift - 2 : 0)) & 1;
            (even, odd) = (2 * even + (seven >> shift & 1 ^ second), 2 * odd + second);
        }

        return (even, odd);
    }

    /// <summary>The tables of a deepest sub-circuit, by its decided inputs after a leading 1.</summary>
    private IEnumerable<Table> Enumerate(CodeDefinition code, int r)
    {
        int wires = size >> deepest;
        ushort[] costs = [.. Enumerable.Repeat(ushort.MaxValue, Entries << wires)];
        for (int word = 1 << wires; word < 2 << wires; word++)
        {
            bool[] bits = [.. Enumerable.Range(1, wires).Select(place => (word >> wires - place & 1) != 0)];
            circuit.Apply(bits);
            int cost = bits.Select((bit, j) => bit ? CostOfOne((j << deepest) + r) : 0).Sum();
            for (int open = 1; open <= wires; open++)
            {
                ref ushort entry = ref costs[word << Window >> open];
                entry = (ushort)Math.Min(entry, cost);
            }
        }

        return costs.Chunk(Entries).Select(entries => Vector128.Create(entries));

        int CostOfOne(int wire) =>
            wire < code.Punctured ? 0
            : wire < code.End ? 1
            : Impossible;
    }
}
