namespace MeraGen.Tool.Codecs;

/// <summary>Writes the attribute that declares a code.</summary>
internal static class DeclarationText
{
    private const int PositionsPerLine = 24;

    public static string WithFrozenSet(CodeDefinition code)
    {
        IEnumerable<string> lines = code
            .Frozen.Chunk(PositionsPerLine)
            .Select(line => "\n    " + string.Join(", ", line) + ",");
        return Write(code, $"Frozen = new int[]\n{{{string.Concat(lines)}\n}}");
    }

    /// <summary>The attribute, with the arguments that say where the frozen set comes from.</summary>
    public static string Write(CodeDefinition code, params string[] construction)
    {
        string?[] arguments =
        [
            $"N = {code.N}",
            $"K = {code.K}",
            Choice(nameof(code.Family), code.Family),
            Choice(nameof(code.Boundary), code.Boundary),
            Choice(nameof(code.Metric), code.Metric),
            Choice(nameof(code.Crc), code.Crc),
            code.ListSize > 1 ? $"ListSize = {code.ListSize}" : null,
            code.Systematic ? "Systematic = true" : null,
            .. construction,
        ];
        return $"[MeraCode({string.Join(", ", arguments.OfType<string>())})]";
    }

    private static string? Choice<T>(string property, T value)
        where T : struct, Enum => value.Equals(default(T)) ? null : $"{property} = {typeof(T).Name}.{value}";
}
