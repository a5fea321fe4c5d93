using System.Numerics;
using MeraGen.Datagrams;

namespace MeraGen.Tool.Export;

/// <summary>
/// The tables of ranks that some bodies need, as Templates/Datagrams/burst-format.in reads them. A position that all of
/// those codes treat alike needs no rank, which about halves the tables.
/// </summary>
internal sealed class PackedRanks
{
    private readonly SortedDictionary<int, (byte[] Frozen, byte[] Unfrozen)> seenIn = [];

    /// <summary>Each mother code's length and table, the shortest first.</summary>
    public IEnumerable<(int Mother, byte[] Table)> Tables => seenIn.Keys.Select(mother => (mother, TableOf(mother)));

    public int Bytes =>
        seenIn.Values.Sum(seen =>
            seen.Frozen.Zip(seen.Unfrozen).Sum(group => 2 + BitOperations.PopCount((uint)(group.First & group.Second)))
        );

    public void Add(BodyCode body)
    {
        seenIn.TryAdd(body.Mother, (new byte[body.Mother / 8], new byte[body.Mother / 8]));
        (byte[] frozen, byte[] unfrozen) = seenIn[body.Mother];
        foreach ((int group, byte bits) in body.Code.FrozenBits.Index())
        {
            frozen[group] |= bits;
            unfrozen[group] |= (byte)~bits;
        }
    }

    private byte[] TableOf(int mother)
    {
        (byte[] frozen, byte[] unfrozen) = seenIn[mother];
        byte[] ranks = RankTables.Of(mother).ToArray();
        List<byte> table = [];
        for (int group = 0; group < frozen.Length; group++)
        {
            int varying = frozen[group] & unfrozen[group];
            table.AddRange((byte)(unfrozen[group] ^ varying), (byte)varying);
            table.AddRange(ranks[(8 * group)..(8 * group + 8)].Where((_, bit) => (varying >> bit & 1) != 0));
        }

        return [.. table];
    }
}
