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

    /// <summary>Whether standard error is a terminal, whatever standard output is.</summary>
    public bool ErrorIsInteractive { get; init; }

    public static Terminal OfProcess()
    {
        // On Unix, Console sooner or later sends keypad codes to any terminal on standard output or input. A serial
        // port is one, and would transmit them. Without TERM there are no codes to send, and the tool needs none.
        Environment.SetEnvironmentVariable("TERM", null);

        bool isInteractive = !Console.IsOutputRedirected;
        int width = isInteractive ? Console.WindowWidth : 0;
        return new(
            Console.Out,
            Console.Error,
            DescriptorStream.OpenStandardInput,
            DescriptorStream.OpenStandardOutput,
            Environment.GetEnvironmentVariable,
            isInteractive
        )
        {
            Width = width > 0 ? width : int.MaxValue,
            ErrorIsInteractive = !Console.IsErrorRedirected,
        };
    }

    public void Note(string message)
    {
        try
        {
            Error.WriteLine("meragen: " + message);
        }
        catch (IOException)
        {
            // The terminal has hung up. Nobody is left to tell, and the output must still be finished.
        }
    }

    public void Warn(string message) => Note("warning: " + message);
}
