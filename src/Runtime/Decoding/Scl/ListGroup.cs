using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Payloads;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Scl;

/// <summary>A bit for each frame of a group: whether it passed its CRC, and whether it needs no longer list.</summary>
internal readonly struct Verdicts(uint valid, uint done)
{
    public uint Valid => valid;

    public uint Done => done;
}

/// <summary>
/// Runs one stage of adaptive SCL over a group of frames, whose paths lie side by side in each slot. Each frame gets
/// the message of its cheapest path that passes the CRC, or else of its cheapest.
/// </summary>
/// <typeparam name="TProgram">The generated code.</typeparam>
/// <typeparam name="TLlr">The caller's LLRs.</typeparam>
/// <typeparam name="T">
/// A table entry: a byte, 16 bits or a float for max-log, or a double for the exact metric.
/// </typeparam>
/// <typeparam name="TSlot">A slot of table entries.</typeparam>
/// <typeparam name="TCost">A path metric, which is the whole cost of a path.</typeparam>
/// <typeparam name="TCosts">A slot of path metrics.</typeparam>
internal static unsafe class ListGroup<TProgram, TLlr, T, TSlot, TCost, TCosts>
    where TProgram : struct, ICodeProgram
    where TLlr : unmanaged
    where T : unmanaged
    where TSlot : unmanaged
    where TCost : unmanaged
    where TCosts : unmanaged
{
    /// <summary>
    /// Bytes pack so densely that undoing the circuit for every lane costs no more than for the few paths that are
    /// tried.
    /// </summary>
    private static bool UndoesAllPaths
    {
        [MethodImpl(Jit.Inline)]
        get => typeof(T) == typeof(byte) && sizeof(TSlot) >= sizeof(ulong);
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public static Verdicts Decode(Batch<TProgram, TLlr> batch, ReadOnlySpan<int> frames, int paths)
    {
        TProgram program = default;
        long workspace = batch.Workspace;
        bool isLast = paths == program.ListSize;
        DroppedPaths state;
        DroppedPaths* dropped = isLast || ListStages.IsDecisive(program.Crc) ? null : &state;
        long wires;
        fixed (byte* frozen = program.FrozenBits)
        fixed (byte* critical = typeof(T) == typeof(byte) ? ListSupport<TProgram>.CriticalBits : default)
        {
            if (dropped != null)
            {
                dropped->Start(new(frozen, critical, program.N - program.K));
            }

            ListLoader<TProgram, TLlr, T, TSlot>.Load(batch, frames, paths, dropped);
            Start(workspace, paths, dropped);
            wires = workspace + (long)RunProgram(workspace) * sizeof(TSlot);
        }

        PackWires(wires);
        uint valid = 0;
        uint done = 0;
        for (int index = 0; index < frames.Length; index++)
        {
            int first = index * paths;
            TCost* costs = (TCost*)ListState.Costs(workspace) + first;
            int path = Choose((T*)wires + first, costs, paths, batch.MessageOf(frames[index]));
            bool isSafe =
                path >= 0 && (dropped == null || dropped->AreUnlikely(first, paths, PathCost.Of(costs + path)));
            valid |= path >= 0 ? 1u << index : 0;
            done |= isLast || isSafe ? 1u << index : 0;
        }

        return new(valid, done);
    }

    /// <summary>Returns the slot of the paths' decided wires.</summary>
    [MethodImpl(Jit.Inline)]
    private static int RunProgram(long workspace)
    {
        if (typeof(T) == typeof(byte))
        {
            return Widths<T, TSlot>.RunLevels<MaxLogJob<TProgram, BytePathList<TSlot, TCosts>>>(workspace);
        }

        if (typeof(T) == typeof(double))
        {
            return Widths<T, TSlot>.RunLevels<ExactJob<TProgram, PathList<T, TSlot>, LogSums>>(workspace);
        }

        return Widths<T, TSlot>.RunLevels<MaxLogJob<TProgram, PathList<T, TSlot>>>(workspace);
    }

    /// <summary>Packs each path's wires as bits within its own lane, in place.</summary>
    [MethodImpl(Jit.Inline)]
    private static void PackWires(long wires)
    {
        int size = default(TProgram).Size;
        Widths<T, TSlot>.LoopOnLevel(new PackInLanes<T>(wires, size, wires), 1);
        if (UndoesAllPaths)
        {
            InverseCircuit<TProgram, TSlot>.Apply(wires, 8 * sizeof(T), Circuit.Layers(size));
        }
    }

    /// <summary>Starts each frame with a single path.</summary>
    [MethodImpl(Jit.Inline)]
    private static void Start(long workspace, int paths, DroppedPaths* dropped)
    {
        TProgram program = default;
        long end = workspace + (long)program.ListSlots * sizeof(TSlot);
        int scratch = typeof(T) == typeof(byte) ? BytePathList<TSlot, TCosts>.ScratchBytes(program.Size) : 0;
        *ListState.Of(workspace) = new()
        {
            History = new(end + scratch, program.Size),
            Sums = end,
            Paths = (byte)paths,
            Distinct = 1,
            Dropped = dropped,
        };
    }

    /// <summary>Tries a frame's paths from the cheapest up, and returns the one that passed, or −1.</summary>
    [MethodImpl(Jit.Hot)]
    private static int Choose(T* wires, TCost* costs, int paths, byte* message)
    {
        uint tried = 0;
        int best = Cheapest(costs, paths, tried);
        for (int path = best; path >= 0; path = Cheapest(costs, paths, tried))
        {
            if (Extract(wires + path, message))
            {
                return path;
            }

            tried |= 1u << path;
        }

        // None passed, so the cheapest one's message is written again.
        if (paths > 1)
        {
            Extract(wires + best, message);
        }

        return -1;
    }

    /// <summary>The cheapest path whose bit is not set in <paramref name="tried"/>, or −1.</summary>
    [MethodImpl(Jit.Inline)]
    private static int Cheapest(TCost* costs, int paths, uint tried)
    {
        int found = -1;
        double least = double.PositiveInfinity;
        for (int path = 0; path < paths; path++)
        {
            if ((tried >> path & 1) == 0 && (found < 0 || PathCost.Of(costs + path) < least))
            {
                found = path;
                least = PathCost.Of(costs + path);
            }
        }

        return found;
    }

    /// <summary>Writes the message of the path whose packed wires are in one lane.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool Extract(T* wires, byte* message)
    {
        int size = default(TProgram).Size;
        int count = Payload<TProgram>.CodewordWords;
        ulong* words = stackalloc ulong[count + 1];
        words[0] = 0;
        for (int index = 0; 8 * sizeof(T) * index < size; index++)
        {
            ((T*)words)[index] = *(T*)((TSlot*)wires + index);
        }

        if (!UndoesAllPaths)
        {
            InverseCircuit<TProgram, ulong>.Apply((long)words, 64, Circuit.Layers(size));
        }

        return Payload<TProgram>.Extract(new(words, count), new(message, Payload<TProgram>.MessageBytes));
    }
}
