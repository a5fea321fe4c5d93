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
    [Theory]
    [InlineData(
        "Runtime",
        "Codes Basics Contracts Lanes Input Packing OnePath Lists Engine Signals Packets Messages Reference Erasures"
    )]
    [InlineData("Generator", "Values.cs Declarations Planning Emission MeraCodeGenerator.cs")]
    [InlineData(
        "Tool",
        "Names.cs Numbers.cs UserError.cs Files Codecs Results Simulation Design Pictures Paper Commands Program.cs"
    )]
    public void FoldersUseOnlyEarlierOnes(string project, string order)
    {
        string[] layers = order.Split(' ');
        var uses = Uses(project).ToArray();
        Assert.Equal(layers.Order(), uses.SelectMany(use => new[] { use.From, use.To }).Distinct().Order());
        Assert.Empty(uses.Where(use => Array.IndexOf(layers, use.To) > Array.IndexOf(layers, use.From)).Distinct());
    }

    [Fact]
    public void TheReferenceSharesNoDecodingLogic() =>
        Assert.Equal(
            ["Basics", "Codes", "Reference"],
            Uses("Runtime").Where(use => use.From == "Reference").Select(use => use.To).Distinct().Order()
        );

    private static IEnumerable<(string From, string To, string Type)> Uses(
        string project,
        [CallerFilePath] string thisFile = ""
    )
    {
        string root = Path.GetFullPath($"../../../src/{project}", thisFile);
        CSharpParseOptions options = new(preprocessorSymbols: ["NET"]);
        SyntaxTree[] trees =
        [
            .. from file in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            let folder = Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar)[0]
            where folder is not ("bin" or "obj")
            select CSharpSyntaxTree.ParseText(File.ReadAllText(file), options, folder),
        ];
        var compilation = CSharpCompilation.Create(
            project,
            trees,
            [MetadataReference.CreateFromFile(typeof(object).Assembly.Location)]
        );
        return from tree in trees
            let model = compilation.GetSemanticModel(tree)
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            let type = model.GetSymbolInfo(name).Symbol as INamedTypeSymbol
            from declaration in type?.DeclaringSyntaxReferences ?? []
            select (tree.FilePath, declaration.SyntaxTree.FilePath, type!.Name);
    }
}
