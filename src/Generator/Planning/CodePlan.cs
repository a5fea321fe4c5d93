using MeraGen.Generator.Planning.Decoding;
using MeraGen.Generator.Planning.Encoding;
using MeraGen.Generator.Planning.Kernels;

namespace MeraGen.Generator.Planning;

/// <summary>All that is generated for a code. With a list and no CRC, there is no use for a decoder with one path.</summary>
internal sealed record CodePlan(CodeDefinition Code, EncoderPlan Encoder, DecoderPlan? OnePath, DecoderPlan? List)
{
    public WorkspaceLayout Workspace => new(Code.Size, OnePath?.Slots ?? 0, List?.Slots ?? 0, Code.ListSize, Code.Metric);

    public static CodePlan For(CodeDefinition code, CancellationToken cancellation)
    {
        KernelLibrary kernels = new();
        return new(
            code,
            new(code),
            code.ListSize == 1 || code.Crc != CrcKind.None ? DecoderPlan.ForOnePath(code, kernels, cancellation) : null,
            code.ListSize > 1 ? DecoderPlan.ForList(code, kernels, cancellation) : null);
    }
}
