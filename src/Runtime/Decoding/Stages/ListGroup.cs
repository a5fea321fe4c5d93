using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Confidence;
using MeraGen.Decoding.LongLists;
using MeraGen.Decoding.Payloads;
using MeraGen.Decoding.Scl;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Stages;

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
    private static bool IsLong
    {
        [MethodImpl(Jit.Inline)]
        get => sizeof(TSlot) / sizeof(T) > ListStages.LongestShort;
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public static Verdicts Decode(Batch<TProgram, TLlr> batch, ReadOnlySpan<int> frames, int paths)
    {
        TProgram program = default;
        long workspace = batch.Workspace;
        LocalOdds* local = Batch<TProgram, TLlr>.WantsConfidence ? (LocalOdds*)batch.LocalOdds : null;
        bool isLast = paths == program.ListSize || local != null;
        bool isDecisive = ListStages.IsDecisive(program.Crc);
        DroppedPaths state;
        Unsafe.SkipInit(out DroppedOdds odds);
        DroppedPaths* dropped = Batch<TProgram, TLlr>.WantsConfidence || !(isLast || isDecisive) ? &state : null;
        long wires;
        fixed (byte* frozen = program.FrozenBits)
        fixed (byte* critical = typeof(T) == typeof(byte) ? ListSupport<TProgram>.CriticalBits : default)
        {
            if (dropped != null)
            {
                dropped->Start(new(frozen, critical, program.N - program.K), paths);
            }

            if (Batch<TProgram, TLlr>.WantsConfidence && local != null)
            {
                LocalOdds.Attach<TCost>(local, dropped);
            }
            else if (Batch<TProgram, TLlr>.WantsConfidence)
            {
                DroppedOdds.Attach<TCost>(&odds, dropped, program.Crc);
            }

            ListLoader<TProgram, TLlr, T, TSlot>.Load(batch, frames, paths, dropped);
            Start(workspace, paths, dropped);
            wires = workspace + (long)RunProgram(workspace) * sizeof(TSlot);
        }

        Survivors<TProgram, T, TSlot, TCost>.PackWires(wires);
        uint valid = 0;
        uint done = 0;
        for (int index = 0; index < frames.Length; index++)
        {
            int frame = frames[index];
            int first = index * paths;
            TCost* costs = CostsOf(workspace) + first;
            int path = Survivors<TProgram, T, TSlot, TCost>.Choose(
                (T*)wires + first,
                costs,
                paths,
                batch.MessageOf(frame)
            );
            bool isDone =
                isLast || (path >= 0 && (isDecisive || dropped->AreUnlikely(first, paths, PathCost.Of(costs + path))));
            if (Batch<TProgram, TLlr>.WantsConfidence && isDone && path >= 0)
            {
                double cost = PathCost.Of(costs + path);
                *batch.ConfidenceOf(frame) = ListConfidence<TProgram, T, TSlot, TCost>.Of(
                    (T*)wires + first,
                    new(costs, DistinctPaths(workspace)),
                    path,
                    local == null
                        ? odds.Against(first, paths, cost)
                        : local->Against(LocalOdds.Likelihood(costs, DistinctPaths(workspace), cost))
                );
            }

            valid |= path >= 0 ? 1u << index : 0;
            done |= isDone ? 1u << index : 0;
        }

        return new(valid, done);
    }

    /// <summary>Starts each frame with a single path.</summary>
    [MethodImpl(Jit.Inline)]
    private static void Start(long workspace, int paths, DroppedPaths* dropped)
    {
        TProgram program = default;
        long end = workspace + (long)program.ListSlots * sizeof(TSlot);
        int scratch = typeof(T) == typeof(byte) ? ByteRebaser<TSlot, TCosts>.ScratchBytes(program.Size) : 0;
        if (IsLong)
        {
            LongListState.Of(workspace)->Start(end, scratch, program.Size, paths, dropped);
            return;
        }

        *ListState.Of(workspace) = new()
        {
            History = new(end + scratch, program.Size),
            Sums = end,
            Paths = (byte)paths,
            Distinct = 1,
            Dropped = dropped,
        };
    }

    /// <summary>Returns the slot of the paths' decided wires.</summary>
    [MethodImpl(Jit.Inline)]
    private static int RunProgram(long workspace)
    {
        if (IsLong)
        {
            return RunWith<LongPathList<T, TSlot, TCost, TCosts>>(workspace);
        }

        return typeof(T) == typeof(byte)
            ? RunWith<BytePathList<TSlot, TCosts>>(workspace)
            : RunWith<PathList<T, TSlot>>(workspace);
    }

    [MethodImpl(Jit.Inline)]
    private static int RunWith<TPaths>(long workspace)
        where TPaths : struct, IPathList =>
        typeof(T) == typeof(double)
            ? Widths<T, TSlot>.RunLevels<ExactJob<TProgram, TPaths, LogSums>>(workspace)
            : Widths<T, TSlot>.RunLevels<MaxLogJob<TProgram, TPaths>>(workspace);

    [MethodImpl(Jit.Inline)]
    private static TCost* CostsOf(long workspace) =>
        (TCost*)(IsLong ? LongListState.Of(workspace)->Costs : ListState.Costs(workspace));

    /// <summary>A code of very few bits never fills its list, whose other lanes then hold copies.</summary>
    [MethodImpl(Jit.Inline)]
    private static int DistinctPaths(long workspace) =>
        IsLong ? LongListState.Of(workspace)->Distinct : ListState.Of(workspace)->Distinct;
}
