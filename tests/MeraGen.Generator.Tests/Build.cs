extern alias generator;

using System.Reflection;
using System.Runtime.CompilerServices;
using MeraGen.Tool.Codecs;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace MeraGen.Generator.Tests;

/// <summary>A user's project, in memory.</summary>
internal sealed record Build(params string[] Sources)
{
    public string Name { get; init; } = "User";

    public CSharpParseOptions Parsing { get; init; } = new(LanguageVersion.Latest, DocumentationMode.Diagnose);

    public CSharpCompilationOptions Options { get; init; } =
        new(OutputKind.DynamicallyLinkedLibrary, warningLevel: 9999);

    public (string Path, string Text)[] Files { get; init; } = [];

    public MetadataReference[] References { get; init; } = [];

    [ModuleInitializer]
    public static void PrepareSnapshots()
    {
        VerifySourceGenerators.Initialize();
        DiffEngine.DiffRunner.Disabled = true;
        UseProjectRelativeDirectory("Snapshots");
    }

    public CSharpCompilation Compilation() =>
        CSharpCompilation.Create(
            Name,
            Sources.Select(
                (source, index) =>
                    CSharpSyntaxTree.ParseText("using MeraGen;\n" + source, Parsing, $"/app/Source{index}.cs")
            ),
            [.. CodecCompiler.References, .. References],
            Options
        );

    public GeneratorDriver Driver() =>
        CSharpGeneratorDriver.Create(
            [new generator::MeraGen.Generator.MeraCodeGenerator().AsSourceGenerator()],
            Files.Select(file => new TextInMemory(file.Path, file.Text)),
            Parsing,
            driverOptions: new(IncrementalGeneratorOutputKind.None, trackIncrementalGeneratorSteps: true)
        );

    public GeneratorRunResult Generate() => Driver().RunGenerators(Compilation()).GetRunResult().Results.Single();

    /// <summary>Compiles without a warning.</summary>
    public byte[] Emit()
    {
        Driver().RunGeneratorsAndUpdateCompilation(Compilation(), out var compilation, out var problems);
        using MemoryStream image = new();
        Assert.Empty(
            problems
                .Concat(compilation.Emit(image, xmlDocumentationStream: new MemoryStream()).Diagnostics)
                .Where(problem => problem is { Severity: >= DiagnosticSeverity.Warning, IsSuppressed: false })
                .Select(problem => problem.ToString())
        );
        return image.ToArray();
    }

    public ICodec[] Load() =>
        [
            .. from type in Assembly.Load(Emit()).GetTypes()
            where type.IsDefined(typeof(MeraCodeAttribute))
            let closed = type.ContainsGenericParameters
                ? type.MakeGenericType([.. type.GetGenericArguments().Select(_ => typeof(string))])
                : type
            select closed.GetMethod("get_Codec")!.CreateDelegate<Func<ICodec>>()(),
        ];

    /// <summary>Compiles, and sends a batch of frames through every code.</summary>
    public ICodec[] Run()
    {
        var codecs = Load();
        foreach (var codec in codecs)
        {
            var code = codec.Definition;
            byte[] message = [1, .. new byte[code.MessageBytes - 1]];
            byte[] codeword = new byte[code.CodewordBytes];
            byte[] decoded = new byte[5 * code.MessageBytes];
            var llrs = new float[code.N];
            codec.Encode(message, codeword);
            Llr.FromHardBits(codeword, llrs);

            // An erasure makes the decoder run.
            llrs[0] = 0;
            codec.DecodeBatch([.. Enumerable.Repeat(llrs, 5).SelectMany(frame => frame)], decoded);
            Assert.All(decoded.Chunk(code.MessageBytes), frame => Assert.Equal(message, frame));
        }

        return codecs;
    }

    private sealed class TextInMemory(string path, string text) : AdditionalText
    {
        public override string Path => path;

        public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(text);
    }
}
