extern alias generator;

using generator::MeraGen.Generator.Planning;
using generator::MeraGen.Generator.Planning.Decoding;
using Planned = generator::MeraGen;

namespace MeraGen.Tool.Codecs;

/// <summary>
/// The work for one frame or path: vector operations and transfers are counted once for each lane that they serve.
/// </summary>
internal sealed record DecoderCost(int Steps, long Operations, long Transfers)
{
    public override string ToString() => $"{Steps} steps, {Operations} operations, {Transfers} loads and stores";
}

/// <summary>What the generator's plan for a code says about its cost.</summary>
internal sealed record CodeCost(
    DecoderCost? SC,
    DecoderCost? List,
    DecoderCost? PrunedList,
    int WorkspaceBytes,
    int BatchWorkspaceBytes
)
{
    public static CodeCost Of(CodeDefinition code, CancellationToken cancellation = default)
    {
        Planned.CodeOptions options = new()
        {
            N = code.N,
            Frozen = code.Frozen,
            Family = (Planned.CodeFamily)code.Family,
            Boundary = (Planned.BoundaryMode)code.Boundary,
            Metric = (Planned.DecodingMetric)code.Metric,
            Crc = (Planned.CrcKind)code.Crc,
            ListSize = code.ListSize,
            Systematic = code.Systematic,
        };
        CodePlan plan = CodePlan.For(new(options, (code.Punctured, code.Frozen)), cancellation);
        return new(
            Of(plan.SC),
            Of(plan.List),
            Of(plan.PrunedList),
            plan.Workspace.FrameBytes,
            plan.Workspace.BatchBytes
        );
    }

    private static DecoderCost? Of(DecoderPlan? plan) =>
        plan is null ? null : new(plan.Steps.Count, plan.Operations, plan.Total(kernel => kernel.Transfers));
}
