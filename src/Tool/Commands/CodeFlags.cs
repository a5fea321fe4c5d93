using System.CommandLine;
using MeraGen.Tool.Files;
using static System.FormattableString;

namespace MeraGen.Tool.Commands;

/// <summary>The flags that describe a code: one for each property of the attribute, with its default.</summary>
internal sealed class CodeFlags(int? defaultN = null, CrcKind defaultCrc = CrcKind.None)
{
    private readonly Option<long?> n = Flags.Count(
        "--n",
        "Codeword bits." + (defaultN is null ? " Required." : $" Default {defaultN}."),
        2,
        CodeRules.MaxGeneratedLength
    );
    private readonly Option<long?> k = Flags.Count(
        "--k",
        "Message bits, not counting a CRC. Default N/2, or what the frozen file leaves.",
        1,
        CodeRules.MaxGeneratedLength
    );
    private readonly Option<CodeFamily?> family = Flags.Choice<CodeFamily>("--family", "The circuit. Default mera.");
    private readonly Option<BoundaryMode?> boundary = Flags.Choice<BoundaryMode>("--boundary", "Default open.");
    private readonly Option<DecodingMetric?> metric = Flags.Choice<DecodingMetric>("--metric", "Default maxlog.");
    private readonly Option<CrcKind?> crc = Flags.Choice<CrcKind>(
        "--crc",
        $"The check on each frame. Default {Names.Of(defaultCrc)}."
    );
    private readonly Option<long?> listSize = Flags.Count(
        "--list-size",
        "Paths that the decoder keeps: a power of two up to 1024. Default 1.",
        1,
        CodeRules.MaxListSize
    );
    private readonly Option<bool> systematic = Flags.Switch("--systematic", "Show the message in the codeword.");
    private readonly Option<double?> designProbability = Flags.Real(
        "--design-probability",
        "The construction's erasure or flip probability."
    );
    private readonly Option<ConstructionMethod?> construction = Flags.Choice<ConstructionMethod>(
        "--construction",
        "How the frozen set is chosen. Default erasure."
    );
    private readonly Option<string?> frozenFile = new("--frozen-file")
    {
        Description = "A list of frozen positions, or a .pc reliability order (which needs --k).",
    };

    public Option<CrcKind?> Crc => crc;

    public Option<long?> ListSize => listSize;

    public IEnumerable<Option> WithoutFrozenSet =>
        [n, k, family, boundary, metric, crc, listSize, systematic, designProbability];

    public IEnumerable<Option> All => [.. WithoutFrozenSet, construction, frozenFile];

    /// <summary>Options that have been checked, with the frozen file read and judged.</summary>
    public CodeOptions Read(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        CodeOptions options = ReadUnchecked(parsed);
        options.Construction = parsed.GetValue(construction) ?? default;
        if (parsed.GetValue(frozenFile) is { } path)
        {
            Throw(FrozenFile.Apply(options, path, InputFile.ReadText(path, FrozenFile.MaxLength)));
        }

        if (FrozenSetJudge.Judge(Checked(options), cancellation) is { } warning)
        {
            terminal.Warn(WithFlags(warning));
        }

        return options;
    }

    public CodeOptions ReadUnchecked(ParseResult parsed) =>
        new()
        {
            N = (int?)parsed.GetValue(n)
                ?? defaultN
                ?? throw new UserError("--n is required; give the codeword length, as in --n 1024.", isUsage: true),
            K = (int?)parsed.GetValue(k),
            Family = parsed.GetValue(family) ?? default,
            Boundary = parsed.GetValue(boundary) ?? default,
            Metric = parsed.GetValue(metric) ?? default,
            Crc = parsed.GetValue(crc) ?? defaultCrc,
            ListSize = (int?)parsed.GetValue(listSize) ?? 1,
            Systematic = parsed.GetValue(systematic),
            DesignProbability = parsed.GetValue(designProbability),
        };

    public static CodeOptions Checked(CodeOptions options)
    {
        Throw(CodeRules.Check(options, CodeRules.MaxGeneratedLength));
        return options;
    }

    /// <summary>The flags that decide the codewords. A file's path is the user's text, and is left out.</summary>
    public static IEnumerable<string> Spell(CodeOptions options, int k)
    {
        string?[] spelled =
        [
            $"--n {options.N}",
            $"--k {k}",
            Choice("--family", options.Family),
            Choice("--boundary", options.Boundary),
            Choice("--crc", options.Crc),
            options.Systematic ? "--systematic" : null,
            Choice("--construction", options.Construction),
            options.DesignProbability is { } probability ? Invariant($"--design-probability {probability:R}") : null,
            options.Frozen is null ? null : "--frozen-file FILE",
        ];
        return spelled.OfType<string>();
    }

    private static string? Choice<T>(string flag, T value)
        where T : struct, Enum => value.Equals(default(T)) ? null : $"{flag} {Names.Of(value)}";

    private static void Throw(Fault? fault)
    {
        if (fault is not null)
        {
            throw new UserError(
                WithFlags(fault.Message),
                isUsage: fault.Kind is FaultKind.ListSize or FaultKind.Probability
            );
        }
    }

    private static string WithFlags(string message) =>
        message
            .Replace("DesignProbability", "--design-probability", StringComparison.Ordinal)
            .Replace("ListSize", "--list-size", StringComparison.Ordinal)
            .Replace("Family = CodeFamily.Polar", "--family polar", StringComparison.Ordinal)
            .Replace("Family = CodeFamily.Mera", "--family mera", StringComparison.Ordinal)
            .Replace("set K", "set --k", StringComparison.Ordinal)
            .Replace("K is ", "--k is ", StringComparison.Ordinal);
}
