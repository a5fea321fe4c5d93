using System.CodeDom.Compiler;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace MeraGen.Generator.Tests;

/// <summary>Projects that have broken other generators. Each must compile without a warning, and decode.</summary>
public class AnyBuildTests
{
    private const string Code = "[MeraGen.MeraCode(N = 32)]";
    private const string EveryOption =
        "[MeraCode(N = 100, K = 40, Crc = CrcKind.Crc16, ListSize = 2, Systematic = true)]";

    [Fact]
    public void OnlyTheGeneratedMembersAreMarkedAsSuch()
    {
        const string Source =
            "[MeraCode(N = 32, Crc = CrcKind.Crc8, Systematic = true)] static partial class Link { public static int Own() => 1; }";
        Type link = Assembly.Load(new Build(Source).Emit()).GetType("Link")!;
        MemberInfo[] members =
        [
            .. link.GetMembers(BindingFlags.Public | BindingFlags.Static | BindingFlags.DeclaredOnly)
                .Where(member => member is not MethodInfo { IsSpecialName: true }),
        ];
        Assert.InRange(members.Length, 30, 50);
        Assert.All([link, .. members], member =>
        {
            bool isGenerated = member.Name is not ("Link" or "Own");
            Assert.Equal(isGenerated, member.IsDefined(typeof(GeneratedCodeAttribute)));
            Assert.Equal(
                isGenerated && member is not FieldInfo,
                member.IsDefined(typeof(ExcludeFromCodeCoverageAttribute))
            );
        });
    }

    [Theory]
    [InlineData(2, $"namespace A {{ {Code} partial class Link; }} namespace B {{ {Code} partial class Link; }}")]
    [InlineData(
        2,
        $"partial class A {{ {Code} partial class Link; }} partial class B {{ {Code} partial class Link; }}"
    )]
    [InlineData(3, $"{Code} partial class Link; {Code} partial class LINK; {Code} partial class Link<T>;")]
    [InlineData(
        1,
        "namespace A.B; partial struct Outer<T, TL, "
            + $"TV> where T : class {{ internal partial interface IInner {{ {Code} private partial class Link; }} }}"
    )]
    [InlineData(
        5,
        $"{Code} static partial class A; {Code} readonly partial struct B; {Code} partial record C(int X); "
            + $"{Code} partial record struct D; {Code} ref partial struct E;"
    )]
    [InlineData(
        1,
        $"{Code} partial class Link; sealed partial class Link {{ public static void Encode(string text) {{ }} }}"
    )]
    [InlineData(
        3,
        $"namespace @class.@int {{ {Code} partial class @event<@for>; {Code} partial class Канал; {Code} "
            + $"partial class Связь; }}"
    )]
    [InlineData(
        1,
        $"namespace A {{ class System; class Span<T>; class ReadOnlySpan<T>; class Unsafe; class Engine; "
            + $"class Bits; class @var; class MeraGen; [global::MeraGen.MeraCode(N = 32)] partial class Link; }}"
    )]
    [InlineData(
        4,
        $"{Code} partial class Kernels; {Code} partial class Hot; {Code} partial class Size; {Code} partial class Run;"
    )]
    [InlineData(2, $"{Code} partial class Base; {Code} partial class Derived : Base;")]
    [InlineData(2, $"{Code} partial class Outer {{ {Code} partial class Inner; }}")]
    [InlineData(
        2,
        $"{Code} partial class DecodeHardBits; {Code} "
            + $"partial class Link {{ public static int DecodeHardBits(System.ReadOnlySpan<byte> a, "
            + $"System.Span<byte> b) => 1; }}"
    )]
    [InlineData(
        1,
        $"class Base {{ protected static int DecodeHardBits(byte[] a, byte[] b) => 1; }} {Code} "
            + $"partial class Link : Base {{ int Use(byte[] a) => DecodeHardBits(a, a); }}"
    )]
    [InlineData(
        1,
        $"{Code} partial class Link {{ int DecodeWithConfidence => 1; void DecodeBatchWithConfidence() {{ }} }}"
    )]
    public void AnyShapeOfType(int codes, string source) => Assert.Equal(codes, new Build(source).Run().Length);

    [Theory]
    [InlineData(OptimizationLevel.Debug, NullableContextOptions.Disable, LanguageVersion.CSharp7_3)]
    [InlineData(OptimizationLevel.Release, NullableContextOptions.Enable, LanguageVersion.Preview)]
    public void AnyCompilerSettings(
        OptimizationLevel optimization,
        NullableContextOptions nullable,
        LanguageVersion language
    )
    {
        Build build = new(
            $"[assembly: System.CLSCompliant(true)]\n/// <summary>A code.</summary>\n{EveryOption} "
                + $"public partial class Link {{ }}"
        );
        Assert.Single(
            (
                build with
                {
                    Parsing = build.Parsing.WithLanguageVersion(language),
                    Options = build
                        .Options.WithOverflowChecks(true)
                        .WithOptimizationLevel(optimization)
                        .WithNullableContextOptions(nullable),
                }
            ).Run()
        );
    }

    [Fact]
    public void TwoAssembliesThatSeeEachOthersInternals()
    {
        byte[] library = new Build(
            $"[assembly: System.Runtime.CompilerServices.InternalsVisibleTo(\"User\")] {Code} partial class Down;"
        )
        {
            Name = "Library",
        }.Emit();
        Assert.Single(
            new Build($"{Code} partial class Up {{ const int Both = N + Down.N; }}")
            {
                References = [MetadataReference.CreateFromImage(library)],
            }.Run()
        );
    }

    [Theory]
    [InlineData("tr-TR")]
    [InlineData("de-DE")]
    [InlineData("fa-IR")]
    public void OutputIsTheSameInAnyLocale(string locale)
    {
        Build build = new(
            $"{EveryOption} partial class Ilink; [MeraCode(N = 64, FrozenFile = \"f\")] partial class Filed; "
                + "[MeraCode(N = 8, DesignProbability = -1.5)] partial class Wrong;"
        )
        {
            Files = [("/app/f", "0.0 1.000e+00")],
        };
        Assert.Equal(In(CultureInfo.InvariantCulture), In(new(locale)));

        string[] In(CultureInfo culture)
        {
            var before = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = culture;
            var result = build.Generate();
            CultureInfo.CurrentCulture = before;
            return
            [
                .. result.GeneratedSources.Select(file => file.HintName + file.SourceText),
                result.Diagnostics.Single().GetMessage(culture),
            ];
        }
    }

    [Fact]
    public void EveryMemberIsDocumented()
    {
        Build build = new($"{EveryOption} partial class Link;");
        build.Driver().RunGeneratorsAndUpdateCompilation(build.Compilation(), out var compilation, out _);
        var members = compilation
            .GetTypeByMetadataName("Link")!
            .GetMembers()
            .Where(member =>
                member
                    is { DeclaredAccessibility: Accessibility.Public, IsStatic: true }
                        and not IMethodSymbol { AssociatedSymbol: not null }
            )
            .ToArray();
        Assert.Equal(36, members.Length);
        Assert.All(members, member => Assert.Matches(
                member.Name.Contains("HardBits", StringComparison.Ordinal)
                        ? "(?s)13 bytes.*5 bytes.*least significant first"
                    : member.Name.Contains("Decode", StringComparison.Ordinal)
                        ? "(?s)100 values.*positive means 0.*5 bytes.*least significant first"
                    : member is IMethodSymbol ? "(?s)5 bytes.*13 bytes.*least significant first"
                    : "<summary>",
                member.GetDocumentationCommentXml()
            ));
    }

    [Theory]
    [InlineData("order.pc")]
    [InlineData(@".\\codes\\order.pc")]
    [InlineData("../app/codes/order.pc")]
    public void AFrozenFileIsFoundByTheEndOfItsPath(string name)
    {
        Build build = new(
            $"#pragma warning disable MERA015\n[MeraCode(N = 4, K = 1, FrozenFile = \"{name}\")] partial class Link;"
        )
        {
            Files = [("/app/reorder.pc", "?"), ("/app/codes/order.pc", "4\nawgn\n*\n2 3 1 0")],
        };
        Assert.Equal([0, 1, 3], build.Run().Single().Definition.Frozen);
    }

    [Fact]
    public void StepsAreStraightLine()
    {
        var root = new Build($"{EveryOption} partial class Link;")
            .Generate()
            .GeneratedSources.Single()
            .SyntaxTree.GetRoot();
        var branches = root.DescendantNodes()
            .Where(node =>
                node.Kind()
                    is SyntaxKind.ForStatement
                        or SyntaxKind.ForEachStatement
                        or SyntaxKind.WhileStatement
                        or SyntaxKind.DoStatement
                        or SyntaxKind.IfStatement
                        or SyntaxKind.SwitchStatement
            )
            .ToArray();
        Assert.NotEmpty(branches);
        Assert.All(branches, branch =>
            Assert.Equal(
                "Kernels",
                branch
                    .Ancestors()
                    .OfType<Microsoft.CodeAnalysis.CSharp.Syntax.TypeDeclarationSyntax>()
                    .First()
                    .Identifier.Text
            )
        );
    }
}
