using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Llrs;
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
        bool needsMargin = !isLast && !ListStages.IsDecisive(program.Crc);
        ListLoader<TProgram, TLlr, T, TSlot>.Load(batch, frames, paths);
        Start(workspace, paths, needsMargin);
        long wires = workspace + (long)RunProgram(workspace) * sizeof(TSlot);
        PackWires(wires);

        uint valid = 0;
        uint done = 0;
        for (int index = 0; index < frames.Length; index++)
        {
            int first = index * paths;
            TCost* costs = (TCost*)ListState.Costs(workspace) + first;
            TCost* margin = (TCost*)ListState.Margins<TCosts>(workspace) + first;
            bool passed = Choose((T*)wires + first, costs, paths, batch.MessageOf(frames[index]), out double excess);
            bool isSafe =
                passed && (!needsMargin || ValueOf(margin) - excess > MarginNeeded(batch.LlrsOf(frames[index])));
            valid |= passed ? 1u << index : 0;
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

    /// <summary>Starts each frame with a single path, and with no limit on its margin.</summary>
    [MethodImpl(Jit.Inline)]
    private static void Start(long workspace, int paths, bool tracksMargins)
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
            TracksMargins = tracksMargins,
        };

        // Only one frame's paths take more than a vector, and doubles never serve several frames.
        int lanes = Math.Min(sizeof(TCosts), WorkspaceLayout.WidestVector) / sizeof(TCost);
        int margins = typeof(TCost) == typeof(double) ? 1 : lanes;
        new Span<TCost>((TCost*)ListState.Margins<TCosts>(workspace), margins).Fill(Unlimited());
    }

    [MethodImpl(Jit.Inline)]
    private static TCost Unlimited()
    {
        const long FloatInfinity = 0xFFL << 23;
        const long DoubleInfinity = 0x7FFL << 52;
        long infinity = typeof(TCost) == typeof(float) ? FloatInfinity : DoubleInfinity;
        long bits = typeof(TCost) == typeof(ushort) ? ushort.MaxValue : infinity;
        return *(TCost*)&bits;
    }

    /// <summary>
    /// Tries a frame's paths from the cheapest up. The excess is what the one that passed costs more than the cheapest.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static bool Choose(T* wires, TCost* costs, int paths, byte* message, out double excess)
    {
        uint tried = 0;
        int best = Cheapest(costs, paths, tried);
        for (int path = best; path >= 0; path = Cheapest(costs, paths, tried))
        {
            if (Extract(wires + path, message))
            {
                excess = ValueOf(costs + path) - ValueOf(costs + best);
                return true;
            }

            tried |= 1u << path;
        }

        // None passed, so the cheapest one's message is written again.
        excess = 0;
        return paths > 1 && Extract(wires + best, message);
    }

    /// <summary>The cheapest path whose bit is not set in <paramref name="tried"/>, or −1.</summary>
    [MethodImpl(Jit.Inline)]
    private static int Cheapest(TCost* costs, int paths, uint tried)
    {
        int found = -1;
        double least = double.PositiveInfinity;
        for (int path = 0; path < paths; path++)
        {
            if ((tried >> path & 1) == 0 && (found < 0 || ValueOf(costs + path) < least))
            {
                found = path;
                least = ValueOf(costs + path);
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

    /// <summary>The margin, in the units of this frame's path metrics, above which no longer list is needed.</summary>
    [MethodImpl(Jit.Inline)]
    private static double MarginNeeded(TLlr* llrs)
    {
        TProgram program = default;
        double scale =
            typeof(T) == typeof(byte)
                ? (double)ByteScaling.FactorFor((sbyte*)llrs, program.N, program.K) / ByteScaling.One
                : 1;
        return ListStages.MarginNeeded(program.Crc, program.N, program.K)
            * scale
            * FrameStatistics<TLlr>.MeanMagnitude(llrs, program.N);
    }

    [MethodImpl(Jit.Inline)]
    private static double ValueOf(TCost* cost)
    {
        if (typeof(TCost) == typeof(ushort))
        {
            return *(ushort*)cost;
        }

        return typeof(TCost) == typeof(float) ? *(float*)cost : *(double*)cost;
    }
}
