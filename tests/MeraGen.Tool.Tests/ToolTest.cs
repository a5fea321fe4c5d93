using MeraGen.Tool.Commands;

namespace MeraGen.Tool.Tests;

public sealed record Outcome(int Code, string Out, string Error, byte[] Piped);

/// <summary>Runs commands in this process, with a folder of their own that ~ stands for.</summary>
public abstract class ToolTest : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("meragen");

    protected Dictionary<string, string> Variables { get; } = [];

    /// <summary>Null for a pipe.</summary>
    protected int? TerminalWidth { get; set; }

    public void Dispose()
    {
        folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string At(string name) => Path.Combine(folder.FullName, name);

    protected Outcome Run(string line, byte[]? input = null, CancellationToken cancellation = default) =>
        RunOn(line, new MemoryStream(input ?? []), new(), cancellation);

    protected Outcome RunOn(string line, Stream input, MemoryStream piped, CancellationToken cancellation = default)
    {
        using StringWriter output = new();
        using StringWriter error = new();
        Terminal terminal = new(
            output,
            error,
            () => input,
            () => piped,
            Variables.GetValueOrDefault,
            IsInteractive: TerminalWidth is not null
        )
        {
            Width = TerminalWidth ?? int.MaxValue,
            ErrorIsInteractive = TerminalWidth is not null,
        };
        string[] args = [.. line.Split(' ').Select(word => word.StartsWith('~') ? At(word[1..]) : word)];
        return new(
            Task.Run(() => Cli.RunAsync(args, terminal, cancellation), CancellationToken.None).Result,
            output.ToString(),
            error.ToString(),
            piped.ToArray()
        );
    }

    protected Outcome Succeed(string line, byte[]? input = null)
    {
        var outcome = Run(line, input);
        Assert.True(outcome.Code == 0, outcome.Error);
        return outcome;
    }

    protected void Refuse(string line, string pattern, byte[]? input = null)
    {
        var outcome = Run(line, input);
        Assert.NotEqual(0, outcome.Code);
        Assert.Matches($"^meragen: .*{pattern}.*\r?\n$", outcome.Error);
    }
}
