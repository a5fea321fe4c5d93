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
/// One stage of a list, over as many frames as have room for their paths in a slot. Tables are bytes, 16-bit integers
/// or floats for max-log, or doubles for the exact metric. A path's whole cost is a <typeparamref name="TCost"/> in a
/// slot of <typeparamref name="TCosts"/>. Each frame gets the message of its cheapest path that passes the CRC, or else
/// of its cheapest.
/// </summary>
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
        int slot =
            typeof(T) == typeof(byte)
                ? Widths<T, TSlot>.RunLevels<MaxLogJob<TProgram, BytePathList<TSlot, TCosts>>>(workspace)
            : typeof(T) == typeof(double)
                ? Widths<T, TSlot>.RunLevels<ExactJob<TProgram, PathList<T, TSlot>, LogSums>>(workspace)
            : Widths<T, TSlot>.RunLevels<MaxLogJob<TProgram, PathList<T, TSlot>>>(workspace);
        long wires = workspace + (long)slot * sizeof(TSlot);
        Widths<T, TSlot>.LoopOnLevel(new PackInLanes<T>(wires, program.Size, wires), 1);
        if (UndoesAllPaths)
        {
            InverseCircuit<TProgram, TSlot>.Apply(wires, 8 * sizeof(T), Circuit.Layers(program.Size));
        }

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

        // Costs of more than a vector are one frame's, as doubles always are.
        long unlimited =
            typeof(TCost) == typeof(ushort) ? ushort.MaxValue
            : typeof(TCost) == typeof(float) ? 0xFFL << 23
            : 0x7FFL << 52;
        int margins =
            typeof(TCost) == typeof(double)
                ? 1
                : Math.Min(sizeof(TCosts), WorkspaceLayout.WidestVector) / sizeof(TCost);
        new Span<TCost>((TCost*)ListState.Margins<TCosts>(workspace), margins).Fill(*(TCost*)&unlimited);
    }

    /// <summary>
    /// Tries a frame's paths from the cheapest up. The excess is what the one that passed costs more than the cheapest.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static bool Choose(T* wires, TCost* costs, int paths, byte* message, out double excess)
    {
        uint tried = 0;
        int best = Cheapest(costs, paths, tried);
        for (int path = best; path >= 0; tried |= 1u << path, path = Cheapest(costs, paths, tried))
        {
            if (Extract(wires + path, message))
            {
                excess = ValueOf(costs + path) - ValueOf(costs + best);
                return true;
            }
        }

        excess = 0;
        return paths > 1 && Extract(wires + best, message);
    }

    [MethodImpl(Jit.Inline)]
    private static int Cheapest(TCost* costs, int paths, uint tried)
    {
        int found = -1;
        double least = double.PositiveInfinity;
        for (int path = 0; path < paths; path++)
        {
            if ((tried >> path & 1) == 0 && (found < 0 || ValueOf(costs + path) < least))
            {
                (found, least) = (path, ValueOf(costs + path));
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
    private static double ValueOf(TCost* cost) =>
        typeof(TCost) == typeof(ushort) ? *(ushort*)cost
        : typeof(TCost) == typeof(float) ? *(float*)cost
        : *(double*)cost;
}
