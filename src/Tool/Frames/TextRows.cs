using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace MeraGen.Tool.Frames;

/// <summary>Rows of numbers as NumPy, MATLAB, Octave and spreadsheets write them.</summary>
internal sealed partial class TextRows(FrameInput input, RowShape shape, Action<string> warn) : RowReader
{
    /// <summary>More lines than this before the first number mean that the file is something else.</summary>
    private const int MostHeadings = 20;

    private static readonly char[] Delimiters = [';', '|', '\t', ',', TextCells.Spaces];

    private static readonly SearchValues<char> Blanks = SearchValues.Create(" \t,;|\"\u00A0");

    private readonly TextLines lines = new(input, shape);
    private readonly List<Range> cells = [];

    /// <summary>The first row decides it.</summary>
    private char? delimiter;
    private long row;
    private int headings;

    public override int Read(Span<byte> values)
    {
        Span<float> free = MemoryMarshal.Cast<byte, float>(values);
        int rows = 0;
        while (
            free.Length >= shape.Width && TryReadLine(waits: rows == 0 || !input.IsPipe, out ReadOnlySpan<char> line)
        )
        {
            if (delimiter is null && !Starts(line))
            {
                continue;
            }

            TextCells.Split(line, delimiter!.Value, cells);
            Parse(line, free[..shape.Width]);
            free = free[shape.Width..];
            rows++;
        }

        return row > 0 || input.IsStopped ? rows : throw shape.Wrong("it holds no row of numbers");
    }

    /// <summary>NumPy's and MATLAB's. A spreadsheet's errors look like the first, but are values that went wrong.</summary>
    [GeneratedRegex(@"#(?!NUM!|N/A|DIV/0!|VALUE!|REF!|NAME\?|NULL!).*|^\s*%.*")]
    private static partial Regex Comment();

    /// <summary>Skips comments, and lines that hold nothing.</summary>
    private bool TryReadLine(bool waits, out ReadOnlySpan<char> line)
    {
        while (lines.TryRead(waits, out line))
        {
            line = line.Trim("\uFEFF\u001A\0");
            foreach (ValueMatch comment in Comment().EnumerateMatches(line.ContainsAny('#', '%') ? line : []))
            {
                line = line[..comment.Index];
            }

            if (line.ContainsAnyExcept(Blanks))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Chooses the delimiter if the line has a number, and otherwise takes the line for a heading.</summary>
    private bool Starts(ReadOnlySpan<char> line)
    {
        (char Delimiter, int Numbers, bool Fits) best = default;

        // Where a row has one bit, "1,0" is two of them and no decimal comma.
        foreach (char candidate in shape.Width == 1 && line.Contains(',') ? [','] : Delimiters)
        {
            TextCells.Split(line, candidate, cells);
            int numbers = 0;
            foreach (Range cell in cells)
            {
                numbers += TextCells.Parse(line[cell], shape.AreBits) is null ? 0 : 1;
            }

            // A heading may have a number among its words, but then it does not have a cell for each value.
            bool fits = numbers == shape.Width && cells.Count == shape.Width;
            bool isRow = cells.Count == shape.Width || 2 * numbers > cells.Count;
            bool isBetter = isRow && !best.Fits && (fits || numbers > best.Numbers);
            best = isBetter ? (candidate, numbers, fits) : best;
        }

        if (best.Numbers > 0)
        {
            delimiter = best.Delimiter == '\t' && best.Fits ? TextCells.Spaces : best.Delimiter;
            return true;
        }

        if (++headings > MostHeadings || line.ContainsAnyInRange('\0', '\b'))
        {
            throw shape.Wrong("this is neither a .npy array nor text with a number in each cell");
        }

        warn($"{shape.Place}: '{Shortened(line)}' is no row of numbers, and is skipped as a heading.");
        return false;
    }

    private static string Shortened(ReadOnlySpan<char> text) =>
        string.Concat(
            text[..Math.Min(text.Length, 30)].ToString().Select(letter => char.IsControl(letter) ? ' ' : letter)
        );

    private void Parse(ReadOnlySpan<char> line, Span<float> values)
    {
        row++;
        if (cells.Count != shape.Width)
        {
            throw shape.WrongLength(row, cells.Count, row > 1 ? "" : HintOnTransposing());
        }

        bool countsColumns = row == 1 && !shape.AreBits && values.Length > 4;
        for (int column = 0; column < values.Length; column++)
        {
            ReadOnlySpan<char> cell = line[cells[column]];
            values[column] = TextCells.Parse(cell, shape.AreBits)
                ?? throw shape.WrongAt(row, column + 1, $"'{Shortened(TextCells.Bare(cell))}' is not a number");
            countsColumns &= values[column] == column;
        }

        if (countsColumns)
        {
            warn($"{shape.Place}: row 1 counts from 0, as a heading of pandas does, but is taken as a frame.");
        }
    }

    /// <summary>It counts the rows, but does not wait for a pipe to end.</summary>
    private string HintOnTransposing()
    {
        int rows = 1;
        while (rows <= shape.Width && TryReadLine(waits: !input.IsPipe, out _))
        {
            rows++;
        }

        return rows == shape.Width ? Transposed
            : rows < shape.Width && !lines.HasEnded ? ". If the frames are in columns, put each in a row"
            : "";
    }
}
