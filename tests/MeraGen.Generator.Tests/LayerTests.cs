using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MeraGen.Generator.Tests;

/// <summary>
/// Each folder uses only those before it, as docs/architecture.md lists them. Namespaces cannot tell, since released
/// ones span folders.
/// </summary>
public class LayerTests
{
    /// <summary>The files that lie directly in a folder count as one layer.</summary>
    private const string Top = "*.cs";

    [Theory]
    [InlineData("Runtime", "", "Codes Common *.cs Reference CompilerServices Simd Decoding Link")]
    [InlineData("Runtime", "Decoding", "Llrs Payloads SC Scl LongLists Confidence Stages AnyCode *.cs")]
    [InlineData("Runtime", "Link", "Samples Framing Packets Synchronization Reassembly Diagnosis Messages Datagrams")]
    [InlineData("Generator", "", "Values.cs Declarations Planning Emission *.cs")]
    [InlineData(
        "Tool",
        "",
        "*.cs Files Codecs Frames Structure Export Results Simulation Design Pictures Paper Commands Program.cs"
    )]
    [Trait("Category", "Slow")]
    public void FoldersUseOnlyEarlierOnes(string project, string folder, string order)
    {
        string[] layers = order.Split(' ');
        var uses = Uses(project, folder, layers);
        Assert.Equal(layers.Order(), uses.SelectMany(use => new[] { use.From, use.To }).Distinct().Order());
        Assert.DoesNotContain(uses, use => Array.IndexOf(layers, use.To) > Array.IndexOf(layers, use.From));
    }

    [Fact]
    public void TheReferenceSharesNoDecodingLogic()
    {
        var uses = Uses("Runtime", "", []);
        var ofReference = uses.Where(use => use.From == "Reference").ToArray();
        Assert.Equal(["Codes", "Common", "Reference"], ofReference.Select(use => use.To).Distinct().Order());

        // The generator needs these rules of the fast decoders too, so they lie under Codes.
        Assert.All(["ListStages", "CostRange", "WorkspaceLayout"], rules =>
        {
            Assert.Contains(("Decoding", "Codes", rules), uses);
            Assert.DoesNotContain(ofReference, use => use.Type == rules);
        });
    }

    /// <summary>Which types each layer of a folder takes from which other.</summary>
    private static (string From, string To, string Type)[] Uses(string project, string folder, string[] layers)
    {
        string root = Path.Combine(SourceFolder(), project, folder);
        CSharpParseOptions options = new(preprocessorSymbols: ["NET"]);
        SyntaxTree[] trees =
        [
            .. from file in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            let layer = LayerOf(Path.GetRelativePath(root, file), layers)
            where layer is not ("bin" or "obj")
            select CSharpSyntaxTree.ParseText(File.ReadAllText(file), options, path: layer),
        ];
        var framework = MetadataReference.CreateFromFile(typeof(object).Assembly.Location);
        var compilation = CSharpCompilation.Create(project, trees, [framework]);
        var uses =
            from tree in trees
            let model = compilation.GetSemanticModel(tree)
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            let type = model.GetSymbolInfo(name).Symbol as INamedTypeSymbol
            from declaration in type?.DeclaringSyntaxReferences ?? []
            select (tree.FilePath, declaration.SyntaxTree.FilePath, type!.Name);
        return [.. uses.Distinct()];
    }

    private static string LayerOf(string path, string[] layers)
    {
        string[] parts = path.Split(Path.DirectorySeparatorChar);
        return parts.Length > 1 || layers.Contains(path) ? parts[0] : Top;
    }

    private static string SourceFolder([CallerFilePath] string thisFile = "") =>
        Path.GetFullPath("../../../src", thisFile);
}
