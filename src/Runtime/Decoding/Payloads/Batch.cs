using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Llrs;

namespace MeraGen.Decoding.Payloads;

/// <summary>
/// The caller's frames and messages, and slot 0 of the workspace, all pinned. A receiver also wants the codeword of
/// each frame that passes, to measure the link.
/// </summary>
internal readonly unsafe struct Batch<TProgram, TLlr>(
    TLlr* llrs,
    byte* messages,
    long workspace,
    byte* codewords = null,
    double* confidences = null
)
    where TProgram : struct, ICodeProgram
    where TLlr : unmanaged
{
    public long Workspace => workspace;

    /// <summary>Set while a list weighs one frame again, by the odds at each of its forks.</summary>
    public void* LocalOdds { get; init; }

    public bool WantsCodewords => codewords != null;

    public static bool WantsConfidence
    {
        [MethodImpl(Jit.Inline)]
        get => typeof(TLlr) == typeof(TrueLlr);
    }

    /// <summary>NaN until the frame has been weighed.</summary>
    [MethodImpl(Jit.Inline)]
    public double* ConfidenceOf(int frame) => confidences + frame;

    [MethodImpl(Jit.Inline)]
    public Span<byte> CodewordOf(int frame) =>
        new(codewords + (long)frame * Payload<TProgram>.CodewordBytes, Payload<TProgram>.CodewordBytes);

    [MethodImpl(Jit.Inline)]
    public TLlr* LlrsOf(int frame) => llrs + (long)frame * default(TProgram).N;

    [MethodImpl(Jit.Inline)]
    public byte* MessageOf(int frame) => messages + (long)frame * Payload<TProgram>.MessageBytes;
}
