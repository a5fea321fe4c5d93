extern alias generator;

using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using MeraCodeGenerator = generator::MeraGen.Generator.MeraCodeGenerator;

namespace MeraGen.Tool.Codecs;

/// <summary>
/// Runs the generator and the compiler in this process, so that the tool uses the very code that a project would get.
/// </summary>
internal static class CodecCompiler
{
    private static readonly Lazy<MetadataReference[]> Libraries = new(() =>
        [
            .. new[]
            {
                typeof(object).Assembly,
                Assembly.Load("System.Runtime"),
                Assembly.Load("System.Memory"),
                typeof(ICodec).Assembly,
            }.Select(assembly => MetadataReference.CreateFromFile(assembly.Location)),
        ]
    );

    public static IReadOnlyList<MetadataReference> References => Libraries.Value;

    public static ICodec Compile(CodeDefinition code, CancellationToken cancellation = default) =>
        Compile([code], cancellation)[0];

    public static ICodec[] Compile(IReadOnlyList<CodeDefinition> codes, CancellationToken cancellation = default) =>
        CodecLoader.Load(Emit(codes, cancellation), codes.Count);

    public static byte[] Emit(IReadOnlyList<CodeDefinition> codes, CancellationToken cancellation)
    {
        string source =
            "using MeraGen;\n"
            + string.Concat(
                codes.Select(
                    (code, index) =>
                        $"{DeclarationText.WithFrozenSet(code)} public static partial class "
                        + $"{CodecLoader.TypeName(index)};\n"
                )
            );
        CSharpCompilation compilation = CSharpCompilation.Create(
            "Codecs" + Guid.NewGuid().ToString("N"),
            [CSharpSyntaxTree.ParseText(source, cancellationToken: cancellation)],
            References,
            new(OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release)
        );
        CSharpGeneratorDriver
            .Create(new MeraCodeGenerator { JudgesFrozenSets = false })
            .RunGeneratorsAndUpdateCompilation(compilation, out Compilation generated, out var problems, cancellation);

        using MemoryStream image = new();
        if (
            problems
                .Concat(generated.Emit(image, cancellationToken: cancellation).Diagnostics)
                .FirstOrDefault(problem => problem.Severity == DiagnosticSeverity.Error) is
            { } error
        )
        {
            throw new InvalidOperationException($"The generated code did not compile: {error}");
        }

        return image.ToArray();
    }
}
