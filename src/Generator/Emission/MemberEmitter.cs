using MeraGen.Generator.Declarations;
using MeraGen.Generator.Planning;
using static MeraGen.Generator.Declarations.GeneratedMembers;

namespace MeraGen.Generator.Emission;

/// <summary>Prints the public members and their documentation.</summary>
internal sealed class MemberEmitter(SourceWriter writer, CodeDefinition code)
{
    private const string Engine = SourceWriter.Services + ".Engine";
    private const string BitOrder = "Bits are packed least significant first";
    private const string WrongSize =
        "<exception cref=\"global::System.ArgumentException\">The input has the wrong length, or another span is too short. Nothing is written.</exception>";

    private bool HasCrc => code.Crc != CrcKind.None;

    public static void Emit(SourceWriter writer, CodePlan plan, TargetType target)
    {
        MemberEmitter emitter = new(writer, plan.Code);
        emitter.EmitValues(plan.Workspace);
        emitter.EmitEncoder(batch: false);
        emitter.EmitEncoder(batch: true);
        IEnumerable<DecodeMethod> optional = OptionalDecoders(emitter.HasCrc)
            .Where(method => !target.TakenNames.Contains(method.Name));
        foreach (DecodeMethod method in Decoders(emitter.HasCrc).Concat(optional))
        {
            emitter.EmitDecoder(method);
        }
    }

    private void EmitValues(WorkspaceLayout workspace)
    {
        Member($"The {code.N} bits of a codeword, and the LLRs of a frame.", $"const int N = {code.N}");
        Member($"The {code.K} bits of a message{(HasCrc ? ", not counting its CRC" : "")}.", $"const int K = {code.K}");
        Member(
            $"The {code.MessageBytes} bytes of a message. {BitOrder}.",
            $"const int MessageBytes = {code.MessageBytes}"
        );
        Member(
            $"The {code.CodewordBytes} bytes of a codeword. {BitOrder}.",
            $"const int CodewordBytes = {code.CodewordBytes}"
        );
        Member(
            $"The {workspace.FrameBytes} bytes of workspace that decoding one frame needs.",
            $"const int WorkspaceBytes = {workspace.FrameBytes}"
        );
        Member(
            $"The {workspace.BatchBytes} bytes of workspace that decoding a batch of any size needs.",
            $"const int BatchWorkspaceBytes = {workspace.BatchBytes}"
        );
        Member(
            "A hash of all that decides the codewords. Two ends hold the same code if theirs are equal.",
            $"const ulong Fingerprint = {SourceWriter.Hex(code.Fingerprint)}"
        );
        Member(
            "The code, with its frozen set. It is built on first use.",
            $"static global::MeraGen.CodeDefinition Definition => {Engine}.Definition<{Program}>()"
        );
        string codec = HasCrc ? "CheckedCodec" : "Codec";
        Member(
            "These methods as an object, for code that works with any generated code.",
            $"static global::MeraGen.I{codec} Codec => {Engine}.{codec}<{Program}>()"
        );
        if (code.Systematic)
        {
            Member(
                $"The {code.K} codeword bits, ascending, that equal the message bits.",
                "static global::System.Collections.Generic.IReadOnlyList<int> MessagePositions => Definition.MessagePositions"
            );
        }
    }

    private void EmitEncoder(bool batch)
    {
        (string name, string input, string output, string each) = batch
            ? ("EncodeBatch", "messages", "codewords", " for each frame")
            : ("Encode", "message", "codeword", "");
        Member(
            batch ? "Encodes any number of messages that lie back to back." : "Encodes one message.",
            $"static void {name}(global::System.ReadOnlySpan<byte> {input}, global::System.Span<byte> {output}) => {Engine}.{name}<{Program}>({input}, {output})",
            Parameter(
                input,
                $"Exactly {code.MessageBytes} bytes{each}, holding {code.K} bits. {BitOrder}; spare bits are ignored."
            ),
            Parameter(
                output,
                $"At least {code.CodewordBytes} bytes{each}, which receive {code.N} bits. {BitOrder}; spare bits are zero."
            ),
            WrongSize
        );
    }

    private void EmitDecoder(DecodeMethod method)
    {
        string each = method.Batch ? " for each frame" : "";
        string values =
            method.Llr == "sbyte" ? "Each frame may have any scale, and is decoded by max-log."
            : code.Metric == DecodingMetric.Exact
                ? "NaN is erased and infinity certain. The scale must be the true one."
            : "NaN is erased and infinity certain. The scale does not matter.";
        List<string> details =
        [
            method.TakesBits
                ? Parameter(
                    "codeword",
                    $"Exactly {code.CodewordBytes} bytes, holding the {code.N} bits as they were received. Spare bits are ignored."
                )
                : Parameter(
                    "llrs",
                    $"Exactly {code.N} values of ln P(0)/P(1){each}: positive means 0, and zero means erased. {values}"
                ),
            Parameter(
                method.Output,
                $"At least {code.MessageBytes} bytes{each}, which receive {code.K} bits. {BitOrder}; spare bits are zero."
            ),
        ];
        if (method is { Tries: true, Batch: true })
        {
            details.Add(Parameter("valid", "At least one for each frame, which receives whether its CRC held."));
        }

        if (method.TakesWorkspace)
        {
            details.Add(
                Parameter(
                    "workspace",
                    $"At least <see cref=\"{(method.Batch ? "Batch" : "")}WorkspaceBytes\"/>, at any alignment and with any contents. The call then touches no heap."
                )
            );
        }

        details.Add(WrongSize);
        if (HasCrc)
        {
            details.Add(
                !method.Tries
                    ? "<exception cref=\"global::System.IO.InvalidDataException\">A frame failed its CRC.</exception>"
                : method.Batch ? "<returns>The number of frames whose CRC held.</returns>"
                : "<returns>Whether the CRC held. If not, the message is a guess.</returns>"
            );
        }

        if (HasCrc && !ListStages.IsDecisive(code.Crc))
        {
            details.Add(
                $"<remarks>A check of {Crc.Of(code.Crc).Bits} bits picks the best path, but is weak at detecting errors: a frame that passes can be wrong.</remarks>"
            );
        }

        string result =
            !method.Tries ? "void"
            : method.Batch ? "int"
            : "bool";
        string parameters = string.Join(
            ", ",
            method.Parameters.Select(parameter => $"global::System.{parameter.Type} {parameter.Name}")
        );
        string arguments =
            string.Join(", ", method.Parameters.Select(parameter => parameter.Name))
            + (method.TakesWorkspace ? ", pooled: false" : ", default, pooled: true");
        string summary =
            method.Batch ? "Decodes any number of frames that lie back to back, several in each vector."
            : method.TakesBits
                ? "Decodes one frame of hard decisions, by max-log. Soft values correct more, if the receiver has them."
            : "Decodes one frame.";
        string types = method.TakesBits ? Program : $"{Program}, {method.Llr}";
        Member(
            summary,
            $"static {result} {method.Name}({parameters}) => {Engine}.{method.Name}<{types}>({arguments})",
            [.. details]
        );
    }

    private static string Parameter(string name, string text) => $"<param name=\"{name}\">{text}</param>";

    private void Member(string summary, string declaration, params string[] details)
    {
        writer.Gap();
        foreach (string line in details.Prepend($"<summary>{summary}</summary>"))
        {
            writer.Line("/// " + line);
        }

        writer.Line($"public {declaration};");
    }
}
