namespace MeraGen.Framing;

/// <summary>
/// Where the bits of a block of interleaved frames go on the wire, and which are flipped there. docs/message-formats.md
/// defines both formats.
/// </summary>
internal sealed class BlockLayout
{
    /// <summary>The bits of an entry that hold the place. Its sign bit is set where the bit is flipped.</summary>
    public const int PlaceMask = int.MaxValue;

    private readonly Lazy<int[]> entries;

    public BlockLayout(int n, int interleave, bool isScrambled)
    {
        (N, Interleave, IsScrambled) = (n, interleave, isScrambled);
        entries = new(isScrambled ? Scrambled : Regular);
    }

    public int N { get; }

    public int Interleave { get; }

    public bool IsScrambled { get; }

    public int BlockBits => Interleave * N;

    /// <summary>Whether each bit stays where and as it is.</summary>
    public bool IsPlain => !IsScrambled && Interleave == 1;

    /// <summary>Enough frames to fill the vectors of a list's later stages, in whole blocks.</summary>
    public int BatchBlocks => (Math.Max(64, (1 << 18) / Math.Max(N, 256)) + Interleave - 1) / Interleave;

    /// <summary>An entry for each bit of one of a block's frames.</summary>
    public ReadOnlySpan<int> EntriesOf(int frame) => entries.Value.AsSpan(frame * N, N);

    /// <summary>The samples from the start of a block that hold all of a frame.</summary>
    public int ReachOf(int frame) => IsScrambled ? BlockBits : BlockBits - Interleave + frame + 1;

    private static ulong SplitMix(ref ulong state)
    {
        ulong z = state += 0x9E3779B97F4A7C15;
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
        z = (z ^ z >> 27) * 0x94D049BB133111EB;
        return z ^ z >> 31;
    }

    private int[] Regular()
    {
        int[] table = new int[BlockBits];
        for (int index = 0; index < table.Length; index++)
        {
            table[index] = index % N * Interleave + index / N;
        }

        return table;
    }

    private int[] Scrambled()
    {
        ulong order = 0,
            whitener = 1;
        int[] rows = [.. Enumerable.Range(0, N)];
        for (int i = N - 1; i > 0; i--)
        {
            int j = (int)(SplitMix(ref order) % (ulong)(i + 1));
            (rows[i], rows[j]) = (rows[j], rows[i]);
        }

        ulong[] flips = new ulong[(BlockBits + 63) / 64];
        for (int word = 0; word < flips.Length; word++)
        {
            flips[word] = SplitMix(ref whitener);
        }

        int[] table = new int[BlockBits];
        for (int i = 0; i < N; i++)
        {
            // Without the turn, a frame would keep one column, and so one bit of each symbol of a modulation.
            int turn = (int)(SplitMix(ref order) % (ulong)Interleave);
            for (int frame = 0; frame < Interleave; frame++)
            {
                int place = rows[i] * Interleave + (frame + turn) % Interleave;
                table[frame * N + i] = place | (int)(flips[place / 64] >> place % 64) << 31;
            }
        }

        return table;
    }
}
