extern alias generator;

using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using Planned = generator::MeraGen;

namespace MeraGen.Generator.Tests;

public class IncrementalTests
{
    private static readonly Build Project = new(
        "[MeraCode(N = 16, Frozen = new[] { 0, 1 })] partial class A { }\n[MeraCode(N = 16, "
            + "FrozenFile = \"f.txt\")] partial class B { }",
        "class Other { }"
    )
    {
        Files = [("/app/f.txt", "0 1 2")],
    };

    [Theory]
    [InlineData("class Other { }", "class Other { int x; }", 0)]
    [InlineData("using MeraGen;\n[", "using MeraGen;\n// A comment.\nclass Above { }\n[", 0)]
    [InlineData("class A { }", "class A { void Helper() { } }", 0)]
    [InlineData("{ 0, 1 }", "{ 0, 2 }", 1)]
    public void OnlyAChangedDeclarationIsGeneratedAgain(string before, string after, int regenerated)
    {
        var compilation = Project.Compilation();
        var driver = Project.Driver().RunGenerators(compilation);
        var tree = compilation.SyntaxTrees.Single(candidate =>
            candidate.ToString().Contains(before, StringComparison.Ordinal)
        );
        var edited = compilation.ReplaceSyntaxTree(
            tree,
            tree.WithChangedText(SourceText.From(tree.ToString().Replace(before, after, StringComparison.Ordinal)))
        );
        var outputs = driver
            .RunGenerators(edited)
            .GetRunResult()
            .Results.Single()
            .TrackedOutputSteps.Values.SelectMany(steps => steps)
            .SelectMany(step => step.Outputs)
            .ToArray();
        Assert.Equal(2, outputs.Length);
        Assert.Equal(regenerated, outputs.Count(output => output.Reason != IncrementalStepRunReason.Cached));
    }

    [Fact]
    public void EveryLongPhaseHonoursCancellation()
    {
        CancellationToken cancelled = new(canceled: true);
        Planned.CodeDefinition code = new(new() { N = 64 });
        var plan = Planned.Generator.Planning.CodePlan.For(code, default);
        Assert.Throws<OperationCanceledException>(() => new Planned.CodeDefinition(new() { N = 32768 }, cancelled));
        Assert.Throws<OperationCanceledException>(() => Planned.Generator.Planning.CodePlan.For(code, cancelled));
        Assert.Throws<OperationCanceledException>(() =>
            Planned.Generator.Emission.CodeEmitter.Emit(new(null, new(["partial class A"]), "A"), plan, true, cancelled)
        );
    }

    [Fact]
    public void BuildsAreTheSameByteForByte()
    {
        Build build = new("[MeraCode(N = 300, Crc = CrcKind.Crc8, ListSize = 4)] partial class A;")
        {
            Options = new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, deterministic: true),
        };
        Assert.Equal(build.Emit(), build.Emit());
    }
}
