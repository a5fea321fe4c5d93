namespace MeraGen.Tool;

/// <summary>A wrong flag or file. Its message is the one line that the user sees.</summary>
internal sealed class UserError(string message, bool isUsage = false) : Exception(message)
{
    /// <summary>Whether a flag is missing, or cannot be parsed.</summary>
    public bool IsUsage => isUsage;

    /// <summary>Whether it follows from Ctrl-C.</summary>
    public bool IsStop { get; init; }

    public static void ThrowIf(bool wrong, string message)
    {
        if (wrong)
        {
            throw new UserError(message);
        }
    }
}
