using System.Globalization;

namespace MeraGen.Tool.Frames;

/// <summary>Splits a line of text into cells, and reads a cell as a number.</summary>
internal static class TextCells
{
    /// <summary>It stands for any run of white space.</summary>
    public const char Spaces = ' ';

    /// <summary>Empty cells at the end do not count. A delimiter between quotes belongs to its cell.</summary>
    public static void Split(ReadOnlySpan<char> line, char delimiter, List<Range> cells)
    {
        cells.Clear();
        bool isQuoted = false;
        int filled = 0;
        for (int start = 0, i = 0; i <= line.Length; i++)
        {
            char next = i < line.Length ? line[i] : delimiter;
            isQuoted = i < line.Length && isQuoted != (next == '"');
            if (isQuoted || !(delimiter == Spaces ? char.IsWhiteSpace(next) : next == delimiter))
            {
                continue;
            }

            if (delimiter != Spaces || i > start)
            {
                cells.Add(start..i);
                filled = Bare(line[start..i]).IsEmpty ? filled : cells.Count;
            }

            start = i + 1;
        }

        cells.RemoveRange(filled, cells.Count - filled);
    }

    public static ReadOnlySpan<char> Bare(ReadOnlySpan<char> cell) => cell.Trim().Trim('"').Trim();

    /// <summary>A comma that is left in a cell is a decimal one.</summary>
    public static float? Parse(ReadOnlySpan<char> cell, bool isBit)
    {
        if (float.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out float value))
        {
            return value;
        }

        string text = Bare(cell).ToString().Replace('\u2212', '-').Replace(',', '.').ToUpperInvariant();
        return text switch
        {
            "INF" or "+INF" => float.PositiveInfinity,
            "-INF" => float.NegativeInfinity,
            "FALSE" when isBit => 0,
            "TRUE" when isBit => 1,
            _ => float.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) ? value : null,
        };
    }
}
