namespace MeraGen.Generator.Declarations;

/// <summary>A decoding method of the user's type.</summary>
internal sealed record DecodeMethod(bool Tries, bool Batch, string Llr, bool TakesWorkspace)
{
    public const string PackedBits = "byte";

    public bool TakesBits => Llr == PackedBits;

    /// <summary>Whether it gives each frame a confidence.</summary>
    public bool Weighs { get; init; }

    public string Name =>
        (Tries ? "TryDecode" : "Decode")
        + (Batch ? "Batch" : "")
        + (TakesBits ? "HardBits" : "")
        + (Weighs ? "WithConfidence" : "");

    public string Output => Batch ? "messages" : "message";

    public IEnumerable<(string Type, string Name)> Parameters
    {
        get
        {
            yield return ($"ReadOnlySpan<{Llr}>", TakesBits ? "codeword" : "llrs");
            yield return ("Span<byte>", Output);
            if (Tries && Batch)
            {
                yield return ("Span<bool>", "valid");
            }

            if (Weighs && Batch)
            {
                yield return ("Span<double>", "confidences");
            }

            if (TakesWorkspace)
            {
                yield return ("Span<byte>", "workspace");
            }
        }
    }
}

/// <summary>What the generator adds to the user's type.</summary>
internal static class GeneratedMembers
{
    public const string Program = "MeraProgram";

    private static readonly bool[] Either = [false, true];
    private static readonly string[] LlrTypes = ["float", "sbyte"];

    public static IEnumerable<DecodeMethod> Decoders(bool hasCrc) =>
        from tries in Either
        where hasCrc || !tries
        from batch in Either
        from llr in LlrTypes
        from takesWorkspace in Either
        select new DecodeMethod(tries, batch, llr, takesWorkspace);

    /// <summary>
    /// The first release did not have these, so a type that uses one of their names keeps its own member instead.
    /// </summary>
    public static IEnumerable<DecodeMethod> OptionalDecoders(bool hasCrc) =>
        [
            .. Decoders(hasCrc)
                .Where(method => method is { Batch: false, Llr: "sbyte" })
                .Select(method => method with { Llr = DecodeMethod.PackedBits }),
            .. Decoders(hasCrc: false)
                .Where(method => method.Llr == "float")
                .Select(method => method with { Weighs = true }),
        ];

    /// <summary>
    /// Each required member's name and, for a method, its parameter types as "ReadOnlySpan&lt;byte&gt;,
    /// Span&lt;byte&gt;".
    /// </summary>
    public static IEnumerable<(string Name, string? Signature)> All(bool hasCrc, bool systematic)
    {
        string[] values =
        [
            "N",
            "K",
            "MessageBytes",
            "CodewordBytes",
            "WorkspaceBytes",
            "BatchWorkspaceBytes",
            "Fingerprint",
            "Definition",
            "Codec",
            Program,
        ];
        return
        [
            .. (systematic ? [.. values, "MessagePositions"] : values).Select(name => (name, (string?)null)),
            ("Encode", "ReadOnlySpan<byte>, Span<byte>"),
            ("EncodeBatch", "ReadOnlySpan<byte>, Span<byte>"),
            .. Decoders(hasCrc)
                .Select(method =>
                    (method.Name, (string?)string.Join(", ", method.Parameters.Select(parameter => parameter.Type)))
                ),
        ];
    }
}
