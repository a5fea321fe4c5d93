using System.Runtime.CompilerServices;
using MeraGen.Decoding.AnyCode;

namespace MeraGen.Datagrams;

/// <summary>
/// The code of a body, which follows from the two lengths by integers and a table of ranks. docs/datagram-format.md
/// defines it.
/// </summary>
internal sealed class BodyCode
{
    public const int LongestMother = CodeRules.MaxGeneratedLength;

    public BodyCode(int payloadBytes, int bodyBytes, CrcKind crc, int listSize)
    {
        (PayloadBytes, BodyBytes) = (payloadBytes, bodyBytes);
        int n = 8 * bodyBytes;
        int k = 8 * payloadBytes + Crc.Of(crc).Bits;

        // A high rate cannot afford to puncture, and the highest cannot afford to repeat.
        int mother = 8;
        while (n > mother + (10 * k > 7 * n ? 0 : mother / 32) && mother < LongestMother)
        {
            mother = NextMother(mother);
        }

        Mother = mother;
        int wires = 5 * k > 3 * n ? Math.Min(n, mother) : mother;
        CodeOptions options = new()
        {
            N = wires,
            K = 8 * payloadBytes,
            Crc = crc,
            ListSize = Math.Min(listSize, CodeRules.LongestList(wires)),
        };
        Code = new(options, punctured: 0, Freeze(RankTables.Of(mother).Slice(0, wires), k), criticalBits: []);
    }

    public int PayloadBytes { get; }

    public int BodyBytes { get; }

    /// <summary>The length of the mother code, whose ranks choose the frozen set.</summary>
    public int Mother { get; }

    public RuntimeCode Code { get; }

    /// <summary>The mother codes have 5/8, 3/4 and all of a power of two, as far as those are whole bytes.</summary>
    public static int NextMother(int mother) =>
        mother % 3 == 0 ? mother / 3 * 4 : mother + Math.Max(8, Circuit.SizeFor(mother + 1) / 8);

    /// <summary>Sets the bits of all but the k positions of lowest rank. Among equal ranks, the higher position is better.</summary>
    [MethodImpl(Jit.Hot)]
    private static byte[] Freeze(ReadOnlySpan<byte> ranks, int k)
    {
        Span<int> counts = stackalloc int[256];
        counts.Clear();
        foreach (byte rank in ranks)
        {
            counts[rank]++;
        }

        int last = 0;
        for (; k > counts[last]; last++)
        {
            k -= counts[last];
        }

        byte[] frozen = new byte[ranks.Length / 8];
        for (int position = ranks.Length - 1; position >= 0; position--)
        {
            bool isUnfrozen = ranks[position] < last || (ranks[position] == last && k-- > 0);
            frozen[position >> 3] |= (byte)(isUnfrozen ? 0 : 1 << (position & 7));
        }

        return frozen;
    }
}
