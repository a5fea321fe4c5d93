extern alias generator;

using generator::MeraGen.Generator.Planning;
using generator::MeraGen.Generator.Planning.Decoding;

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
    DecoderCost? FewGuesses,
    DecoderCost? ManyGuesses,
    DecoderCost? List,
    DecoderCost? PrunedList,
    int WorkspaceBytes,
    int BatchWorkspaceBytes
)
{
    public static CodeCost Of(CodeDefinition code, CancellationToken cancellation = default)
    {
        CodePlan plan = CodePlan.For(PlannedCode.Of(code), cancellation);
        return new(
            Of(plan.SC),
            Of(plan.FewGuesses?.Decoder),
            Of(plan.ManyGuesses?.Decoder),
            Of(plan.List),
            Of(plan.PrunedList),
            plan.Workspace.FrameBytes,
            plan.Workspace.BatchBytes
        );
    }

    private static DecoderCost? Of(DecoderPlan? plan) =>
        plan is null ? null : new(plan.Steps.Count, plan.Operations, plan.Total(kernel => kernel.Transfers));
}
