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
        int next =
            Decoders<TProgram, TInput>.StartsWithList || frames < SmallestGroup ? 0
            : Decoders<TProgram, TInput>.SCInIntegers ? DecodeScaledGroups(frames)
            : DecodeGroups(frames);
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
        int size = Decoders<TProgram, TInput>.GroupSize;
        FrameLine line = default;
        int next = 0;
        while (frames - next >= Math.Min(size, SmallestGroup))
        {
            if (TakeIfClean(next))
            {
                next++;
                continue;
            }

            for (; line.Count < size && next < frames; next++)
            {
                line.Add(next, ByteScaling.One);
            }

            RunSC(&line);
        }

        return next;
    }

    /// <summary>
    /// Takes every frame, even a clean one or the last: scaling can round a weak byte to an erasure, and where a group
    /// starts must not change a result.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private int DecodeScaledGroups(int frames)
    {
        TProgram program = default;
        FrameLine usual = default;
        FrameLine clear = default;
        int hint = 0;
        for (int frame = 0; frame < frames; frame++)
        {
            sbyte* llrs = (sbyte*)batch.LlrsOf(frame);
            int factor = ByteScaling.FactorFor(llrs, program.N, program.K, ref hint, out ByteSurvey magnitudes);
            bool isClear =
                Decoders<TProgram, TInput>.GuessesInGroup
                && magnitudes.Spread(llrs, program.N) < GuessGate<TProgram>.ForMany;
            if (!isClear)
            {
                AddForSC(&usual, frame, factor);
                continue;
            }

            clear.Add(frame, factor);
            if (clear.Count == Decoders<TProgram, TInput>.GroupSize)
            {
                RunGuesses(&clear, &usual);
            }
        }

        if (Decoders<TProgram, TInput>.GuessesInGroup && clear.Count > 0)
        {
            RunGuesses(&clear, &usual);
        }

        if (usual.Count > 0)
        {
            RunSC(&usual);
        }

        return frames;
    }

    [MethodImpl(Jit.Inline)]
    private void AddForSC(FrameLine* line, int frame, int factor)
    {
        line->Add(frame, factor);
        if (line->Count == Decoders<TProgram, TInput>.GroupSize)
        {
            RunSC(line);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void RunSC(FrameLine* line)
    {
        Outcome outcome = Decoders<TProgram, TInput>.SCInGroup<NoGuesses>(batch, line);
        for (int lane = 0; lane < line->Count; lane++)
        {
            int frame = line->Frames[lane];
            AfterSC(frame, Decoders<TProgram, TInput>.Confirm(batch, frame, outcome, lane), outcome.WroteCodewords);
        }

        line->Count = 0;
    }

    /// <summary>A frame that guesses wrong joins the line of the usual decoder.</summary>
    [MethodImpl(Jit.Hot)]
    private void RunGuesses(FrameLine* line, FrameLine* usual)
    {
        Outcome outcome = Decoders<TProgram, TInput>.SCInGroup<ManyGuesses>(batch, line);
        for (int lane = 0; lane < line->Count; lane++)
        {
            if (outcome.NeedsAnotherPass(lane))
            {
                AddForSC(usual, line->Frames[lane], line->Factors[lane]);
            }
            else
            {
                AfterSC(line->Frames[lane], outcome.IsValid(lane), outcome.WroteCodewords);
            }
        }

        line->Count = 0;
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
