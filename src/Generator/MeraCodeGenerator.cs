using MeraGen.Generator.Declarations;
using MeraGen.Generator.Emission;
using MeraGen.Generator.Planning;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MeraGen.Generator;

/// <summary>Adds an unrolled encoder and decoder to each type with <c>[MeraCode]</c>.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class MeraCodeGenerator : IIncrementalGenerator
{
    /// <summary>The tool hands over frozen sets that it has constructed or judged already.</summary>
    internal bool JudgesFrozenSets { get; set; } = true;

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValuesProvider<Declaration> declarations = context
            .SyntaxProvider.ForAttributeWithMetadataName(
                "MeraGen.MeraCodeAttribute",
                static (node, _) => node is TypeDeclarationSyntax,
                DeclarationReader.Read
            )
            .Where(static declaration => declaration is not null)
            .Combine(context.AdditionalTextsProvider.Collect())
            .Select(static (pair, cancellation) => DeclarationChecker.Check(pair.Left!, pair.Right, cancellation));

        context.RegisterSourceOutput(
            declarations
                .Select(static (declaration, _) => declaration.Problem)
                .Where(static problem => problem is not null)
                .WithTrackingName("Problems"),
            static (output, problem) => output.ReportDiagnostic(problem!.ToDiagnostic())
        );

        context.RegisterSourceOutput(
            declarations
                .Select(static (declaration, _) => declaration.Request)
                .Where(static request => request is not null)
                .WithTrackingName("Requests"),
            static (output, request) => Generate(output, request!)
        );

        if (JudgesFrozenSets)
        {
            context.RegisterSourceOutput(FrozenSetWarnings.For(declarations), static (output, problem) =>
                output.ReportDiagnostic(problem!.ToDiagnostic())
            );
        }
    }

    private static void Generate(SourceProductionContext output, Request request)
    {
        try
        {
            CodeDefinition code = new(request.Arguments.ToOptions(), output.CancellationToken);
            CodePlan plan = CodePlan.For(code, output.CancellationToken);
            output.AddSource(
                request.Target.FileName,
                CodeEmitter.Emit(request.Target, plan, request.HasNullable, output.CancellationToken)
            );
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            // An exception that escaped would discard the output for every other declaration too.
            output.ReportDiagnostic(
                Diagnostic.Create(
                    Diagnostics.Failure,
                    Location.None,
                    $"MeraGen failed on {request.Target.FileName}; please report this: {exception}"
                )
            );
        }
    }
}
