namespace MeraGen.Generator.Tests;

public class SnapshotTests
{
    [Theory]
    [InlineData("Mera", "N = 16")]
    [InlineData("PolarSystematic", "N = 12, Family = CodeFamily.Polar, Systematic = true")]
    [InlineData("PeriodicList", "N = 4, Boundary = BoundaryMode.Periodic, ListSize = 2")]
    public Task SmallCodes(string name, string arguments)
    {
        Build build = new($"namespace Radio; [MeraCode({arguments})] partial class Link;");
        return Verify(build.Driver().RunGenerators(build.Compilation())).UseFileName(name);
    }

    [Theory]
    [InlineData("N = 1024")]
    [InlineData("N = 300, Family = CodeFamily.Polar, ListSize = 4")]
    [InlineData("N = 256, Boundary = BoundaryMode.Periodic, ListSize = 8, Metric = DecodingMetric.Exact")]
    public void NoTwoKernelsHaveTheSameComment(string arguments)
    {
        var lines = new Build($"[MeraCode({arguments})] partial class Link;")
            .Generate()
            .GeneratedSources[0]
            .SourceText.Lines;
        string[] comments =
        [
            .. lines
                .Select(line => line.ToString())
                .Where(line => line.Contains(" operation", StringComparison.Ordinal)),
        ];
        Assert.InRange(comments.Length, 10, 1000);
        Assert.Distinct(comments);
    }
}
