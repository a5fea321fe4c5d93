namespace MeraGen.Framing;

/// <summary>
/// Where the bits of a block of interleaved frames go on the wire, and which are flipped there. docs/message-formats.md
/// defines both formats.
/// </summary>
internal sealed class BlockLayout(int n, int interleave, bool isScrambled)
{
    /// <summary>The bits of an entry that hold the place. Its sign bit is set where the bit is flipped.</summary>
    public const int PlaceMask = int.MaxValue;

    /// <summary>
    /// A batch grows up to this many samples, to give a <see cref="BlockPermuter"/> a block for each lane.
    /// </summary>
    private const int LargestGroup = 1 << 20;

    private const ulong OrderSeed = 0;
    private const ulong WhiteningSeed = 1;

    /// <summary>Made on first use, since a diagnosis tries many layouts on one frame each.</summary>
    private readonly int[]?[] entriesOfFrames = new int[interleave][];
    private int[]? sources;
    private byte[]? whitening;

    public int N => n;

    public int Interleave => interleave;

    public bool IsScrambled => isScrambled;

    public int BlockBits => interleave * n;

    public int BlockBytes => (BlockBits + 7) / 8;

    /// <summary>Whether each bit stays where and as it is.</summary>
    public bool IsPlain => !isScrambled && interleave == 1;

    /// <summary>Enough frames to fill the vectors of a list's later stages, in whole blocks.</summary>
    public int BatchBlocks { get; } = BlocksOfBatch(n, interleave);

    /// <summary>
    /// For each place, the bit of the block's packed codewords that goes there. Spare places of the last byte take bit
    /// 0.
    /// </summary>
    public int[] Sources => Volatile.Read(ref sources) ?? Publish(ref sources, FindSources());

    /// <summary>The places that are flipped, as packed bits.</summary>
    public byte[] Whitening => Volatile.Read(ref whitening) ?? Publish(ref whitening, MakeWhitening());

    /// <summary>The fewest blocks that hold so many frames.</summary>
    public int BlocksFor(int frames) => (frames + interleave - 1) / interleave;

    /// <summary>An entry for each bit of one of a block's frames.</summary>
    public ReadOnlySpan<int> EntriesOf(int frame) =>
        Volatile.Read(ref entriesOfFrames[frame])
        ?? Publish(ref entriesOfFrames[frame], isScrambled ? Scrambled(frame) : Regular(frame));

    /// <summary>The samples from the start of a block that hold all of a frame.</summary>
    public int ReachOf(int frame) => isScrambled ? BlockBits : BlockBits - interleave + frame + 1;

    /// <summary>
    /// Two threads may both make a table, and theirs are then equal. <see cref="LazyInitializer"/> would take a new
    /// delegate at every read.
    /// </summary>
    private static T[] Publish<T>(ref T[]? field, T[] table)
    {
        Volatile.Write(ref field, table);
        return table;
    }

    private static int BlocksOfBatch(int n, int interleave)
    {
        int frames = Math.Max(64, (1 << 18) / Math.Max(n, 256));
        int ofGroup = Math.Min(32, LargestGroup / (n * interleave));
        return Math.Max((frames + interleave - 1) / interleave, ofGroup);
    }

    private int[] FindSources()
    {
        int[] found = new int[8 * BlockBytes];
        for (int frame = 0; frame < interleave; frame++)
        {
            int bit = frame * (n + 7 & -8);
            foreach (int entry in EntriesOf(frame))
            {
                found[entry & PlaceMask] = bit++;
            }
        }

        return found;
    }

    private byte[] MakeWhitening() =>
        [.. Enumerable.Range(0, BlockBytes).Select(index => isScrambled ? FlipsOf(index) : (byte)0)];

    private static byte FlipsOf(int byteIndex) =>
        (byte)(SplitMix64.Output(WhiteningSeed, byteIndex / 8) >> 8 * (byteIndex % 8));

    private int[] Regular(int frame) => [.. Enumerable.Range(0, n).Select(bit => bit * interleave + frame)];

    private int[] Scrambled(int frame)
    {
        int draws = 0;
        int[] rows = [.. Enumerable.Range(0, n)];
        for (int i = n - 1; i > 0; i--)
        {
            int j = Draw(below: i + 1);
            (rows[i], rows[j]) = (rows[j], rows[i]);
        }

        int[] entries = new int[n];
        for (int i = 0; i < n; i++)
        {
            // Without the turn, a frame would keep one column, and so one bit of each symbol of a modulation.
            int turn = Draw(below: interleave);
            int place = rows[i] * interleave + (frame + turn) % interleave;
            int flip = FlipsOf(place / 8) >> place % 8;
            entries[i] = place | flip << 31;
        }

        return entries;

        int Draw(int below) => (int)(SplitMix64.Output(OrderSeed, draws++) % (ulong)below);
    }
}
