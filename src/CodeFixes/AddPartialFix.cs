using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MeraGen.CodeFixes;

/// <summary>Adds <c>partial</c> to a type with <c>[MeraCode]</c>, and to the types around it.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(AddPartialFix))]
[Shared]
public sealed class AddPartialFix : CodeFixProvider
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create("MERA001");

    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        if (await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false) is not { } root)
        {
            return;
        }

        IEnumerable<TypeDeclarationSyntax> types = root.FindNode(context.Span)
            .AncestorsAndSelf()
            .OfType<TypeDeclarationSyntax>()
            .Where(type => !type.Modifiers.Any(SyntaxKind.PartialKeyword));
        context.RegisterCodeFix(
            CodeAction.Create(
                "Add 'partial'",
                _ =>
                    Task.FromResult(
                        context.Document.WithSyntaxRoot(root.ReplaceNodes(types, (_, type) => WithPartial(type)))
                    ),
                nameof(AddPartialFix)
            ),
            context.Diagnostics
        );
    }

    private static TypeDeclarationSyntax WithPartial(TypeDeclarationSyntax type) =>
        type.WithKeyword(type.Keyword.WithLeadingTrivia())
            .AddModifiers(
                SyntaxFactory.Token(
                    type.Keyword.LeadingTrivia,
                    SyntaxKind.PartialKeyword,
                    SyntaxFactory.TriviaList(SyntaxFactory.Space)
                )
            );
}
