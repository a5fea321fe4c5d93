namespace MeraGen.Tool;

/// <summary>A wrong flag or file. Its message is the one line that the user sees.</summary>
internal sealed class UserError(string message) : Exception(message)
{
    public static void ThrowIf(bool wrong, string message)
    {
        if (wrong)
        {
            throw new UserError(message);
        }
    }
}
