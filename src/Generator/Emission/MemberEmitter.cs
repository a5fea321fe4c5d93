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
        "<exception cref=\"global::System.ArgumentException\">"
        + "The input has the wrong length, or another span is too short. Nothing is written.</exception>";
    private const string FailedCrc =
        "<exception cref=\"global::System.IO.InvalidDataException\">A frame failed its CRC.</exception>";

    private bool HasCrc => code.Crc != CrcKind.None;

    private string Confidence =>
        "the probability that the message is right" + (HasCrc ? ", and 0 if no path passes the CRC." : ".");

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
            $"The {workspace.ConfidenceBytes} bytes of workspace that decoding one frame needs.",
            $"const int WorkspaceBytes = {workspace.ConfidenceBytes}"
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
                "static global::System.Collections.Generic.IReadOnlyList<int> MessagePositions => "
                    + "Definition.MessagePositions"
            );
        }
    }

    private void EmitEncoder(bool batch)
    {
        (string name, string input, string output, string each) = batch
            ? ("EncodeBatch", "messages", "codewords", " for each frame")
            : ("Encode", "message", "codeword", "");
        string parameters = $"global::System.ReadOnlySpan<byte> {input}, global::System.Span<byte> {output}";
        string size = $"Exactly {code.MessageBytes} bytes{each}, holding {code.K} bits.";
        Member(
            batch ? "Encodes any number of messages that lie back to back." : "Encodes one message.",
            $"static void {name}({parameters}) => {Engine}.{name}<{Program}>({input}, {output})",
            Parameter(input, $"{size} {BitOrder}; spare bits are ignored."),
            Parameter(output, DescribeOutput(code.CodewordBytes, code.N, each)),
            WrongSize
        );
    }

    private void EmitDecoder(DecodeMethod method)
    {
        string result = method switch
        {
            { Weighs: true, Batch: false } => "double",
            { Tries: false } => "void",
            { Batch: true } => "int",
            _ => "bool",
        };
        string summary = method switch
        {
            { Weighs: true, Batch: true } => "Decodes frames that lie back to back, and gives each a confidence.",
            { Weighs: true } => "Decodes one frame, and says how likely its message is to be right.",
            { Batch: true } => "Decodes any number of frames that lie back to back, several in each vector.",
            { TakesBits: true } =>
                "Decodes one frame of hard decisions, by max-log. Soft values correct more, if the receiver has them.",
            _ => "Decodes one frame.",
        };
        string parameters = string.Join(
            ", ",
            method.Parameters.Select(item => $"global::System.{item.Type} {item.Name}")
        );
        string arguments = string.Join(", ", method.Parameters.Select(item => item.Name));
        string workspace = method.TakesWorkspace ? "pooled: false" : "default, pooled: true";
        string types = method.TakesBits || method.Weighs ? Program : $"{Program}, {method.Llr}";
        string call = $"{Engine}.{method.Name}<{types}>({arguments}, {workspace})";
        Member(
            summary,
            $"static {result} {method.Name}({parameters}) => {call}",
            [
                .. DescribeParameters(method),
                WrongSize,
                .. method.Weighs ? DescribeConfidence(method) : DescribeCrc(method),
            ]
        );
    }

    private IEnumerable<string> DescribeParameters(DecodeMethod method)
    {
        string each = method.Batch ? " for each frame" : "";
        if (method.TakesBits)
        {
            string bits = $"Exactly {code.CodewordBytes} bytes, holding the {code.N} bits as they were received.";
            yield return Parameter("codeword", bits + " Spare bits are ignored.");
        }
        else
        {
            string llrs = $"Exactly {code.N} values of ln P(0)/P(1){each}: positive means 0, and zero means erased.";
            yield return Parameter("llrs", $"{llrs} {DescribeScale(method)}");
        }

        yield return Parameter(method.Output, DescribeOutput(code.MessageBytes, code.K, each));
        if (method is { Tries: true, Batch: true })
        {
            yield return Parameter("valid", "At least one for each frame, which receives whether its CRC held.");
        }

        if (method is { Weighs: true, Batch: true })
        {
            yield return Parameter("confidences", "At least one for each frame, which receives " + Confidence);
        }

        if (method.TakesWorkspace)
        {
            string size = method.Batch ? "BatchWorkspaceBytes" : "WorkspaceBytes";
            string needs = $"At least <see cref=\"{size}\"/>, at any alignment and with any contents.";
            yield return Parameter("workspace", needs + " The call then touches no heap.");
        }
    }

    private string DescribeScale(DecodeMethod method) =>
        method.Llr switch
        {
            "sbyte" => "Each frame may have any scale, and is decoded by max-log.",
            _ when method.Weighs || code.Metric == DecodingMetric.Exact =>
                "NaN is erased and infinity certain. The scale must be the true one.",
            _ => "NaN is erased and infinity certain. The scale does not matter.",
        };

    private string[] DescribeConfidence(DecodeMethod method) =>
        method.Batch ? [] : [$"<returns>It is {Confidence}</returns>"];

    private IEnumerable<string> DescribeCrc(DecodeMethod method)
    {
        if (!HasCrc)
        {
            yield break;
        }

        yield return method switch
        {
            { Tries: false } => FailedCrc,
            { Batch: true } => "<returns>The number of frames whose CRC held.</returns>",
            _ => "<returns>Whether the CRC held. If not, the message is a guess.</returns>",
        };
        if (!ListStages.IsDecisive(code.Crc))
        {
            yield return $"<remarks>A CRC of {Crc.Of(code.Crc).Bits} bits picks the best path, "
                + "but is weak at detecting errors: a frame that passes can be wrong.</remarks>";
        }
    }

    private static string DescribeOutput(int bytes, int bits, string each) =>
        $"At least {bytes} bytes{each}, which receive {bits} bits. {BitOrder}; spare bits are zero.";

    private static string Parameter(string name, string text) => $"<param name=\"{name}\">{text}</param>";

    private void Member(string summary, string declaration, params string[] details)
    {
        writer.Gap();
        foreach (string line in details.Prepend($"<summary>{summary}</summary>"))
        {
            writer.Line("/// " + line);
        }

        // A constant has no code to cover.
        bool isConstant = declaration.StartsWith("const ", StringComparison.Ordinal);
        writer.Line(
            isConstant ? $"[{SourceWriter.Generated}]" : $"[{SourceWriter.Generated}, {SourceWriter.Uncovered}]"
        );
        writer.Line($"public {declaration};");
    }
}
