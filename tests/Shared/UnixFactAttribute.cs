namespace MeraGen.Tests;

/// <summary>A test that is reported as skipped on Windows.</summary>
internal sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "It needs Unix files." : null;
}
