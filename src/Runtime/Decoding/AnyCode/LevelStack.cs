using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;

namespace MeraGen.Decoding.AnyCode;

/// <summary>
/// The levels of a walk and their partial sums. It passes decisions down to the channel, and brings each buffer to the
/// current lanes of the paths before it is read.
/// </summary>
internal unsafe struct LevelStack<TPaths, TLanes>(long workspace, Circuit circuit, Level* levels)
    where TPaths : struct, IPathList
    where TLanes : struct, ILevelLanes
{
    private readonly int zeros = levels->Size;

    /// <summary>The forks so far.</summary>
    public int Age;

    /// <summary>The levels down to this one have been brought to their phases by a trace, and the others not yet.</summary>
    public int TracedDepth;

    public static bool HasList
    {
        [MethodImpl(Jit.Inline)]
        get => typeof(TPaths) != typeof(OnePath<NoGuesses>);
    }

    /// <summary>The slot of a row that is about to be written.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly int Write(Level* level, int index)
    {
        level->SetAge(index, Age);
        return level->SlotOf(index);
    }

    [MethodImpl(Jit.Inline)]
    public readonly int Read(Level* level, int index)
    {
        int age = level->AgeOf(index);
        if (HasList && (uint)age < (uint)Age)
        {
            default(TPaths).Follow(workspace, level->SlotOf(index), level->Count, 1, Age - age);
            level->SetAge(index, Age);
        }

        return age == Level.Zero ? zeros : level->SlotOf(index);
    }

    [MethodImpl(Jit.Inline)]
    public readonly int ReadTable(Level* level)
    {
        if (HasList && level->TableAge < Age)
        {
            default(TPaths).Follow(workspace, level->Table, level->Count, EntriesOf(level), Age - level->TableAge);
            level->TableAge = Age;
        }

        return level->Table;
    }

    [MethodImpl(Jit.Inline)]
    public readonly int EntriesOf(Level* level) => 1 << Math.Min(circuit.Window, level->Size - level->Phase);

    /// <summary>Brings every level to its phase at a position, up to which the root's undecided inputs are frozen.</summary>
    [MethodImpl(Jit.Loop)]
    public void AdvanceTo(int position)
    {
        int phase = position;
        int firstZero = levels->Phase;
        for (int depth = 0; levels[depth].Size > 1; depth++)
        {
            Level* level = levels + depth;
            int childPhase = ChildPhase(level, phase);
            int next = level[1].Phase;
            bool reachesChildren = next < childPhase;

            // Past the first few, the children's inputs are zero too. Only the very last can wrap around.
            for (; next < childPhase && (2 * next < firstZero || phase == level->Size); next++)
            {
                SumForChildren(depth, next, firstZero);
            }

            for (int index = Math.Max(firstZero, phase - 2); index < phase; index++)
            {
                level->SetAge(index, Level.Zero);
            }

            if (firstZero == 0)
            {
                level->SetAge(0, Level.Zero);
            }

            level->Phase = phase;
            if (!reachesChildren && depth >= TracedDepth)
            {
                break;
            }

            (phase, firstZero) = (childPhase, next);
        }

        TracedDepth = 0;
    }

    /// <summary>
    /// After a trace down to a depth, brings the levels above it to their phases at the end of the run. Their latest
    /// inputs follow from their children's.
    /// </summary>
    [MethodImpl(Jit.Loop)]
    public void AdvanceByTrace(int end, int depth)
    {
        levels->Phase = end;
        for (int above = 0; above < depth; above++)
        {
            levels[above + 1].Phase = ChildPhase(levels + above, levels[above].Phase);
        }

        TracedDepth = depth;
        for (int above = depth - 1; above >= 0 && circuit.IsMera && end < levels->Size; above--)
        {
            UndoTaps(above);
        }
    }

    [MethodImpl(Jit.Inline)]
    private readonly int ChildPhase(Level* level, int phase) =>
        phase == level->Size ? phase / 2 : circuit.ChildPhase(phase);

    /// <summary>What the gates at the end of a level take for the input after its last.</summary>
    [MethodImpl(Jit.Inline)]
    private readonly int ReadPastEnd(Level* level) => circuit.Wraps ? Read(level, 0) : zeros;

    [MethodImpl(Jit.Inline)]
    private readonly void SumForChildren(int depth, int index, int firstZero)
    {
        Level* level = levels + depth;
        int third = 2 * index + 2;
        Slots slots;
        slots.At[1] = third - 2 < firstZero ? Read(level, third - 2) : zeros;
        slots.At[2] = third - 1 < firstZero ? Read(level, third - 1) : zeros;
        slots.At[3] =
            !circuit.IsMera || firstZero == 0 ? zeros
            : third == level->Size ? ReadPastEnd(level)
            : third < firstZero ? Read(level, third)
            : zeros;

        // The wires are the result, and so are stored even if they are zero.
        if (slots.At[1] == zeros && slots.At[2] == zeros && slots.At[3] == zeros && level->Size > 2)
        {
            level[1].SetAge(index, Level.Zero);
            return;
        }

        slots.At[0] = Write(level + 1, index);
        default(TLanes).Run<ChildSums>(workspace, depth, 0, slots.At);
    }

    /// <summary>Inputs past the traced ones give nonsense, but only in inputs past the parent's phase.</summary>
    [MethodImpl(Jit.Inline)]
    private readonly void UndoTaps(int depth)
    {
        Level* level = levels + depth;
        Level* child = level + 1;
        Slots slots;
        int* halves = slots.At + ParentInputs.Outputs;
        for (int index = child->Phase; index < child->Phase + 3; index++, halves += 2)
        {
            bool exists = index < child->Size;
            halves[0] = exists ? child->SlotOf(index) : ReadPastEnd(level);
            halves[1] = exists ? halves[0] + level->Count : zeros;
        }

        for (int output = 0; output < ParentInputs.Outputs; output++)
        {
            slots.At[output] = Write(level, 2 * child->Phase + output);
        }

        default(TLanes).Run<ParentInputs>(workspace, depth, 0, slots.At);
    }
}

/// <summary>The arguments of a step.</summary>
internal unsafe struct Slots
{
    public fixed int At[KernelShapes.Arguments];
}
