using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Confidence;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.Payloads;
using MeraGen.Decoding.Scl;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Stages;

/// <summary>
/// Runs one stage of SCL over a group of frames, whose paths lie side by side in each slot. <see cref="DroppedPaths"/>
/// says which frames may stop, and <see cref="ListConfidence{TProgram}"/> weighs those. The types are those of
/// <see cref="PathList{TForking, T, TSlot, TCost, TCosts}"/>.
/// </summary>
internal static unsafe class ListStage<TProgram, TInput, TForking, T, TSlot, TCost, TCosts>
    where TProgram : struct, ICodeProgram
    where TInput : struct, IInput
    where TForking : struct, IForking
    where T : unmanaged
    where TSlot : unmanaged
    where TCost : unmanaged
    where TCosts : unmanaged
{
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public static Verdicts Decode(in Batch<TProgram, TInput> batch, ReadOnlySpan<int> frames, int paths)
    {
        TProgram program = default;
        bool weighs = default(TInput).WantsConfidence;
        bool isLast = paths == program.ListSize || (weighs && batch.LocalOdds != null);
        bool stopsAtPass = isLast || ListStages.IsDecisive(program.Crc);
        Unsafe.SkipInit(out DroppedPaths notes);
        Unsafe.SkipInit(out ListConfidence<TProgram> weigher);
        DroppedPaths* dropped = weighs || !stopsAtPass ? &notes : null;
        fixed (byte* frozen = program.FrozenBits)
        fixed (byte* critical = default(TForking).IsPruned ? ListSupport<TProgram>.CriticalBits : default)
        {
            if (dropped != null)
            {
                notes.Start(new(frozen, critical, program.N - program.K), paths);
            }

            if (weighs)
            {
                ListConfidence<TProgram>.Attach<TCost>(&weigher, dropped, (LocalOdds*)batch.LocalOdds);
            }

            // A frame with a fade is never pruned.
            for (int index = 0; !default(TForking).IsPruned && !stopsAtPass && index < frames.Length; index++)
            {
                notes.SetFaded(index * paths, batch.HasFade(frames[index]));
            }

            Survivors<TProgram, T, TSlot, TCost> survivors = Run(batch, frames, paths, dropped);
            int distinct = ListState.Of(batch.Workspace)->Distinct;
            (uint valid, uint done) = (0, 0);
            for (int index = 0, first = 0; index < frames.Length; index++, first += paths)
            {
                int result = survivors.Choose(first, paths, batch.MessageOf(frames[index]));
                bool isSettled = result >= 0 && (stopsAtPass || notes.AreUnlikely(first, survivors.CostOf(result)));
                if (weighs && isSettled && batch.Candidates != null)
                {
                    weigher.HandOver((Candidates*)batch.Candidates, survivors, paths, distinct, result);
                }
                else if (weighs && isSettled)
                {
                    batch.Confidences[frames[index]] = weigher.Of(survivors, first, paths, distinct, result);
                }

                valid |= result >= 0 ? 1u << index : 0;
                done |= isLast || isSettled ? 1u << index : 0;
            }

            return new(valid, done);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static Survivors<TProgram, T, TSlot, TCost> Run(
        in Batch<TProgram, TInput> batch,
        ReadOnlySpan<int> frames,
        int paths,
        DroppedPaths* dropped
    )
    {
        TProgram program = default;
        long workspace = batch.Workspace;
        long end = PathList<TForking, T, TSlot, TCost, TCosts>.Start(
            workspace,
            program.ListSlots,
            program.Size,
            paths,
            dropped
        );
        batch.AssertRoom(end - workspace);
        ListLoader<TProgram, TInput, T, TSlot>.Load(batch, frames, paths, dropped);
        int slot = Costs<T>.AreExact
            ? Widths<T, TSlot>.RunLevels<ExactJob<TProgram, PathList<TForking, T, TSlot, TCost, TCosts>, LogSums>>(
                workspace
            )
            : Widths<T, TSlot>.RunLevels<MaxLogJob<TProgram, PathList<TForking, T, TSlot, TCost, TCosts>>>(workspace);
        return new(
            workspace + (long)slot * sizeof(TSlot),
            PathList<TForking, T, TSlot, TCost, TCosts>.CostsOf(workspace)
        );
    }
}
