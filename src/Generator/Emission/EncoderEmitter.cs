using MeraGen.Generator.Planning.Encoding;
using static MeraGen.Generator.Emission.SourceWriter;

namespace MeraGen.Generator.Emission;

/// <summary>Prints the encoder as straight-line arithmetic on 64-bit words.</summary>
internal sealed class EncoderEmitter(SourceWriter writer, EncoderPlan plan)
{
    /// <summary>Past about this many statements, the JIT stops inlining the word kernels.</summary>
    private const int StepsPerMethod = 128;

    private const string Words = "global::System.Span<ulong>";
    private const string ReadOnlyWords = "global::System.ReadOnlySpan<ulong>";

    private bool IsMera => plan.Layers[0].MeraTargets != 0;

    public void Emit()
    {
        EmitRoutine(
            "Encode",
            $"{ReadOnlyWords} payload, {Words} x",
            "payload, x",
            plan.Encode,
            plan.Words + plan.ScratchWords
        );
        EmitRoutine("Extract", $"{ReadOnlyWords} x, {Words} payload", "x, payload", plan.Extract, plan.Words);
        foreach (WordLayer layer in plan.Layers)
        {
            EmitMix(layer);
        }

        if (plan.Solvers.Count > 0)
        {
            EmitSweeps();
        }

        for (int solver = 0; solver < plan.Solvers.Count; solver++)
        {
            EmitSolver(solver);
        }
    }

    private void EmitRoutine(string name, string parameters, string arguments, IReadOnlyList<Stage> stages, int words)
    {
        (Stage Stage, WordStep Step)[] steps =
        [
            .. stages.SelectMany(stage => stage.Steps.Select(step => (stage, step))),
        ];
        int parts = (steps.Length + StepsPerMethod - 1) / StepsPerMethod;
        bool wraps = steps.Any(item => item.Step is CopyWord copy && copy.Word == EncoderPlan.Wrapped);
        writer.Gap();
        using (writer.Open($"public void {name}({parameters})"))
        {
            if (wraps)
            {
                writer.Line("ulong wrapped = 0;");
            }

            for (int part = 0; part < parts; part++)
            {
                writer.Line($"{name}{part + 1}({arguments}{(wraps ? ", ref wrapped" : "")});");
            }
        }

        for (int part = 0; part < parts; part++)
        {
            writer.Gap();
            writer.Compiled(ProgramEmitter.Hot);
            using (
                writer.Open($"private static void {name}{part + 1}({parameters}{(wraps ? ", ref ulong wrapped" : "")})")
            )
            {
                writer.Line($"x = x.Slice(0, {words}); // A known length needs no bounds checks.");
                Stage? current = null;
                foreach ((Stage stage, WordStep step) in steps.Skip(part * StepsPerMethod).Take(StepsPerMethod))
                {
                    if (!ReferenceEquals(stage, current))
                    {
                        writer.Comment(stage.Purpose + ".");
                        current = stage;
                    }

                    writer.Line(Statement(step) + ";");
                }
            }
        }
    }

    private string Statement(WordStep step) =>
        step switch
        {
            ClearWord clear => $"x[{clear.Word}] = 0",
            AddWord add => $"x[{add.Word}] ^= x[{add.Source}]",
            CopyWord copy => $"{Word(copy.Word)} = x[{copy.Source}]",
            Mix mix => $"x[{mix.Word}] = Mix{mix.Stride}(x[{mix.Word}]{NextArgument(mix)})",
            Scatter scatter => $"x[{scatter.Word}] = {Masked("Scatter", PayloadBits(scatter), scatter.Mask)}",
            Gather gather => GatherStatements(gather.Of),
            Solve solve => $"x[{solve.Word}] = Sweep({SolvedInputs(solve)}{CarryArgument})",
            _ => throw new ArgumentOutOfRangeException(nameof(step)),
        };

    private string CarryArgument => IsMera ? ", x" : "";

    private string NextArgument(Mix mix) =>
        mix.Next switch
        {
            { } next => ", " + Word(next),
            null when IsMera => ", 0",
            null => "",
        };

    private static string Word(int word) => word == EncoderPlan.Wrapped ? "wrapped" : $"x[{word}]";

    private static string Masked(string operation, string value, ulong mask) =>
        mask == ulong.MaxValue ? value : $"{Services}.Bits.{operation}({value}, {Hex(mask)})";

    private static string PayloadBits(Scatter scatter)
    {
        int word = scatter.FirstBit / 64;
        int shift = scatter.FirstBit % 64;
        return $"payload[{word}]"
            + (shift > 0 ? $" >> {shift}" : "")
            + (shift + scatter.Bits > 64 ? $" | payload[{word + 1}] << {64 - shift}" : "");
    }

    private static string GatherStatements(Scatter scatter)
    {
        int word = scatter.FirstBit / 64;
        int shift = scatter.FirstBit % 64;
        string bits = Masked("Gather", $"x[{scatter.Word}]", scatter.Mask);
        if (shift == 0)
        {
            return $"payload[{word}] = {bits}";
        }

        string lowPart = $"payload[{word}] |= {bits} << {shift}";
        return shift + scatter.Bits <= 64 ? lowPart : $"{lowPart}; payload[{word + 1}] = {bits} >> {64 - shift}";
    }

    private string SolvedInputs(Solve solve)
    {
        if (solve.Solver is not { } solver)
        {
            return "0";
        }

        string outputs = string.Join(" ^ ", solve.Pending.Prepend(solve.Word).Select(Word));
        string spill = IsMera ? " ^ Spill(x)" : "";
        return $"Solve{solver + 1}({outputs}{spill})";
    }

    private void EmitMix(WordLayer layer)
    {
        int s = layer.Stride;
        writer.Comment($"Applies the layer of stride {s} to a word.");
        writer.Compiled(ProgramEmitter.Inline);
        using (writer.Open($"private static ulong Mix{s}(ulong x{(IsMera ? ", ulong next" : "")})"))
        {
            if (IsMera)
            {
                writer.Line($"x ^= (x >> {s} | next << {plan.WordBits - s}) & {Hex(layer.MeraTargets)};");
            }

            writer.Line($"return x ^ x >> {s} & {Hex(layer.PolarTargets)};");
        }
    }

    private void EmitSweeps()
    {
        writer.Comment("Applies the layers within a word, and keeps what they carry into the word before it.");
        writer.Compiled(ProgramEmitter.Hot);
        using (writer.Open($"private static ulong Sweep(ulong y{(IsMera ? $", {Words} x" : "")})"))
        {
            for (int layer = 0; layer < plan.Layers.Count; layer++)
            {
                string mix = $"Mix{plan.Layers[layer].Stride}";
                string carry = Word(2 * plan.Words + layer);
                writer.Line(
                    IsMera ? $"ulong carry{layer} = {carry}; y = {mix}({carry} = y, carry{layer});" : $"y = {mix}(y);"
                );
            }

            writer.Line("return y;");
        }

        if (IsMera)
        {
            writer.Comment("What the carries alone add to the next word.");
            writer.Compiled(ProgramEmitter.Hot);
            string spill = "0";
            for (int layer = 0; layer < plan.Layers.Count; layer++)
            {
                spill = $"Mix{plan.Layers[layer].Stride}({spill}, {Word(2 * plan.Words + layer)})";
            }

            writer.Line($"private static ulong Spill({Words} x) => {spill};");
        }
    }

    private void EmitSolver(int solver)
    {
        const int TermsPerLine = 4;
        string[] terms =
        [
            .. plan.Solvers[solver]
                .Select((mask, shift) => (mask, shift))
                .Where(term => term.mask != 0)
                .Select(term => $"y >> {term.shift} & {Hex(term.mask)}"),
        ];
        writer.Comment("The unfrozen inputs of a word that give these outputs at the same positions.");
        writer.Compiled(ProgramEmitter.Hot);
        using (writer.Open($"private static ulong Solve{solver + 1}(ulong y)"))
        {
            for (int start = 0; start < terms.Length; start += TermsPerLine)
            {
                string assignment = start == 0 ? "ulong inputs =" : "inputs ^=";
                writer.Line($"{assignment} {string.Join(" ^ ", terms.Skip(start).Take(TermsPerLine))};");
            }

            writer.Line("return inputs;");
        }
    }
}
