using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MeraGen.Generator.Declarations;

/// <summary>
/// Checks that the attributed type can take the generated members, and reads how to declare another part of it.
/// </summary>
internal static class TargetReader
{
    private const int LongestFileStem = 100;

    private static readonly SymbolDisplayFormat ShortNames = new(
        genericsOptions: SymbolDisplayGenericsOptions.IncludeTypeParameters,
        miscellaneousOptions: SymbolDisplayMiscellaneousOptions.UseSpecialTypes
    );

    public static Problem? Check(INamedTypeSymbol type, TypeDeclarationSyntax syntax, Arguments arguments) =>
        CheckExtensible(type, syntax) ?? CheckNames(type, syntax, arguments);

    private static Problem? CheckExtensible(INamedTypeSymbol type, TypeDeclarationSyntax syntax)
    {
        if (
            type.TypeKind == TypeKind.Interface
            || syntax.AncestorsAndSelf().OfType<TypeDeclarationSyntax>().Any(part => part.Identifier.IsMissing)
        )
        {
            return new(
                Diagnostics.UnsupportedType,
                syntax.Keyword.GetLocation(),
                "[MeraCode] needs a named class, struct or record; declare one, as in partial class Link."
            );
        }

        foreach (TypeDeclarationSyntax part in syntax.AncestorsAndSelf().OfType<TypeDeclarationSyntax>())
        {
            if (part.Modifiers.Any(modifier => modifier.ValueText == "file"))
            {
                return new(
                    Diagnostics.UnsupportedType,
                    part.Identifier.GetLocation(),
                    $"'{part.Identifier.ValueText}' is local to its file, so no generated file can add to it; "
                        + "remove 'file'."
                );
            }

            if (!part.Modifiers.Any(SyntaxKind.PartialKeyword))
            {
                return new(
                    Diagnostics.NotPartial,
                    part.Identifier.GetLocation(),
                    $"'{part.Identifier.ValueText}' must be partial for the codec to be added to it; add 'partial'."
                );
            }
        }

        return null;
    }

    private static Problem? CheckNames(INamedTypeSymbol type, TypeDeclarationSyntax syntax, Arguments arguments)
    {
        bool hasCrc = arguments.Crc != CrcKind.None;
        foreach ((string name, string? signature) in GeneratedMembers.All(hasCrc, arguments.Systematic))
        {
            if (FindClash(type, name, signature) is { } clash)
            {
                return new(
                    Diagnostics.NameClash,
                    clash.Locations.FirstOrDefault() ?? syntax.Identifier.GetLocation(),
                    $"'{name}' is the name of a member that MeraGen adds to '{type.Name}'; rename it."
                );
            }
        }

        return null;
    }

    /// <summary>A generated method, which has a signature, may overload the user's methods.</summary>
    private static ISymbol? FindClash(INamedTypeSymbol type, string name, string? signature)
    {
        IEnumerable<ISymbol> candidates = [type, .. type.TypeParameters, .. type.GetMembers(name)];
        return candidates.FirstOrDefault(symbol => symbol.Name == name && !IsOverload(symbol));

        bool IsOverload(ISymbol symbol) =>
            signature is not null && symbol is IMethodSymbol method && SignatureOf(method) != signature;
    }

    public static TargetType Read(INamedTypeSymbol type, TypeDeclarationSyntax syntax) =>
        new(
            type.ContainingNamespace.IsGlobalNamespace ? null : type.ContainingNamespace.ToDisplayString(),
            new(syntax.AncestorsAndSelf().OfType<TypeDeclarationSyntax>().Reverse().Select(Header)),
            FileName(type)
        )
        {
            TakenNames = new(
                GeneratedMembers
                    .OptionalDecoders(hasCrc: true)
                    .Select(method => method.Name)
                    .Distinct()
                    .Where(name => Uses(type, name))
            ),
        };

    /// <summary>A new member would also hide one of a base type or of a type around it.</summary>
    private static bool Uses(INamedTypeSymbol? type, string name) =>
        type is not null
        && (
            type.Name == name
            || type.TypeParameters.Any(parameter => parameter.Name == name)
            || !type.GetMembers(name).IsEmpty
            || Inherits(type, name)
            || Uses(type.ContainingType, name)
        );

    /// <summary>
    /// A base type with a code of its own only has the generated member, which this type's should hide.
    /// </summary>
    private static bool Inherits(INamedTypeSymbol type, string name) =>
        type.BaseType is { } parent
        && parent.GetMembers("BatchWorkspaceBytes").IsEmpty
        && (!parent.GetMembers(name).IsEmpty || Inherits(parent, name));

    private static string? SignatureOf(IMethodSymbol method) =>
        method.IsGenericMethod || method.Parameters.Any(parameter => parameter.RefKind != RefKind.None)
            ? null
            : string.Join(", ", method.Parameters.Select(parameter => parameter.Type.ToDisplayString(ShortNames)));

    private static string Header(TypeDeclarationSyntax part)
    {
        string keyword = part is RecordDeclarationSyntax record
            ? $"record {record.ClassOrStructKeyword.Text}".TrimEnd()
            : part.Keyword.Text;
        string parameters = part.TypeParameterList is { } list
            ? $"<{string.Join(", ", list.Parameters.Select(Spell))}>"
            : "";
        return $"partial {keyword} {part.Identifier.Text}{parameters}";

        static string Spell(TypeParameterSyntax parameter) =>
            $"{parameter.VarianceKeyword.Text} {parameter.Identifier.Text}".TrimStart();
    }

    /// <summary>
    /// File names ignore case and allow few characters, so a hash of the exact name keeps them apart.
    /// </summary>
    private static string FileName(INamedTypeSymbol type)
    {
        string exact = type.ToDisplayString();
        string stem = new([
            .. exact
                .Skip(exact.Length - LongestFileStem)
                .Select(c => c < 128 && (char.IsLetterOrDigit(c) || c == '.') ? c : '_'),
        ]);
        return FormattableString.Invariant($"{stem}.{Fnv.Hash(Encoding.UTF8.GetBytes(exact)):x16}.g.cs");
    }
}
