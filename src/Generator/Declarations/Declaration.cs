using Microsoft.CodeAnalysis;

namespace MeraGen.Generator.Declarations;

/// <summary>The attribute's arguments, as values that the IDE can compare.</summary>
internal sealed record Arguments
{
    public int N { get; init; }

    public int? K { get; init; }

    public BoundaryMode Boundary { get; init; }

    public CodeFamily Family { get; init; }

    public Values<int>? Frozen { get; init; }

    public string? FrozenFile { get; init; }

    public Values<int>? FrozenOrder { get; init; }

    public ConstructionMethod Construction { get; init; }

    public double? DesignProbability { get; init; }

    public DecodingMetric Metric { get; init; }

    public CrcKind Crc { get; init; }

    public int ListSize { get; init; } = 1;

    public bool Systematic { get; init; }

    public CodeOptions ToOptions() =>
        new()
        {
            N = N,
            K = K,
            Boundary = Boundary,
            Family = Family,
            Frozen = Frozen,
            FrozenOrder = FrozenOrder,
            Construction = Construction,
            DesignProbability = DesignProbability,
            Metric = Metric,
            Crc = Crc,
            ListSize = ListSize,
            Systematic = Systematic,
        };
}

/// <summary>The user's type: its namespace, and the header of each type from the outermost to itself.</summary>
internal sealed record TargetType(string? Namespace, Values<string> Headers, string FileName)
{
    /// <summary>The names of optional members that the type already uses.</summary>
    public Values<string> TakenNames { get; init; } = new([]);
}

/// <summary>
/// All that decides a generated file. It holds no location, so that an edit elsewhere leaves it equal.
/// </summary>
internal sealed record Request(TargetType Target, Arguments Arguments, bool HasNullable);

/// <summary>A request and any warning, or else an error, with the places in the source that those can point at.</summary>
internal sealed record Declaration(
    Request? Request,
    Problem? Problem,
    Location Attribute,
    Values<(string Property, Location Location)> Places
)
{
    public Location PlaceOf(string property) =>
        Places.FirstOrDefault(place => place.Property == property).Location ?? Attribute;

    public Declaration Fail(DiagnosticDescriptor descriptor, string property, string message) =>
        this with
        {
            Request = null,
            Problem = new(descriptor, PlaceOf(property), message),
        };
}
