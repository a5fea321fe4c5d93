using MeraGen.Generator.Emission;
using Microsoft.CodeAnalysis;

namespace MeraGen.Generator;

/// <summary>
/// Gives MeraGen's own runtime the kernels for codes without a declaration, and the datagrams' tables of ranks. It knows
/// that project by the file of those tables, and adds nothing to others.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class RuntimeSourceGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context) =>
        context.RegisterSourceOutput(
            context.AdditionalTextsProvider.Where(static file =>
                file.Path.EndsWith("MeraGen.Ranks.hex", StringComparison.Ordinal)
            ),
            static (output, ranks) =>
            {
                output.AddSource("Kernels.g.cs", KernelFamilyEmitter.Emit());
                output.AddSource(
                    "RankTables.g.cs",
                    RankTableEmitter.Emit(ranks.GetText(output.CancellationToken)!.ToString())
                );
            }
        );
}
