namespace MeraGen.Tool.Tests.Export;

/// <summary>Runs the self-test of the export named link, after a change to its source.</summary>
internal sealed class SelfTested(string folder)
{
    public const int None = 0;
    public const int Receiving = 2;
    public const int Both = 3;

    private const string Main = """
        #include "link.h"
        static uint8_t workspace[LINK_WORKSPACE_BYTES];
        int main(void) { return !link_self_test(NULL) + 2 * !link_self_test(workspace); }
        """;

    private readonly string source = File.ReadAllText(Path.Combine(folder, "link.c"));

    public int FailuresAfter(string text, string replacement)
    {
        Assert.Contains(text, source);
        File.WriteAllText(Path.Combine(folder, "link.c"), source.Replace(text, replacement));
        File.WriteAllText(Path.Combine(folder, "main.c"), Main);
        Programs.Run(folder, "cc link.c main.c -o program");
        return Programs.Try(folder, "env ./program").Code;
    }
}
