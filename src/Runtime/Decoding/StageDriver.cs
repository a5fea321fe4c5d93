using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.Payloads;
using MeraGen.Decoding.SC;
using MeraGen.Decoding.Stages;

namespace MeraGen.Decoding;

/// <summary>Whether a frame has others to share vectors with.</summary>
internal interface ICompany
{
    bool IsAlone { get; }
}

internal readonly struct Alone : ICompany
{
    public bool IsAlone => true;
}

internal readonly struct InBatch : ICompany
{
    public bool IsAlone => false;
}

/// <summary>
/// Takes frames through SC, and then through longer and longer lists until their results can be trusted. In a batch,
/// the frames that need a stage wait in a line until they fill a vector.
/// </summary>
/// <param name="batch">The frames.</param>
/// <param name="lines">For a batch, <see cref="LineWords"/> of zeros.</param>
[method: MethodImpl(Jit.Inline)]
internal unsafe ref struct StageDriver<TProgram, TInput, TCompany>(Batch<TProgram, TInput> batch, int* lines)
    where TProgram : struct, ICodeProgram
    where TInput : struct, IInput
    where TCompany : struct, ICompany
{
    /// <summary>Each stage has a line for its pruned frames, and one for the others: their count, and then they.</summary>
    public const int LineWords = 2 * ListStages.Most * WordsOfLine;

    private const int WordsOfLine = 1 + WorkspaceLayout.MostPaths;

    /// <summary>A pass over a group takes about as long as this many single frames.</summary>
    private const int SmallestGroup = 4;

    private readonly Batch<TProgram, TInput> batch = batch;

    /// <summary>Unless it is empty, it gets whether each frame passed its CRC.</summary>
    public Span<bool> Valid { get; init; }

    public Reception Reception { get; init; }

    /// <summary>The frames that have passed their CRC.</summary>
    public int Passed { get; private set; }

    private static int ListSize
    {
        [MethodImpl(Jit.Inline)]
        get => default(TProgram).ListSize;
    }

    [MethodImpl(Jit.Hot)]
    public void DecodeAll(int frames)
    {
        int next = Decoders<TProgram, TInput>.StartsWithList || frames < SmallestGroup ? 0 : DecodeGroups(frames);
        for (; next < frames; next++)
        {
            DecodeOne(next);
        }

        for (int pruned = 1; ListSize > 1 && pruned >= 0; pruned--)
        {
            for (Stage stage = new(0, 1, pruned == 1); stage.Number < ListStages.Most; stage = stage.Next(ListSize))
            {
                Run(stage);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    public void DecodeOne(int frame)
    {
        if (!TakeIfClean(frame))
        {
            DecodeNoisy(frame);
        }
    }

    [MethodImpl(Jit.Inline)]
    public void DecodeNoisy(int frame)
    {
        if (Decoders<TProgram, TInput>.StartsWithList)
        {
            Add(Decoders<TProgram, TInput>.FirstStage(batch, frame), frame);
        }
        else
        {
            AfterSC(frame, Decoders<TProgram, TInput>.SCAlone(batch, frame));
        }
    }

    /// <summary>Returns the frames that it took. The rest are too few for a group.</summary>
    [MethodImpl(Jit.Hot)]
    private int DecodeGroups(int frames)
    {
        // Scaling can round a weak byte to an erasure, and where a group starts must not change a result.
        bool isScaled = Decoders<TProgram, TInput>.SCInIntegers;
        int size = Decoders<TProgram, TInput>.GroupSize;
        int next = 0;
        while (frames - next >= (isScaled ? 1 : Math.Min(size, SmallestGroup)))
        {
            if (!isScaled && TakeIfClean(next))
            {
                next++;
                continue;
            }

            int count = Math.Min(size, frames - next);
            Outcome outcome = Decoders<TProgram, TInput>.SCInGroup(batch, next, count);
            for (int lane = 0; lane < count; lane++, next++)
            {
                AfterSC(
                    next,
                    Decoders<TProgram, TInput>.Confirm(batch, next, outcome, lane),
                    hasCodeword: isScaled && size > 1
                );
            }
        }

        return next;
    }

    /// <summary>Whether the frame's signs are a codeword that passes. The exact metric may prefer another even then.</summary>
    [MethodImpl(Jit.Inline)]
    private bool TakeIfClean(int frame)
    {
        bool isClean =
            !Decoders<TProgram, TInput>.IsExact
            && CleanFrame<TProgram>.TryRead<TInput>(batch.LlrsOf(frame), batch.MessageOf(frame));
        if (isClean)
        {
            Record(frame, isValid: true);
        }

        return isClean;
    }

    [MethodImpl(Jit.Inline)]
    private void AfterSC(int frame, bool isValid, bool hasCodeword = false)
    {
        if (ListSize > 1 && !isValid)
        {
            AfterStage(Decoders<TProgram, TInput>.FirstStage(batch, frame), frame, default, 0);
        }
        else
        {
            Record(frame, isValid, hasCodeword);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Add(Stage stage, int frame)
    {
        if (default(TCompany).IsAlone)
        {
            // Two paths of integers would leave most of a vector empty, and take nearly as long as eight.
            stage = default(TInput).IsBytes && stage.Paths == 2 ? stage.Next(ListSize) : stage;
            AfterStage(stage, frame, Decoders<TProgram, TInput>.ListAlone(batch, frame, stage), 0);
            return;
        }

        int* line = LineOf(stage);
        line[++line[0]] = frame;
        if (line[0] == Decoders<TProgram, TInput>.Capacity(stage))
        {
            Run(stage);
        }
    }

    /// <summary>Decodes the frames that wait for a stage.</summary>
    [MethodImpl(Jit.Hot)]
    private void Run(Stage stage)
    {
        int* line = LineOf(stage);
        ReadOnlySpan<int> frames = new(line + 1, line[0]);
        line[0] = 0;
        Verdicts verdicts = frames.IsEmpty ? default : Decoders<TProgram, TInput>.ListInGroup(batch, frames, stage);
        for (int index = 0; index < frames.Length; index++)
        {
            AfterStage(stage, frames[index], verdicts, index);
        }
    }

    [MethodImpl(Jit.Inline)]
    private readonly int* LineOf(Stage stage) => lines + (2 * stage.Number + (stage.IsPruned ? 1 : 0)) * WordsOfLine;

    /// <summary>
    /// A frame whose LLRs are all equal gets no longer list. A dead receiver gives it every time, and a list that held
    /// a valid CRC by chance would pass it every time.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void AfterStage(Stage stage, int frame, Verdicts verdicts, int index)
    {
        bool needsMore =
            (verdicts.Done >> index & 1) == 0
            && (
                default(TProgram).Crc == CrcKind.None
                || !FrameStatistics<TInput>.IsConstant(batch.LlrsOf(frame), default(TProgram).N)
            );
        if (needsMore && (Reception.CutShort.IsEmpty || stage.Paths < Reception.MostPaths))
        {
            Add(stage.Next(ListSize), frame);
            return;
        }

        if (needsMore)
        {
            Reception.CutShort[frame] = true;
        }

        Record(frame, isValid: (verdicts.Valid >> index & 1) != 0);
    }

    [MethodImpl(Jit.Inline)]
    private void Record(int frame, bool isValid, bool hasCodeword = false)
    {
        if (!default(TCompany).IsAlone && isValid && !hasCodeword && batch.Codewords != null)
        {
            Payload<TProgram>.Encode(
                new(batch.MessageOf(frame), Payload<TProgram>.MessageBytes),
                batch.CodewordOf(frame),
                1
            );
        }

        if (default(TInput).WantsConfidence)
        {
            FrameConfidence<TProgram, TInput>.Settle(batch, frame, isValid);
        }

        Passed += isValid ? 1 : 0;
        if (!Valid.IsEmpty)
        {
            Valid[frame] = isValid;
        }
    }
}
