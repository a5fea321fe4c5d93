namespace MeraGen.Tool;

/// <summary>How choices are spelled in flags and result files.</summary>
internal static class Names
{
    /// <summary>Those of <see cref="CodeRate"/>, in its order.</summary>
    public static readonly string[] Rates = ["1/4", "1/3", "1/2", "2/3", "3/4", "7/8"];

    public static string Of<T>(T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();

    public static string All<T>()
        where T : struct, Enum => string.Join(", ", Enum.GetValues<T>().Select(Of));

    /// <summary>Ignores case and hyphens, and takes 16 for crc16.</summary>
    public static T? Parse<T>(string text)
        where T : struct, Enum
    {
        string plain = text.Replace("-", "", StringComparison.Ordinal).ToLowerInvariant();
        return
            Spellings<T>.All.TryGetValue(plain, out T value) || Spellings<T>.All.TryGetValue("crc" + plain, out value)
            ? value
            : null;
    }

    private static class Spellings<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<string, T> All = Enum.GetValues<T>().ToDictionary(Of);
    }
}
