using System.Diagnostics;
using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Llrs;

namespace MeraGen.Decoding.Payloads;

/// <summary>The caller's frames, messages and workspace, all pinned. One frame alone is a batch too.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly unsafe struct Batch<TProgram, TInput>(void* llrs, byte* messages, byte* memory, int memoryBytes)
    where TProgram : struct, ICodeProgram
    where TInput : struct, IInput
{
    private readonly long end = (long)memory + memoryBytes;

    /// <summary>The address of slot 0.</summary>
    public long Workspace { get; } = WorkspaceLayout.FirstSlot((long)memory);

    /// <summary>Null unless a receiver wants the codeword of each frame that passes, to measure the link.</summary>
    public byte* Codewords { get; init; }

    /// <summary>If they are wanted. Each is NaN until its frame has been weighed.</summary>
    public double* Confidences { get; init; }

    /// <summary>Set while a list weighs one frame again, by the odds at each of its forks.</summary>
    public void* LocalOdds { get; init; }

    /// <summary>Set while the list of one frame is to hand over all its paths that pass.</summary>
    public void* Candidates { get; init; }

    public byte* Messages { get; init; } = messages;

    public void* Llrs { get; init; } = llrs;

    [MethodImpl(Jit.Inline)]
    public void* LlrsOf(int frame) =>
        (byte*)Llrs + (long)frame * default(TProgram).N * (default(TInput).IsBytes ? sizeof(sbyte) : sizeof(float));

    [MethodImpl(Jit.Inline)]
    public byte* MessageOf(int frame) => Messages + (long)frame * Payload<TProgram>.MessageBytes;

    [MethodImpl(Jit.Inline)]
    public Span<byte> CodewordOf(int frame) =>
        new(Codewords + (long)frame * Payload<TProgram>.CodewordBytes, Payload<TProgram>.CodewordBytes);

    /// <summary>The check takes the workspace, so no decoder may be using it.</summary>
    [MethodImpl(Jit.Inline)]
    public bool HasFade(int frame)
    {
        AssertRoom(FadeCheck.ScratchBytes(default(TProgram).N));
        return FadeCheck.Finds<TInput>(LlrsOf(frame), default(TProgram).N, Workspace);
    }

    /// <summary>Each pass says first how many bytes it takes, from slot 0 on.</summary>
    [Conditional("DEBUG")]
    public void AssertRoom(long bytes) => Debug.Assert(Workspace + bytes <= end, "A pass overruns the workspace.");
}
