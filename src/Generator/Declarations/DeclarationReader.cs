using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MeraGen.Generator.Declarations;

/// <summary>
/// Reads an attributed type. While the user types, any part of the attribute may be missing or of the wrong type.
/// </summary>
internal static class DeclarationReader
{
    public static Declaration? Read(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        AttributeData attribute = context.Attributes[0];
        if (
            context.TargetSymbol is not INamedTypeSymbol type
            || attribute.ApplicationSyntaxReference?.GetSyntax(cancellation) is not AttributeSyntax syntax
            || IsRepeated(type, attribute)
        )
        {
            return null;
        }

        IEnumerable<AttributeArgumentSyntax> written = syntax.ArgumentList?.Arguments ?? default;
        Declaration declaration = new(
            null,
            null,
            syntax.GetLocation(),
            new(written.Select(argument => (NameOf(argument), argument.GetLocation())))
        );
        LanguageVersion language = ((CSharpParseOptions)syntax.SyntaxTree.Options).LanguageVersion;
        if (language < LanguageVersion.CSharp7_3)
        {
            return declaration.Fail(
                Diagnostics.LanguageVersion,
                "-",
                $"Generated code needs C# 7.3 or later, but this project uses C# {language.ToDisplayString()}; "
                    + "raise LangVersion in the project file."
            );
        }

        if (ReadArguments(declaration, attribute, written, out Arguments arguments) is { } failed)
        {
            return failed;
        }

        TypeDeclarationSyntax target = (TypeDeclarationSyntax)context.TargetNode;
        if (TargetReader.Check(type, target, arguments) is { } problem)
        {
            return declaration with { Problem = problem };
        }

        bool hasNullable = language >= LanguageVersion.CSharp8;
        return declaration with
        {
            Request = new(TargetReader.Read(type, target), arguments, hasNullable),
            Problem = InheritedCodes.Check(type, target, attribute),
        };
    }

    /// <summary>Returns the declaration with its problem, or null if all arguments could be read.</summary>
    private static Declaration? ReadArguments(
        Declaration declaration,
        AttributeData attribute,
        IEnumerable<AttributeArgumentSyntax> written,
        out Arguments arguments
    )
    {
        arguments = new();

        // An argument without a name keeps the compiler from binding the others, so it is blamed first.
        foreach (AttributeArgumentSyntax argument in written.OrderBy(argument => argument.NameEquals is not null))
        {
            string name = NameOf(argument);
            TypedConstant value = attribute.NamedArguments.FirstOrDefault(named => named.Key == name).Value;
            if (name is "Frozen" or "FrozenFile" && value.Kind != TypedConstantKind.Error && value.IsNull)
            {
                return declaration.Fail(
                    name == "Frozen" ? Diagnostics.Frozen : Diagnostics.FrozenFile,
                    name,
                    $"{name} is null; give it a value, or leave it out to have the frozen set constructed."
                );
            }

            if (argument.ContainsDiagnostics || With(arguments, name, value) is not { } read)
            {
                return declaration.Fail(
                    Diagnostics.Unreadable,
                    name,
                    "This argument is not a constant for a property of [MeraCode]; write it like N = 1024."
                );
            }

            arguments = read;
        }

        if (!written.Any(argument => NameOf(argument) == "N"))
        {
            return declaration.Fail(
                Diagnostics.Length,
                "N",
                "N is required; set the codeword length, as in [MeraCode(N = 1024)]."
            );
        }

        return null;
    }

    /// <summary>
    /// The compiler reports an attribute that is repeated on another part of the type. Only the first one generates.
    /// </summary>
    private static bool IsRepeated(INamedTypeSymbol type, AttributeData attribute)
    {
        SyntaxReference? first = type.GetAttributes()
            .FirstOrDefault(other =>
                SymbolEqualityComparer.Default.Equals(other.AttributeClass, attribute.AttributeClass)
            )
            ?.ApplicationSyntaxReference;
        return first?.SyntaxTree != attribute.ApplicationSyntaxReference?.SyntaxTree
            || first?.Span != attribute.ApplicationSyntaxReference?.Span;
    }

    private static string NameOf(AttributeArgumentSyntax argument) =>
        argument.NameEquals?.Name.Identifier.ValueText ?? "";

    private static Arguments? With(Arguments arguments, string name, TypedConstant constant) =>
        (name, ValueOf(constant)) switch
        {
            ("N", int n) => arguments with { N = n },
            ("K", int k) => arguments with { K = k },
            ("Boundary", int boundary) => arguments with { Boundary = (BoundaryMode)boundary },
            ("Family", int family) => arguments with { Family = (CodeFamily)family },
            ("Frozen", object?[] items) when items.All(item => item is int) => arguments with
            {
                Frozen = new(items.Cast<int>()),
            },
            ("FrozenFile", string file) => arguments with { FrozenFile = file },
            ("Construction", int method) => arguments with { Construction = (ConstructionMethod)method },
            ("DesignProbability", double probability) => arguments with { DesignProbability = probability },
            ("Metric", int metric) => arguments with { Metric = (DecodingMetric)metric },
            ("Crc", int crc) => arguments with { Crc = (CrcKind)crc },
            ("ListSize", int size) => arguments with { ListSize = size },
            ("Systematic", bool systematic) => arguments with { Systematic = systematic },
            _ => null,
        };

    private static object? ValueOf(TypedConstant constant) =>
        constant.Kind switch
        {
            TypedConstantKind.Array when !constant.IsNull => constant.Values.Select(ValueOf).ToArray(),
            TypedConstantKind.Primitive or TypedConstantKind.Enum => constant.Value,
            _ => null,
        };
}
