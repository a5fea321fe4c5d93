using MeraGen.Tool.Files;

namespace MeraGen.Tool.Commands;

/// <summary>What a command can reach of its process, so that tests can run it in theirs.</summary>
internal sealed record Terminal(
    TextWriter Out,
    TextWriter Error,
    Func<Stream> OpenInput,
    Func<Stream> OpenOutput,
    Func<string, string?> Variable,
    bool IsInteractive
)
{
    /// <summary>The characters in a line. A file or pipe has no limit.</summary>
    public int Width { get; init; } = int.MaxValue;

    public static Terminal OfProcess() =>
        new(
            Console.Out,
            Console.Error,
            DescriptorStream.OpenStandardInput,
            DescriptorStream.OpenStandardOutput,
            Environment.GetEnvironmentVariable,
            !Console.IsOutputRedirected
        )
        {
            Width = !Console.IsOutputRedirected && Console.WindowWidth is > 0 and var width ? width : int.MaxValue,
        };

    public void Note(string message) => Error.WriteLine("meragen: " + message);

    public void Warn(string message) => Note("warning: " + message);
}
