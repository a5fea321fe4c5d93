using MeraGen.Generator.Planning;
using MeraGen.Generator.Planning.Decoding;
using MeraGen.Generator.Planning.Kernels;
using static MeraGen.Generator.Emission.SourceWriter;

namespace MeraGen.Generator.Emission;

/// <summary>Prints each decoder as a straight run of kernel calls with constant slots, and then the kernels.</summary>
internal sealed class DecoderEmitter(SourceWriter writer, CancellationToken cancellation)
{
    private static readonly int[] Counts = [1, 2, 4, 8, 16];
    private static readonly string Lanes = string.Join(", ", Counts.Select(count => $"TL{count}, TV{count}"));
    private static readonly string PathsAndLanes = "TPaths, " + Lanes;

    private readonly KernelCatalog kernels = new();

    public void Emit(CodePlan plan)
    {
        EmitSC(plan.SC);
        EmitOthers(plan);
        writer.Comment(
            "A kernel takes the workspace, a count of sub-circuits, and the slots that it writes and reads."
        );
        using (writer.Open($"private class Kernels<TL, TV> {Constraints("")}"))
        {
            foreach ((Kernel kernel, KernelDescription description) in kernels.ByKind)
            {
                KernelEmitter.Emit(writer, description, kernel);
            }
        }
    }

    private static string Constraints(string suffix) =>
        $"where TL{suffix} : struct, {Services}.ILanes<TV{suffix}> where TV{suffix} : struct";

    private static string Header(string method, string typeParameters) =>
        $"int {Services}.ICodeProgram.{method}<{typeParameters}>(long w)";

    private void EmitSC(DecoderPlan? plan)
    {
        string header = Header("Decode", Lanes);
        if (plan is null)
        {
            EmitAbsent(header);
            return;
        }

        writer.Gap();
        writer.Line($"{header} => SCDecoder<{Lanes}>.Run(w);");
        EmitDecoder("SCDecoder", Lanes, plan);
    }

    /// <summary>The type of the paths chooses among these decoders, so that an app compiles only those that it calls.</summary>
    private void EmitOthers(CodePlan plan)
    {
        (string Type, string Parameters, string? Condition, DecoderPlan? Plan)[] all =
        [
            ("FewGuessesDecoder", Lanes, IsOnePathWith("FewGuesses"), plan.FewGuesses?.Decoder),
            ("ManyGuessesDecoder", Lanes, IsOnePathWith("ManyGuesses"), plan.ManyGuesses?.Decoder),
            ("PrunedSclDecoder", PathsAndLanes, "default(TPaths).IsPruned", plan.PrunedList),
            ("FullSclDecoder", PathsAndLanes, null, plan.List),
        ];
        var present = Array.FindAll(all, decoder => decoder.Plan is not null);
        string header = Header("DecodeList", PathsAndLanes);
        if (present.Length == 0)
        {
            EmitAbsent(header);
            return;
        }

        writer.Gap();
        writer.Line(header + " =>");
        for (int index = 0; index < present.Length; index++)
        {
            string call = $"{present[index].Type}<{present[index].Parameters}>.Run(w)";
            writer.Line(index == present.Length - 1 ? $"    {call};" : $"    {present[index].Condition} ? {call} :");
        }

        foreach ((string type, string parameters, _, DecoderPlan? decoder) in Enumerable.Reverse(present))
        {
            EmitDecoder(type, parameters, decoder!);
        }

        static string IsOnePathWith(string guesses) =>
            $"typeof(TPaths) == typeof({Services}.OnePath<{Services}.{guesses}>)";
    }

    private void EmitAbsent(string header)
    {
        writer.Comment("This code has no such decoder, and says so by its slots.");
        writer.Line(header + " => throw new global::System.NotSupportedException();");
    }

    private void EmitDecoder(string type, string typeParameters, DecoderPlan plan)
    {
        writer.Comment($"Run takes {plan.Steps.Count} steps and {plan.Operations} operations for each frame or path.");
        writer.Line($"private static class {type}<{typeParameters}>");
        if (typeParameters == PathsAndLanes)
        {
            writer.Line($"    where TPaths : struct, {Services}.IPathList");
        }

        using (writer.Open("    " + string.Join(" ", Counts.Select(count => Constraints($"{count}")))))
        {
            foreach (int count in Counts)
            {
                writer.Line($"private class L{count} : Kernels<TL{count}, TV{count}> {{ }}");
            }

            foreach (Routine routine in plan.Routines)
            {
                EmitRoutine(routine, routine.Number == 0 ? plan.OutputSlot : null);
            }
        }
    }

    private static string NameOf(Routine routine) =>
        routine switch
        {
            { Number: 0 } => "Run",
            { IsShared: true } => $"Stretch{routine.Number}",
            _ => $"Part{routine.Number}",
        };

    private static string NoteOn(Call call) =>
        call.Decides switch
        {
            null => "",
            var (first, last) when first == last => $" // Input {first}",
            var (first, last) => $" // Inputs {first} to {last}",
        };

    /// <summary>The routine that is the whole decoder returns the slot of its output.</summary>
    private void EmitRoutine(Routine routine, int? result)
    {
        cancellation.ThrowIfCancellationRequested();
        writer.Gap();
        writer.Compiled(ProgramEmitter.Hot);
        using (writer.Open($"public static {(result is null ? "void" : "int")} {NameOf(routine)}(long w)"))
        {
            foreach (Call call in routine.Calls)
            {
                // A shared stretch decides other inputs each time.
                string note = routine.IsShared ? "" : NoteOn(call);
                string statement = call.Step is { } step ? Statement(step) : $"{NameOf(call.Routine!)}(w)";
                writer.Line($"{statement};{note}");
            }

            if (result is not null)
            {
                writer.Line($"return {result};");
            }
        }
    }

    private string Statement(Step step)
    {
        string outputs = string.Join(", ", step.Outputs.Select(output => output.Offset));
        string inputs = string.Join(", ", step.Inputs.Select(input => input.Buffer.Offset + input.Slot));
        int count = 1 << step.Depth;
        return step.Kind switch
        {
            StepKind.Fork => $"default(TPaths).Fork(w, {inputs}, {outputs})",
            StepKind.Settle => $"default(TPaths).Settle(w, {inputs})",
            StepKind.Follow =>
                $"default(TPaths).Follow(w, {inputs}, {count}, {step.Inputs[0].Buffer.Entries}, {step.ForksAgo})",
            StepKind.Rebase => $"default(TPaths).Rebase(w, {inputs}, {count}, {step.Inputs[0].Buffer.Entries})",
            _ => KernelCall(step, count, inputs.Length == 0 ? outputs : $"{outputs}, {inputs}"),
        };
    }

    private string KernelCall(Step step, int count, string slots) =>
        $"L{Math.Min(count, Counts[Counts.Length - 1])}.{kernels.NameOf(step)}(w, {count}, {slots})";
}
