using System.Runtime.CompilerServices;

namespace MeraGen.Decoding.AnyCode;

/// <summary>
/// Where a level keeps its table and its latest inputs, and how far a walk has brought them. A <em>row</em> is one
/// input of all its sub-circuits. The <em>age</em> of a buffer is the number of forks that its lanes have followed.
/// </summary>
internal unsafe struct Level
{
    /// <summary>The age of a row that is known to be zero, and is not stored.</summary>
    public const int Zero = -1;

    /// <summary>Rows take turns in so many places. Input 0 has one more, since the periodic boundary needs it last.</summary>
    private const int Ring = 8;

    /// <summary>The wires of each sub-circuit.</summary>
    public int Size;

    /// <summary>The sub-circuits, and so the slots of a row.</summary>
    public int Count;

    /// <summary>The inputs that are known.</summary>
    public int Phase;

    public int Table;
    public int TablePhase;
    public int TableAge;

    private int rows;
    private fixed int ages[Ring + 1];

    /// <summary>
    /// Writes the levels of a circuit from the root on, as a walk finds them, and returns the slots. The channel is at
    /// slot 0, and the decided wires take its place. A row of zeros follows it.
    /// </summary>
    public static int LayOut(Circuit circuit, int size, Span<Level> levels)
    {
        int slots = size + size / 2;
        for (int depth = Circuit.Layers(size); depth >= 0; depth--)
        {
            Level level = new()
            {
                Size = size >> depth,
                Count = 1 << depth,
                TablePhase = -1,
            };
            if (depth == 0 || level.Size >= KernelShapes.LargestFromChannel(circuit))
            {
                level.Table = Take(ref slots, level.Count << circuit.Window);
            }

            level.rows = level.Size == 1 ? 0 : Take(ref slots, level.Count * Math.Min(level.Size, Ring + 1));
            levels[depth] = level;
        }

        return slots;
    }

    public static int SlotsFor(Circuit circuit, int size) =>
        LayOut(circuit, size, stackalloc Level[Circuit.Layers(size) + 1]);

    [MethodImpl(Jit.Inline)]
    public readonly int SlotOf(int index) => rows + PlaceOf(index) * Count;

    [MethodImpl(Jit.Inline)]
    public readonly int AgeOf(int index) => ages[PlaceOf(index)];

    [MethodImpl(Jit.Inline)]
    public void SetAge(int index, int age) => ages[PlaceOf(index)] = age;

    [MethodImpl(Jit.Inline)]
    private static int PlaceOf(int index) => index == 0 ? 0 : (index - 1 & Ring - 1) + 1;

    /// <summary>Each buffer starts at a whole vector, even where a slot is one value.</summary>
    private static int Take(ref int slots, int count)
    {
        const int Alignment = 16;
        int first = slots + Alignment - 1 & -Alignment;
        slots = first + count;
        return first;
    }
}
