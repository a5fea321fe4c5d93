using static System.FormattableString;

namespace MeraGen;

internal enum FaultKind
{
    Length,
    MessageLength,
    Frozen,
    Probability,
    UndefinedChoice,
    Conflict,
    ListSize,
    FrozenFile,
}

/// <summary>What is wrong with one property of a code, and how to mend it.</summary>
internal sealed class Fault(FaultKind kind, string property, string message)
{
    public FaultKind Kind => kind;

    public string Property => property;

    public string Message => message;
}

/// <summary>The rules that options must meet, for the attribute, the tool and run-time definitions alike.</summary>
internal static class CodeRules
{
    public const int MaxGeneratedLength = 1 << 15;
    public const int MaxLength = 1 << 20;
    public const int MaxListSize = 1024;

    /// <summary>The most wires times paths of a long list, which keeps a workspace under 512 MiB.</summary>
    private const int MaxListCells = 1 << 23;

    /// <summary>The first fault of the options, or null.</summary>
    public static Fault? Check(CodeOptions options, int maxLength) =>
        CheckLength(options.N, maxLength)
        ?? CheckChoice(options.Family, nameof(options.Family))
        ?? CheckChoice(options.Boundary, nameof(options.Boundary))
        ?? CheckChoice(options.Construction, nameof(options.Construction))
        ?? CheckChoice(options.Metric, nameof(options.Metric))
        ?? CheckChoice(options.Crc, nameof(options.Crc))
        ?? CheckListSize(options.ListSize, options.N)
        ?? CheckBoundary(options)
        ?? (options.Frozen is { } frozen ? CheckFrozen(options, frozen) : CheckConstruction(options));

    public static void Require(CodeOptions options)
    {
        if (Check(options, MaxLength) is { } fault)
        {
            throw new ArgumentException(fault.Message);
        }
    }

    public static int LongestList(int n) => Math.Max(ListStages.LongestShort, MaxListCells / Circuit.SizeFor(n));

    public static int MessageBits(CodeOptions options) =>
        options.K
        ?? (options.Frozen is { } frozen ? options.N - frozen.Count - Crc.Of(options.Crc).Bits : options.N / 2);

    public static int PayloadBits(CodeOptions options) => MessageBits(options) + Crc.Of(options.Crc).Bits;

    public static Fault? CheckLength(int n, int maxLength) =>
        n >= 2 && n <= maxLength
            ? null
            : new(
                FaultKind.Length,
                "N",
                Invariant($"N is {n}; set it to a codeword length from 2 to {maxLength} bits.")
            );

    public static Fault? CheckMessageLength(CodeOptions options)
    {
        int k = MessageBits(options);
        int crcBits = Crc.Of(options.Crc).Bits;
        int most = options.N - crcBits;
        if (most < 1)
        {
            return new(
                FaultKind.Conflict,
                "Crc",
                Invariant($"A CRC of {crcBits} bits leaves no room for a message in N = {options.N}; ")
                    + "raise N or use a shorter CRC."
            );
        }

        string room =
            crcBits == 0 ? Invariant($"N = {options.N}") : Invariant($"N = {options.N} less {crcBits} CRC bits");
        return k >= 1 && k <= most
            ? null
            : new(FaultKind.MessageLength, "K", Invariant($"K is {k}; set it from 1 to {most} ({room})."));
    }

    private static Fault? CheckChoice(Enum value, string property) =>
        Enum.IsDefined(value.GetType(), value)
            ? null
            : new(
                FaultKind.UndefinedChoice,
                property,
                Invariant($"{property} is {value:D}; use one of {string.Join(", ", Enum.GetNames(value.GetType()))}.")
            );

    private static Fault? CheckListSize(int size, int n)
    {
        if (size is < 1 or > MaxListSize || (size & size - 1) != 0)
        {
            string advice = Invariant($"ListSize is {size}; use a power of two from 1 to {MaxListSize}.");
            return new(FaultKind.ListSize, "ListSize", advice);
        }

        int most = LongestList(n);
        return size <= most
            ? null
            : new(
                FaultKind.ListSize,
                "ListSize",
                Invariant($"ListSize is {size}, which needs too much memory at N = {n}; use at most {most}.")
            );
    }

    private static Fault? CheckBoundary(CodeOptions options)
    {
        if (!new Circuit(options.Family, options.Boundary).Wraps)
        {
            return null;
        }

        if (options.N != Circuit.SizeFor(options.N))
        {
            return new(
                FaultKind.Conflict,
                "Boundary",
                "The periodic circuit is not triangular, "
                    + Invariant($"so it cannot be shortened to N = {options.N}; use the open boundary, ")
                    + "or a power of two."
            );
        }

        return options.Systematic
            ? new(
                FaultKind.Conflict,
                "Systematic",
                "The periodic circuit is not triangular, "
                    + "so its unfrozen positions need not determine a codeword; "
                    + "use the open boundary for a systematic code."
            )
            : null;
    }

    private static Fault? CheckConstruction(CodeOptions options)
    {
        bool dryRun = options.Construction == ConstructionMethod.DryRun;
        double limit = dryRun ? 0.5 : 1;
        return CheckMessageLength(options)
            ?? options.DesignProbability switch
            {
                null when dryRun => new(
                    FaultKind.Probability,
                    "Construction",
                    "A dry run has no default; set DesignProbability to a flip probability between 0 and 0.5."
                ),
                { } p when !(p > 0 && p < limit) => new(
                    FaultKind.Probability,
                    "DesignProbability",
                    Invariant(
                        $"DesignProbability is {p}; {options.Construction} needs a value above 0 and below {limit}."
                    )
                ),
                _ => null,
            };
    }

    private static Fault? CheckFrozen(CodeOptions options, IReadOnlyCollection<int> frozen)
    {
        if (options.DesignProbability is not null || options.Construction != ConstructionMethod.Erasure)
        {
            string property = options.DesignProbability is null ? "Construction" : "DesignProbability";
            return new(
                FaultKind.Conflict,
                property,
                $"{property} has no effect when the frozen positions are given; remove one or the other."
            );
        }

        return CheckPositions(options, frozen) ?? CheckRoomForMessage(options, frozen);
    }

    private static Fault? CheckPositions(CodeOptions options, IReadOnlyCollection<int> frozen)
    {
        bool[] seen = new bool[options.N];
        foreach (int position in frozen)
        {
            if (position < 0 || position >= options.N)
            {
                return new(
                    FaultKind.Frozen,
                    "Frozen",
                    Invariant($"Frozen holds {position}; positions run from 0 to {options.N - 1}.")
                );
            }

            if (seen[position])
            {
                return new(
                    FaultKind.Frozen,
                    "Frozen",
                    Invariant($"Frozen holds {position} twice; list each position once.")
                );
            }

            seen[position] = true;
        }

        return null;
    }

    private static Fault? CheckRoomForMessage(CodeOptions options, IReadOnlyCollection<int> frozen)
    {
        int crcBits = Crc.Of(options.Crc).Bits;
        int left = options.N - frozen.Count - crcBits;
        string taken =
            crcBits == 0
                ? Invariant($"{frozen.Count} frozen positions")
                : Invariant($"{frozen.Count} frozen positions and {crcBits} CRC bits");
        if (left < 1)
        {
            return new(
                FaultKind.Frozen,
                "Frozen",
                Invariant($"{taken} leave no message bit in N = {options.N}; freeze fewer.")
            );
        }

        if (options.K is not { } k || k == left)
        {
            return null;
        }

        string advice =
            k == frozen.Count - crcBits
                ? "they are as many as the message takes, so if they are its positions, list the others instead"
                : Invariant($"set K to {left} or leave it out");
        return new(
            FaultKind.MessageLength,
            "K",
            Invariant($"K is {k}, but {taken} leave {left} message bits; {advice}.")
        );
    }
}
