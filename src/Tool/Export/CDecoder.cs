extern alias generator;

using generator::MeraGen.Generator.Emission;
using generator::MeraGen.Generator.Planning.Decoding;
using generator::MeraGen.Generator.Planning.Kernels;
using MeraGen.Tool.Codecs;

namespace MeraGen.Tool.Export;

/// <summary>
/// Prints the plan of the max-log SC decoder that .NET runs for one frame of bytes. The same steps on the same numbers
/// break ties the same way.
/// </summary>
internal sealed class CDecoder(CodeDefinition code, CancellationToken cancellation)
{
    private readonly KernelCatalog kernels = new();
    private readonly DecoderPlan plan = DecoderPlan.ForSC(
        PlannedCode.Of(code, DecodingMetric.MaxLog, listSize: 1),
        new(sparesRegisters: false),
        cancellation
    );

    public int WorkspaceBytes => plan.Slots * SlotBytes + SlotBytes - 1;

    /// <summary>Below the rates that suit 16 bits, .NET takes floats, whose sums of bytes are exact.</summary>
    private int SlotBytes => CostRange.SuitsBytes(code.N, code.K) ? sizeof(short) : sizeof(int);

    /// <summary>The values of the decoder's template.</summary>
    public Dictionary<string, object> Values()
    {
        // Printing the calls names the kernels. C needs a routine before its callers, which come later in the plan.
        string[] routines = [.. plan.Routines.Skip(1).Append(plan.Routines[0]).Select(Print)];
        IEnumerable<string> printed = kernels.ByKind.Select(entry =>
            CKernelPrinter.Print(entry.Kernel, CName.InSnakeCase(entry.Description.Name), entry.Description.Purpose)
        );
        HashSet<Operation> used =
        [
            .. kernels.ByKind.SelectMany(entry => entry.Kernel.Instructions).Select(step => step.Operation),
        ];
        bool isNarrow = SlotBytes == sizeof(short);
        Dictionary<string, object> values = new()
        {
            ["WorkspaceBytes"] = WorkspaceBytes,
            ["SlotBits"] = 8 * SlotBytes,
            ["LargestCost"] = isNarrow ? "0xFFFF" : "0xFFFFFFFF",
            ["LargestLlr"] = isNarrow ? "0x7FFF" : "0x3FFFFFFF",
            ["OutputSlot"] = plan.OutputSlot,
            ["OutputStride"] = 1 << plan.OutputLayers,
            ["Normalizes"] = kernels.ByKind.Any(entry => entry.Kernel.Normalized),
            ["NormalizedCounts"] = CTemplate.Hex(CostRange.CountsForWider, 4),
            ["Saturates"] = used.Overlaps([Operation.LlrOfParity, Operation.LlrOfBoth]),
            ["Kernels"] = string.Join("\n\n", printed),
            ["Routines"] = string.Join("\n\n", routines),
        };
        foreach (Operation operation in Enum.GetValues<Operation>())
        {
            values[operation.ToString()] = used.Contains(operation);
        }

        return values;
    }

    private static string NameOf(Routine routine) =>
        routine switch
        {
            { Number: 0 } => "run_steps",
            { IsShared: true } => $"run_stretch{routine.Number}",
            _ => $"run_part{routine.Number}",
        };

    private string Print(Routine routine)
    {
        cancellation.ThrowIfCancellationRequested();
        string note = routine.IsShared ? "/* These steps recur, for other positions each time. */\n" : "";
        IEnumerable<string> calls = routine.Calls.Select(call =>
            $"    {Statement(call)};{(routine.IsShared ? "" : NoteOn(call))}\n"
        );
        return $"{note}static void {NameOf(routine)}(slot_t *w)\n{{\n{string.Concat(calls)}}}";
    }

    private string NoteOn(Call call) =>
        (call.Decides?.First - code.Punctured, call.Decides?.Last - code.Punctured) switch
        {
            (null, _) => "",
            var (first, last) when first == last => $" /* Position {first} */",
            var (first, last) => $" /* Positions {first} to {last} */",
        };

    private string Statement(Call call)
    {
        if (call.Step is not { } step)
        {
            return $"{NameOf(call.Routine!)}(w)";
        }

        int[] arguments =
        [
            1 << step.Depth,
            .. step.Outputs.Select(output => output.Offset),
            .. step.Inputs.Select(input => input.Buffer.Offset + input.Slot),
        ];
        return $"{CName.InSnakeCase(kernels.NameOf(step))}(w, {string.Join(", ", arguments)})";
    }
}
