using System.CommandLine;
using System.CommandLine.Help;
using MeraGen.Tool.Codecs;

namespace MeraGen.Tool.Commands;

/// <summary>Parses the command line, and turns every failure into one line and an exit code.</summary>
internal static class Cli
{
    public const int Failed = 1;
    public const int WrongUsage = 2;
    public const int Interrupted = 130;

    /// <summary>A command that has not ended so long after a stop is ended by force.</summary>
    public static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(10);

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        // A RootCommand would take its name from the assembly, which cannot be that of the library.
        Command root = new("meragen", "Design, simulate and use branching MERA and polar codes.")
        {
            new DesignCommand(terminal),
            new SimulateCommand(terminal),
            new MergeCommand(terminal),
            new PlotCommand(terminal),
            new InspectCommand(terminal),
            new EncodeCommand(terminal),
            new DecodeCommand(terminal),
            new Command("datagrams", "Send and receive packets of up to 1024 bytes, each as a burst of its own.")
            {
                new EncodeDatagramsCommand(terminal),
                new DecodeDatagramsCommand(terminal),
            },
            new Command("frames", "Encode and decode bare frames: the rows of a .npy array, or of text.")
            {
                new EncodeFramesCommand(terminal),
                new DecodeFramesCommand(terminal),
            },
            new ExportCommand(terminal),
            new PaperCommand(terminal),
            new HelpOption(),
            new VersionOption(),
        };
        ParseResult parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args,
            new() { ResponseFileTokenReplacer = null }
        );
        if (WrongUsageOf(parsed, args) is { } cause)
        {
            return Fail(terminal, cause + " See --help.", WrongUsage);
        }

        try
        {
            InvocationConfiguration configuration = new()
            {
                EnableDefaultExceptionHandler = false,
                Output = terminal.Out,
                Error = terminal.Error,
                ProcessTerminationTimeout = LongestStop,
            };
            return await parsed.InvokeAsync(configuration, cancellation);
        }
        catch (OperationCanceledException)
        {
            return Fail(terminal, "Interrupted.", Interrupted);
        }
        catch (Exception error) when (IsExpected(error))
        {
            int code = error switch
            {
                UserError { IsUsage: true } => WrongUsage,
                UserError { IsStop: true } => Interrupted,
                _ => Failed,
            };
            return Fail(terminal, error.Message, code);
        }
    }

    private static bool IsExpected(Exception error) =>
        error is UserError or IOException or InvalidDataException or UnauthorizedAccessException or ArgumentException;

    private static string? WrongUsageOf(ParseResult parsed, string[] args)
    {
        if (
            parsed.CommandResult.Command is ToolCommand command
            && parsed.Action is not HelpAction
            && FlagSpelling.Check(command, args) is { } misspelled
        )
        {
            return misspelled;
        }

        if (parsed.Errors.Count == 0)
        {
            return null;
        }

        return parsed.UnmatchedTokens.Count > 0
            ? $"'{parsed.UnmatchedTokens[0]}' is not a command or flag here."
            : parsed.Errors[0].Message;
    }

    private static int Fail(Terminal terminal, string message, int code)
    {
        terminal.Note(string.Concat(message.Select(c => char.IsControl(c) ? ' ' : c)));
        return code;
    }
}

/// <summary>A command whose work runs off the thread that listens for Ctrl-C.</summary>
internal abstract class ToolCommand : Command
{
    protected ToolCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), CancellationToken.None));
    }

    protected Terminal Terminal { get; }

    protected CodecCache Cache => CodecCache.OfUser(Terminal.Variable);

    protected abstract void Run(ParseResult parsed, CancellationToken cancellation);

    protected void AddAll(params IEnumerable<Option> options)
    {
        foreach (Option option in options)
        {
            Options.Add(option);
        }
    }
}
