extern alias generator;

using System.Globalization;
using MeraGen.CodeFixes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CSharp;

namespace MeraGen.Generator.Tests;

public class DiagnosticTests
{
    private const string Sound = "[MeraCode(N = 8)] partial class Sound { }";

    private static readonly string[] WrongArguments =
    [
        "",
        "K = 4",
        "N = 1",
        "N = -8",
        "N = 32769",
        "N = int.MaxValue",
        "N = 8, K = 0",
        "N = 8, K = 9",
        "N = 8, K = int.MinValue",
        "N = 16, K = 9, Crc = CrcKind.Crc8",
        "N = 8, Frozen = null",
        "N = 8, Frozen = new[] { 8 }",
        "N = 8, Frozen = new[] { 1, 1 }",
        "N = 2, Frozen = new[] { 0, 1 }",
        "N = 8, K = 3, Frozen = new[] { 0 }",
        "N = 8, DesignProbability = double.NaN",
        "N = 8, DesignProbability = 0",
        "N = 8, Construction = ConstructionMethod.DryRun",
        "N = 8, Construction = ConstructionMethod.DryRun, DesignProbability = 0.5",
        "N = 8, Family = (CodeFamily)7",
        "N = 8, Boundary = (BoundaryMode)(-1)",
        "N = 8, Crc = (CrcKind)16",
        "N = 8, Metric = (DecodingMetric)2",
        "N = 12, Boundary = BoundaryMode.Periodic",
        "N = 8, Boundary = BoundaryMode.Periodic, Systematic = true",
        "N = 8, Crc = CrcKind.Crc8",
        "N = 8, Frozen = new[] { 0 }, DesignProbability = 0.3",
        "N = 8, Frozen = new[] { 0 }, FrozenFile = \"mask.txt\"",
        "N = 8, ListSize = 3",
        "N = 8, ListSize = 0",
        "N = 8, FrozenFile = \"absent.txt\"",
        "N = 8, FrozenFile = null",
        "N = 8, FrozenFile = \"\"",
        "N = 8, FrozenFile = \"mask.txt\"",
        "N = 8, FrozenFile = \"twin.txt\"",
        "N = 8, FrozenFile = \"huge.txt\"",
        "N =",
        "N = \"8\"",
        "8",
        "N = 8, Famil",
        "N = 8, Size = 2",
        "N = 8, Family = CodeFamily.",
        "N = 8, Frozen = new[] { 0, x }",
    ];

    private static readonly string[] WrongTypes =
    [
        "[MeraCode(N = 8)] class Link { }",
        "class Outer { [MeraCode(N = 8)] partial class Link { } }",
        "[MeraCode(N = 8)] file partial class Link { }",
        "[MeraCode(N = 8)] partial interface ILink { }",
        "[MeraCode(N = 8)] partial class Encode { }",
        "[MeraCode(N = 8)] partial class Link<K> { }",
        "[MeraCode(N = 8)] partial record Link(int N);",
        "[MeraCode(N = 8)] partial class Link { static void Decode(System.ReadOnlySpan<float> a, "
            + "System.Span<byte> b) { } }",
    ];

    [Fact]
    public Task EachMistakeGetsOneErrorAtItsPlace()
    {
        (string, string)[] files =
        [
            ("/app/mask.txt", "1 1 1 0 1 0 0 0"),
            ("/app/a/twin.txt", "0"),
            ("/app/b/twin.txt", "0"),
            ("/app/huge.txt", new(' ', 5 << 20)),
        ];
        return Verify(
                string.Concat(
                    WrongArguments
                        .Select(arguments => $"[MeraCode({arguments})] partial class Link {{ }}")
                        .Concat(WrongTypes)
                        .Select(source =>
                        {
                            var result = new Build(source, Sound) { Files = files }.Generate();
                            Assert.True(
                                result.GeneratedSources is [var only]
                                    && only.HintName.StartsWith("Sound.", StringComparison.Ordinal),
                                source
                            );
                            return $"{source}\n    {Describe(Assert.Single(result.Diagnostics))}\n";
                        })
                )
            )
            .UseFileName("Diagnostics");
    }

    [Fact]
    public void APoorSetWarnsUnlessSuppressedAndKeepsItsCode()
    {
        const string Poor =
            "[MeraCode(N = 16, Frozen = new[] { 7, 9, 10, 11, 12, 13, 14, 15 })] partial class Link { }";
        var result = new Build(Poor, Sound).Generate();
        Assert.Equal(DiagnosticSeverity.Warning, Assert.Single(result.Diagnostics).Severity);
        Assert.Matches("^MERA015 at 'Frozen = .*far more frames", Describe(result.Diagnostics[0]));
        Assert.Equal(
            [7, 9, 10, 11, 12, 13, 14, 15],
            new Build("#pragma warning disable MERA015\n" + Poor).Load().Single().Definition.Frozen
        );
    }

    [Theory]
    [InlineData("Crc = CrcKind.Crc8", "TryDecode, TryDecodeBatch, TryDecodeHardBits")]
    [InlineData("Systematic = true", "MessagePositions")]
    public void InheritingAnotherCodesMembersWarns(string ofBase, string members)
    {
        string bases = $"[MeraCode(N = 32, {ofBase})] public partial class Root; public class Middle : Root;";
        const string Plain = "[MeraCode(N = 16)] partial class Plain : Middle;";
        var library = MetadataReference.CreateFromImage(
            new Build(bases)
            {
                Name = "Library",
                Options = new(OutputKind.DynamicallyLinkedLibrary, warningLevel: 0),
            }.Emit()
        );
        Assert.All([new Build(bases, Plain), new Build(Plain) { References = [library] }], build =>
        {
            var result = build.Generate();
            Assert.StartsWith(
                $"MERA016 at 'Plain': 'Plain' inherits {members} from 'Root'",
                Describe(Assert.Single(result.Diagnostics))
            );
            Assert.Equal(DiagnosticSeverity.Warning, result.Diagnostics[0].Severity);
            Assert.Contains(result.GeneratedSources, file =>
                file.HintName.StartsWith("Plain.", StringComparison.Ordinal)
            );
        });
        Assert.Empty(
            new Build(bases, $"[MeraCode(N = 24, {ofBase})] partial class Alike : Middle;").Generate().Diagnostics
        );
    }

    [Fact]
    public void AnOldLanguageVersionIsNamed() =>
        Assert.Matches(
            @"^MERA011 .*7\.3.*7\.2",
            Describe(
                Assert.Single(
                    new Build(Sound) { Parsing = new(LanguageVersion.CSharp7_2) }
                        .Generate()
                        .Diagnostics
                )
            )
        );

    [Fact]
    public void NoPrefixOfADeclarationBreaksTheGenerator()
    {
        const string Whole =
            "namespace A.B { partial class Outer<T> { [MeraCode(N = 16, Family = CodeFamily.Polar, "
            + "Frozen = new[] { 0, 1 })] partial class Link { } } }";
        for (int length = 0; length < Whole.Length; length++)
        {
            Assert.All([Whole[..length], Whole.Remove(length, 1)], source =>
            {
                var result = new Build(source, Sound).Generate();
                Assert.Contains(result.GeneratedSources, file =>
                    file.HintName.StartsWith("Sound.", StringComparison.Ordinal)
                );
                Assert.All(result.Diagnostics, problem => Assert.Matches("MERA0(0.|1[0-35])", problem.Id));
            });
        }
    }

    [Fact]
    public void ARepeatedAttributeGeneratesOnce() => Assert.Single(new Build(Sound, Sound).Generate().GeneratedSources);

    [Fact]
    public void EachDiagnosticIsDocumented()
    {
        string page = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "diagnostics.md"));
        var descriptors = typeof(generator::MeraGen.Generator.Declarations.Diagnostics)
            .GetFields()
            .Select(field => (DiagnosticDescriptor)field.GetValue(null)!)
            .ToArray();
        Assert.NotEmpty(descriptors);
        Assert.All(descriptors, descriptor => Assert.Contains($"| {descriptor.Id} |", page));
    }

    [Fact]
    public async Task TheCodeFixAddsPartial()
    {
        Build build = new("static class Outer\n{\n    // A code.\n    [MeraCode(N = 8)]\n    record struct Link;\n}");
        using AdhocWorkspace workspace = new();
        var document = workspace
            .AddProject("User", LanguageNames.CSharp)
            .AddDocument("Source.cs", "using MeraGen;\n" + build.Sources[0]);
        List<CodeAction> actions = [];
        await new AddPartialFix().RegisterCodeFixesAsync(
            new(document, build.Generate().Diagnostics.Single(), (action, _) => actions.Add(action), default)
        );
        var change = (ApplyChangesOperation)(await actions.Single().GetOperationsAsync(default)).Single();
        Assert.Equal(
            "using MeraGen;\nstatic partial class Outer\n{\n    // A code.\n    [MeraCode(N = 8)]\n    partial "
                + "record struct Link;\n}",
            (await change.ChangedSolution.GetDocument(document.Id)!.GetTextAsync()).ToString()
        );
    }

    private static string Describe(Diagnostic problem) =>
        $"{problem.Id} at '{problem.Location.SourceTree!.GetText().ToString(problem.Location.SourceSpan)}': "
        + $"{problem.GetMessage(CultureInfo.InvariantCulture)}";
}
