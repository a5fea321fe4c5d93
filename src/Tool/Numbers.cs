using System.Globalization;

namespace MeraGen.Tool;

/// <summary>How numbers are spelled in flags, variables and result files.</summary>
internal static class Numbers
{
    /// <summary>Counts up to this are exact as doubles, so that 1e6 can stand for a million.</summary>
    public const long MostFrames = 1_000_000_000_000_000;

    public static double? Real(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : null;

    public static int? Digits(string? text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;
}
