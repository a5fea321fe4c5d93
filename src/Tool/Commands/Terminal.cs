namespace MeraGen.Tool.Commands;

/// <summary>What a command can reach of its process, so that tests can run it in theirs.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, Func<Stream> OpenInput, Func<Stream> OpenOutput, Func<string, string?> Variable, bool IsInteractive)
{
    public static Terminal OfProcess() =>
        new(Console.Out, Console.Error, Console.OpenStandardInput, Console.OpenStandardOutput, Environment.GetEnvironmentVariable, !Console.IsOutputRedirected);
}
