using MeraGen.Generator.Declarations;
using MeraGen.Generator.Planning;
using MeraGen.Generator.Planning.Decoding;

namespace MeraGen.Generator.Emission;

/// <summary>Prints the private struct that holds the unrolled code, for the runtime's engine to call.</summary>
internal static class ProgramEmitter
{
    public const string Hot = "Hot";
    public const string Inline = "Inline";

    public static void Emit(SourceWriter writer, CodePlan plan, CancellationToken cancellation)
    {
        writer.Gap();
        writer.Line($"[{SourceWriter.Generated}, {SourceWriter.Uncovered}]");
        string contract = plan switch
        {
            { List: null } => "ICodeProgram",
            { PrunedList: null } => "IListProgram",
            _ => "ICriticalSetProgram",
        };
        contract += plan.ManyGuesses is null ? "" : $", {SourceWriter.Services}.IGuessingProgram";
        using (writer.Open($"private struct {GeneratedMembers.Program} : {SourceWriter.Services}.{contract}"))
        {
            writer.Line($"private const short {Hot} = 512 | 8; // AggressiveOptimization | NoInlining");
            writer.Line($"private const short {Inline} = 256; // AggressiveInlining");
            EmitConstants(writer, plan);
            new EncoderEmitter(writer, plan.Encoder).Emit();
            new DecoderEmitter(writer, cancellation).Emit(plan);
        }
    }

    private static void EmitConstants(SourceWriter writer, CodePlan plan)
    {
        CodeDefinition code = plan.Code;
        writer.Gap();
        writer.Line($"public int N => {code.N};");
        writer.Line($"public int K => {code.K};");
        writer.Line($"public int Size => {code.Size};");
        writer.Line($"public int Punctured => {code.Punctured};");
        writer.Line($"public int ListSize => {code.ListSize};");
        writer.Line($"public int Slots => {plan.Slots};");
        writer.Line($"public int OutputLayers => {plan.SC?.OutputLayers ?? 0};");
        writer.Line($"public int ListSlots => {plan.ListSlots};");
        writer.Line($"public global::MeraGen.DecodingMetric Metric => {Choice(code.Metric)};");
        writer.Line($"public global::MeraGen.CrcKind Crc => {Choice(code.Crc)};");
        writer.Line($"public global::MeraGen.CodeFamily Family => {Choice(code.Family)};");
        writer.Line($"public global::MeraGen.BoundaryMode Boundary => {Choice(code.Boundary)};");
        writer.Line($"public bool Systematic => {(code.Systematic ? "true" : "false")};");
        if (plan.ManyGuesses is { } many)
        {
            writer.Line($"public int SpreadForFewGuesses => {plan.FewGuesses?.SpreadLimit ?? 0};");
            writer.Line($"public int SpreadForManyGuesses => {many.SpreadLimit};");
        }

        EmitBytes(writer, "FrozenBits", code.PackFrozen());
        if (plan.PrunedList is { } pruned)
        {
            IEnumerable<Step> forks = pruned.Steps.Where(step => step.Kind == StepKind.Fork);
            EmitBytes(writer, "CriticalBits", code.PackWires(forks.Select(fork => fork.Decides!.Value.First)));
        }

        EmitBytes(writer, "CrcTable", Crc.Of(code.Crc).Table());
    }

    private static string Choice(Enum value) => $"global::MeraGen.{value.GetType().Name}.{value}";

    private static void EmitBytes(SourceWriter writer, string name, byte[] bytes)
    {
        const int PerLine = 24;
        string header = $"public global::System.ReadOnlySpan<byte> {name} =>";
        writer.Gap();
        if (bytes.Length == 0)
        {
            writer.Line(header + " default;");
            return;
        }

        using (writer.Open(header + " new byte[]", "};"))
        {
            for (int start = 0; start < bytes.Length; start += PerLine)
            {
                string hex = BitConverter.ToString(bytes, start, Math.Min(PerLine, bytes.Length - start));
                writer.Line($"0x{hex.Replace("-", ", 0x")},");
            }
        }
    }
}
