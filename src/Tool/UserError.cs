namespace MeraGen.Tool;

/// <summary>A wrong flag or file. Its message is the one line that the user sees.</summary>
internal sealed class UserError(string message, bool isUsage = false) : Exception(message)
{
    /// <summary>Whether a flag is missing, or cannot be parsed.</summary>
    public bool IsUsage => isUsage;

    /// <summary>Whether it follows from Ctrl-C.</summary>
    public bool IsStop { get; init; }

    /// <summary>Joins the faults that are not null into one line.</summary>
    public static void ThrowIfAny(CancellationToken stop, params string?[] faults)
    {
        if (faults.Any(fault => fault is not null))
        {
            throw new UserError(string.Join(' ', faults.OfType<string>())) { IsStop = stop.IsCancellationRequested };
        }
    }

    public static void ThrowIf(bool wrong, string message)
    {
        if (wrong)
        {
            throw new UserError(message);
        }
    }
}
