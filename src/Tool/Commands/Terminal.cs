using Microsoft.Win32.SafeHandles;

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
            Console.OpenStandardInput,
            OpenStandardOutput,
            Environment.GetEnvironmentVariable,
            !Console.IsOutputRedirected
        )
        {
            Width = !Console.IsOutputRedirected && Console.WindowWidth is > 0 and var width ? width : int.MaxValue,
        };

    public void Warn(string message) => Error.WriteLine("meragen: warning: " + message);

    /// <summary>
    /// The console's stream ignores a pipe whose reader has gone. A file stream fails then, but keeps its own position
    /// in a file that can seek.
    /// </summary>
    private static Stream OpenStandardOutput()
    {
        if (OperatingSystem.IsWindows())
        {
            return Console.OpenStandardOutput();
        }

        FileStream stream = new(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        if (!stream.CanSeek)
        {
            return stream;
        }

        stream.Dispose();
        return Console.OpenStandardOutput();
    }
}
