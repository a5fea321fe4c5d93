using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;

namespace MeraGen.Decoding.Payloads;

/// <summary>The caller's frames and messages, and slot 0 of the workspace, all pinned.</summary>
internal readonly unsafe struct Batch<TProgram, TLlr>(TLlr* llrs, byte* messages, long workspace)
    where TProgram : struct, ICodeProgram
    where TLlr : unmanaged
{
    public long Workspace => workspace;

    [MethodImpl(Jit.Inline)]
    public TLlr* LlrsOf(int frame) => llrs + (long)frame * default(TProgram).N;

    [MethodImpl(Jit.Inline)]
    public byte* MessageOf(int frame) => messages + (long)frame * Payload<TProgram>.MessageBytes;
}
