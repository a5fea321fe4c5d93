using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Payloads;
using MeraGen.Decoding.Scl;
using MeraGen.Decoding.Stages;

namespace MeraGen.Decoding;

/// <summary>
/// Holds the frames of a batch that wait for each stage of the list until they fill a vector, and counts the results.
/// </summary>
internal unsafe ref struct StageQueue<TProgram, TLlr>
    where TProgram : struct, ICodeProgram
    where TLlr : unmanaged
{
    /// <summary>Each stage has a line for its pruned frames, and one for the others.</summary>
    private const int Lines = 2 * ListStages.Most;

    private readonly Span<bool> valid;
    private readonly Reception reception;
    private fixed int waiting[Lines * WorkspaceLayout.MostPaths];
    private fixed int counts[Lines];
    private int passed;

    [MethodImpl(Jit.Inline)]
    public StageQueue(Batch<TProgram, TLlr> batch, Span<bool> valid, Reception reception)
    {
        Batch = batch;
        this.valid = valid;
        this.reception = reception;
    }

    public Batch<TProgram, TLlr> Batch { get; }

    private static int ListSize
    {
        [MethodImpl(Jit.Inline)]
        get => default(TProgram).ListSize;
    }

    [MethodImpl(Jit.Inline)]
    public bool TakeIfClean(int frame)
    {
        bool isClean = FrameDecoder<TProgram, TLlr>.IsClean(Batch, frame);
        if (isClean)
        {
            Record(frame, isValid: true);
        }

        return isClean;
    }

    /// <summary>Has the list decoder take a frame's first stage too.</summary>
    [MethodImpl(Jit.Inline)]
    public void Start(int frame) => Add(ListDecoder<TProgram, TLlr>.FirstStage(Batch, frame), frame);

    [MethodImpl(Jit.Inline)]
    public void AfterSC(int frame, bool isValid, bool hasCodeword = false)
    {
        if (ListSize > 1 && !isValid)
        {
            Conclude(ListDecoder<TProgram, TLlr>.FirstStage(Batch, frame), frame, isValid, isDone: false);
        }
        else
        {
            Record(frame, isValid, hasCodeword);
        }
    }

    /// <summary>Decodes the frames that still wait, and returns how many of all passed their CRC.</summary>
    [MethodImpl(Jit.Inline)]
    public int Finish()
    {
        if (ListSize > 1)
        {
            Drain(isPruned: true);
            Drain(isPruned: false);
        }

        return passed;
    }

    [MethodImpl(Jit.Inline)]
    private static int LineOf(Stage stage) => 2 * stage.Number + (stage.IsPruned ? 1 : 0);

    [MethodImpl(Jit.Hot)]
    private void Drain(bool isPruned)
    {
        for (Stage stage = new(0, 1, isPruned); stage.Number < ListStages.Most; stage = stage.Next(ListSize))
        {
            if (counts[LineOf(stage)] > 0)
            {
                Run(stage);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Add(Stage stage, int frame)
    {
        int line = LineOf(stage);
        waiting[line * WorkspaceLayout.MostPaths + counts[line]] = frame;
        if (++counts[line] == ListDecoder<TProgram, TLlr>.Capacity(stage))
        {
            Run(stage);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Run(Stage stage)
    {
        int line = LineOf(stage);
        fixed (int* all = waiting)
        {
            ReadOnlySpan<int> frames = new(all + line * WorkspaceLayout.MostPaths, counts[line]);
            counts[line] = 0;
            Verdicts verdicts = ListDecoder<TProgram, TLlr>.Decode(Batch, frames, stage);
            for (int index = 0; index < frames.Length; index++)
            {
                Conclude(stage, frames[index], (verdicts.Valid >> index & 1) != 0, (verdicts.Done >> index & 1) != 0);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Conclude(Stage stage, int frame, bool isValid, bool isDone)
    {
        if (isDone || !FrameDecoder<TProgram, TLlr>.MayGrow(Batch.LlrsOf(frame)))
        {
            Record(frame, isValid);
        }
        else if (!reception.CutShort.IsEmpty && stage.Paths >= reception.MostPaths)
        {
            reception.CutShort[frame] = true;
            Record(frame, isValid);
        }
        else
        {
            Add(stage.Next(ListSize), frame);
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Record(int frame, bool isValid, bool hasCodeword = false)
    {
        if (isValid && !hasCodeword && Batch.WantsCodewords)
        {
            Payload<TProgram>.Encode(
                new(Batch.MessageOf(frame), Payload<TProgram>.MessageBytes),
                Batch.CodewordOf(frame),
                1
            );
        }

        if (Batch<TProgram, TLlr>.WantsConfidence)
        {
            FrameConfidence<TProgram>.Settle(Batch, frame, isValid);
        }

        passed += isValid ? 1 : 0;
        if (!valid.IsEmpty)
        {
            valid[frame] = isValid;
        }
    }
}
