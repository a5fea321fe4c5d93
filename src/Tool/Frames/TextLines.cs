using System.Text;

namespace MeraGen.Tool.Frames;

/// <summary>The lines of a text with any line ends, in the encoding that its byte-order mark gives, or else UTF-8.</summary>
internal sealed class TextLines(FrameInput input, RowShape shape)
{
    /// <summary>The longest frame takes a fifth of this with NumPy's 18 digits.</summary>
    private const int LongestLine = 1 << 22;

    private readonly Decoder decoder = (
        input.StartsWith([0xFF, 0xFE, 0, 0]) ? Encoding.UTF32
        : input.StartsWith([0xFF, 0xFE]) ? Encoding.Unicode
        : input.StartsWith([0xFE, 0xFF]) ? Encoding.BigEndianUnicode
        : Encoding.UTF8
    ).GetDecoder();
    private readonly byte[] bytes = new byte[1 << 16];
    private char[] text = new char[1 << 17];
    private int start;
    private int end;
    private bool hasEnded;

    /// <summary>Whether the input has been read to its end.</summary>
    public bool HasEnded => hasEnded;

    /// <summary>The line holds until the next call. Without <paramref name="waits"/>, only what has arrived is given.</summary>
    public bool TryRead(bool waits, out ReadOnlySpan<char> line)
    {
        int length;
        while ((length = text.AsSpan(start..end).IndexOfAny('\r', '\n')) < 0)
        {
            if (hasEnded || !waits)
            {
                // After a stop, a line without its end may have been cut anywhere.
                line = hasEnded && !input.IsStopped ? text.AsSpan(start..end) : [];
                start += line.Length;
                return !line.IsEmpty;
            }

            Fill();
        }

        line = text.AsSpan(start, length);
        start += length + 1;
        return true;
    }

    private void Fill()
    {
        text.AsSpan(start..end).CopyTo(text);
        (start, end) = (0, end - start);
        if (end > LongestLine)
        {
            throw shape.Wrong(
                $"a line is longer than the limit of {LongestLine} characters, but {shape.Wanted}; put each frame in a row"
            );
        }

        if (text.Length - end < bytes.Length + 2)
        {
            Array.Resize(ref text, 2 * text.Length);
        }

        int count = input.Read(bytes);
        hasEnded = count == 0;
        end += decoder.GetChars(bytes.AsSpan(0, count), text.AsSpan(end), flush: hasEnded);
    }
}
