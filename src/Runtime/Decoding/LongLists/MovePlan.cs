using System.Runtime.CompilerServices;

namespace MeraGen.Decoding.LongLists;

/// <summary>
/// A move as shuffles. Each vector of a slot is the sum of a few <em>pieces</em>, and a piece takes its bytes from one
/// run of 16. A move keeps the order of the paths, so there are no more pieces than runs and vectors together.
/// </summary>
internal unsafe struct MovePlan(long memory, int paths)
{
    public const int RunBytes = 16;

    /// <summary>Room for a copy of the largest table: eight slots of doubles.</summary>
    public readonly long Copy = memory;

    /// <summary>For each piece, its shuffle: at most three slots in all.</summary>
    public readonly long Selectors = memory + 8 * paths * sizeof(double);

    /// <summary>For each piece, the offset of its run.</summary>
    public readonly ushort* Runs = (ushort*)(memory + 11 * paths * sizeof(double));

    /// <summary>For each vector, the piece after its last.</summary>
    public readonly ushort* Ends = (ushort*)(memory + 12 * paths * sizeof(double));

    private ushort* planned;
    private int plannedMoves;
    private int plannedSize;

    /// <summary>
    /// Whether the plan must be made anew, for a move that is joined with so many, and values of a size. Buffers of
    /// the same age are often read one after another.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public bool Renew(ushort* move, int moves, int size)
    {
        bool isNew = move != planned || moves != plannedMoves || size != plannedSize;
        planned = move;
        (plannedMoves, plannedSize) = (moves, size);
        return isNew;
    }
}
