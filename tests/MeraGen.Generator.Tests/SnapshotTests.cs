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
}
