namespace MeraGen.Tool.Export;

/// <summary>The sizes of the looping list decoder of Templates/List, for circuits of up to so many wires.</summary>
internal sealed record CList(Circuit Circuit, int Wires, int Paths, CrcKind Crc)
{
    /// <summary>The slots of the paths are the bits of one word.</summary>
    public const int MostPaths = 32;

    private const int SmallestStored = 16;
    private const int LargestNarrow = 128;
    private const int OwnerBytes = 16;
    private const int FrameFields = 4;
    private const int MostMisaligned = 3;

    /// <summary>That of the C's structures. It does not compile if this is too little.</summary>
    public int WorkspaceBytes
    {
        get
        {
            int bitBytes = (Size + 31) / 32 * sizeof(int);
            int frame = sizeof(short) * (FrameFields + Size) + bitBytes;
            int tables = (sizeof(int) * WideTables + sizeof(short) * NarrowTables) << Circuit.Window;
            return frame + Paths * (tables + bitBytes + OwnerBytes) + MostMisaligned;
        }
    }

    /// <summary>The C works on sub-circuits of four wires, so two wires get two more, which are shortened.</summary>
    private int Size => Math.Max(4, Wires);

    private int TopNarrowCount => Math.Max(1, Size / LargestNarrow);

    private int WideTables => TopNarrowCount - 1;

    private int NarrowTables => Size < SmallestStored ? 0 : 2 * Size / SmallestStored - TopNarrowCount;

    /// <summary>The values of the list's templates.</summary>
    public Dictionary<string, object> Values(int leastWorkspaceBytes) =>
        new()
        {
            ["HasList"] = Paths > 1,
            ["Paths"] = Paths,
            ["ListWorkspaceBytes"] = Math.Max(WorkspaceBytes, leastWorkspaceBytes),
            ["IsMera"] = Circuit.IsMera,
            ["Wraps"] = Circuit.Wraps,
            ["Window"] = Circuit.Window,
            ["MostLayers"] = Circuit.Layers(Size),
            ["WideTables"] = WideTables,
            ["NarrowTables"] = NarrowTables,
            ["TopNarrowCount"] = TopNarrowCount,
            ["IsDecisive"] = ListStages.IsDecisive(Crc),
            ["OutputsOfFour"] = CTemplate.Table(Enumerable.Range(0, 16).Select(OutputsOfFour), digits: 1),
        };

    /// <summary>The first wire is the highest bit.</summary>
    private int OutputsOfFour(int inputs)
    {
        bool[] wires = [.. Enumerable.Range(0, 4).Select(wire => (inputs << wire & 8) != 0)];
        foreach ((_, int target, int source) in Circuit.Gates(Math.Min(Wires, 4)))
        {
            wires[target] ^= wires[source];
        }

        return wires.Aggregate(0, (outputs, wire) => 2 * outputs + (wire ? 1 : 0));
    }
}
