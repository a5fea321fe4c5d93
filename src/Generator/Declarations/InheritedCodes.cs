using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MeraGen.Generator.Declarations;

/// <summary>
/// Warns of a code that derives from another and does not hide all its members. Those are static, so they would run
/// the other code under this one's name.
/// </summary>
internal static class InheritedCodes
{
    public static Problem? Check(INamedTypeSymbol type, TypeDeclarationSyntax syntax, AttributeData attribute)
    {
        for (INamedTypeSymbol? ancestor = type.BaseType; ancestor is not null; ancestor = ancestor.BaseType)
        {
            string[] inherited =
            [
                .. ancestor
                    .GetAttributes()
                    .Where(other =>
                        SymbolEqualityComparer.Default.Equals(other.AttributeClass, attribute.AttributeClass)
                    )
                    .SelectMany(MembersOf)
                    .Except(MembersOf(attribute)),
            ];
            if (inherited.Length > 0)
            {
                return new(
                    Diagnostics.InheritedCode,
                    syntax.Identifier.GetLocation(),
                    $"'{type.Name}' inherits {string.Join(", ", inherited)} from '{ancestor.Name}', so a call through "
                        + $"'{type.Name}' gets the code of '{ancestor.Name}'; do not derive one code from another."
                );
            }
        }

        return null;
    }

    private static IEnumerable<string> MembersOf(AttributeData code)
    {
        bool hasCrc = ValueOf(nameof(Arguments.Crc)) is int crc && (CrcKind)crc != CrcKind.None;
        return GeneratedMembers
            .All(hasCrc, ValueOf(nameof(Arguments.Systematic)) is true)
            .Select(member => member.Name)
            .Concat(GeneratedMembers.OptionalDecoders(hasCrc).Select(method => method.Name));

        object? ValueOf(string property) =>
            code.NamedArguments.FirstOrDefault(named => named.Key == property).Value
                is { Kind: not TypedConstantKind.Array } value
                ? value.Value
                : null;
    }
}
