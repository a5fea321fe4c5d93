using MeraGen.Generator.Planning.Decoding;
using MeraGen.Generator.Planning.Encoding;
using MeraGen.Generator.Planning.Kernels;

namespace MeraGen.Generator.Planning;

/// <summary>
/// All that is generated for a code. A list has two decoders: a full one that gives the reference's results, and a
/// pruned one for speed. Without a CRC, they leave no use for an SC decoder.
/// </summary>
internal sealed record CodePlan(
    CodeDefinition Code,
    EncoderPlan Encoder,
    DecoderPlan? SC,
    DecoderPlan? List,
    DecoderPlan? PrunedList
)
{
    public int ListSlots => Math.Max(List?.Slots ?? 0, PrunedList?.Slots ?? 0);

    public WorkspaceLayout Workspace =>
        new(Code.Size, SC?.Slots ?? 0, ListSlots, Code.ListSize, Code.Metric, listsShareVectors: List is not null);

    public static CodePlan For(CodeDefinition code, CancellationToken cancellation)
    {
        KernelLibrary kernels = new(sparesRegisters: true);
        bool hasList = code.ListSize > 1;
        return new(
            code,
            new(code),
            !hasList || code.Crc != CrcKind.None ? DecoderPlan.ForSC(code, kernels, cancellation) : null,
            hasList ? DecoderPlan.ForFullList(code, kernels, cancellation) : null,
            hasList && CostRange.SuitsPruning(code.N, code.K)
                ? DecoderPlan.ForPrunedList(code, kernels, cancellation)
                : null
        );
    }
}
