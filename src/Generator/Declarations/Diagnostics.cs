using Microsoft.CodeAnalysis;

namespace MeraGen.Generator.Declarations;

/// <summary>Every error and warning that the generator reports. docs/diagnostics.md has an entry for each.</summary>
internal static class Diagnostics
{
    private const string Category = "MeraGen";
    private const DiagnosticSeverity Error = DiagnosticSeverity.Error;

    public static readonly DiagnosticDescriptor NotPartial = new(
        "MERA001",
        "Type is not partial",
        "{0}",
        Category,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor Length = new(
        "MERA002",
        "Invalid codeword length",
        "{0}",
        Category,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor MessageLength = new(
        "MERA003",
        "Invalid message length",
        "{0}",
        Category,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor Frozen = new(
        "MERA004",
        "Invalid frozen positions",
        "{0}",
        Category,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor Probability = new(
        "MERA005",
        "Invalid design probability",
        "{0}",
        Category,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor UndefinedChoice = new(
        "MERA006",
        "Undefined enum value",
        "{0}",
        Category,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor Conflict = new(
        "MERA007",
        "Options cannot be combined",
        "{0}",
        Category,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor ListSize = new(
        "MERA008",
        "Invalid list size",
        "{0}",
        Category,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor FrozenFile = new(
        "MERA009",
        "Invalid frozen file",
        "{0}",
        Category,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor NameClash = new(
        "MERA010",
        "Name clashes with a generated member",
        "{0}",
        Category,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor LanguageVersion = new(
        "MERA011",
        "Language version is too old",
        "{0}",
        Category,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor UnsupportedType = new(
        "MERA012",
        "Type cannot hold a code",
        "{0}",
        Category,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor Unreadable = new(
        "MERA013",
        "Argument is incomplete",
        "{0}",
        Category,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor Failure = new(
        "MERA014",
        "Generation failed",
        "{0}",
        Category,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor PoorFrozenSet = new(
        "MERA015",
        "Frozen set is far worse than the default",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        true
    );
    public static readonly DiagnosticDescriptor InheritedCode = new(
        "MERA016",
        "Code inherits members of another code",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        true
    );

    public static DiagnosticDescriptor For(FaultKind kind) =>
        kind switch
        {
            FaultKind.Length => Length,
            FaultKind.MessageLength => MessageLength,
            FaultKind.Frozen => Frozen,
            FaultKind.Probability => Probability,
            FaultKind.UndefinedChoice => UndefinedChoice,
            FaultKind.ListSize => ListSize,
            FaultKind.FrozenFile => FrozenFile,
            _ => Conflict,
        };
}

/// <summary>A diagnostic that compares by value.</summary>
internal sealed record Problem(DiagnosticDescriptor Descriptor, Location Location, string Message)
{
    public Diagnostic ToDiagnostic() => Diagnostic.Create(Descriptor, Location, Message);
}
