using MeraGen.Generator.Planning.Decoding;
using MeraGen.Generator.Planning.Encoding;
using MeraGen.Generator.Planning.Kernels;

namespace MeraGen.Generator.Planning;

/// <summary>SC that guesses past frozen positions, for frames whose spread is below so many 256ths.</summary>
internal sealed record GuessingPlan(DecoderPlan Decoder, byte SpreadLimit);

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
    /// <summary>Only single frames of a code with a list get it.</summary>
    public GuessingPlan? FewGuesses { get; private init; }

    public GuessingPlan? ManyGuesses { get; private init; }

    public int Slots => new[] { SC, FewGuesses?.Decoder, ManyGuesses?.Decoder }.Max(plan => plan?.Slots ?? 0);

    public int ListSlots => Math.Max(List?.Slots ?? 0, PrunedList?.Slots ?? 0);

    public WorkspaceLayout Workspace =>
        new(Code.Size, Slots, ListSlots, Code.ListSize, Code.Metric, listsShareVectors: List is not null);

    public static CodePlan For(CodeDefinition code, CancellationToken cancellation)
    {
        KernelLibrary kernels = new(sparesRegisters: true);
        bool hasList = code.ListSize > 1;
        GuessDesigner? designer = GuessDesigner.Suits(code) ? new(code, cancellation) : null;
        GuessDesign? many = designer?.Many();
        GuessDesign? few = hasList && many is not null ? designer!.Few() : null;
        return new(
            code,
            new(code),
            !hasList || code.Crc != CrcKind.None ? DecoderPlan.ForSC(code, kernels, cancellation) : null,
            hasList ? DecoderPlan.ForFullList(code, kernels, cancellation) : null,
            hasList && CostRange.SuitsPruning(code.N, code.K)
                ? DecoderPlan.ForPrunedList(code, kernels, cancellation)
                : null
        )
        {
            FewGuesses = few?.SpreadLimit > many?.SpreadLimit ? Plan(few) : null,
            ManyGuesses = Plan(many),
        };

        GuessingPlan? Plan(GuessDesign? design) =>
            design is null
                ? null
                : new(DecoderPlan.ForSC(code, design.Blocks, kernels, cancellation), design.SpreadLimit);
    }
}
