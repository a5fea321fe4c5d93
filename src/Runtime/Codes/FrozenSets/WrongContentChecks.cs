using System.Text.RegularExpressions;
using static System.FormattableString;

namespace MeraGen;

/// <summary>Refuses files that hold something other than positions, and says what they hold.</summary>
internal static class WrongContentChecks
{
    public const string NumPyBinary =
        "this is a NumPy binary file; save the positions as text, with numpy.savetxt(name, positions, fmt='%d').";

    private const string MatlabBinary = "this is a MATLAB binary file; save the positions as text, counted from 0.";
    private const string Zipped =
        "this is a zipped file, such as a workbook or NumPy's .npz; save the positions as text.";
    private const string MaskAdvice =
        "where either could mean frozen; list the frozen positions instead, counted from 0.";

    public static void RefuseBinary(string text)
    {
        string? cause = text switch
        {
            _ when Regex.IsMatch(text, "^.?NUMPY") => NumPyBinary,
            _ when text.StartsWith("MATLAB 5.0 MAT", StringComparison.Ordinal) => MatlabBinary,
            _ when text.StartsWith("PK\u0003\u0004", StringComparison.Ordinal) => Zipped,
            _ => null,
        };
        if (cause is not null)
        {
            throw new FileFaultException(1, cause);
        }
    }

    public static void RefuseSpelledMask(List<(string Text, int Line)> tokens)
    {
        List<(string Text, int Line)> words = tokens.FindAll(token =>
            char.IsLetter(token.Text[0]) && IsMaskWord(token.Text)
        );
        if (words.Count > 3 && 2 * words.Count > tokens.Count)
        {
            throw new FileFaultException(
                words[0].Line,
                $"this is a mask of words such as '{words[words.Count - 1].Text}', {MaskAdvice}"
            );
        }

        if (tokens.Find(token => IsRunOfBits(token.Text)) is (not null, var line))
        {
            throw new FileFaultException(line, "this is a mask of 0s and 1s, " + MaskAdvice);
        }
    }

    public static void RefuseMask(List<Number> numbers, int n)
    {
        if ((numbers.Count > 2 || numbers.Count == n) && numbers.TrueForAll(number => number.Value is 0 or 1))
        {
            throw new FileFaultException(numbers[0].Line, "this is a mask of 0s and 1s, " + MaskAdvice);
        }
    }

    /// <summary>
    /// Two distinct whole numbers on every line are a list that was wrapped. The first line may be a short header.
    /// </summary>
    public static void RefuseTwoColumns(List<(string Text, int Line)> tokens)
    {
        int[] widths = [.. tokens.GroupBy(token => token.Line).Select(line => line.Count())];
        bool couldBeList =
            tokens.TrueForAll(token => NumberFile.Whole(token.Text) is not null)
            && tokens.Select(token => NumberFile.Whole(token.Text)).Distinct().Count() == tokens.Count;
        if (widths.Length > 3 && widths.Skip(1).All(width => width == 2) && !couldBeList)
        {
            throw new FileFaultException(
                tokens[0].Line,
                "this has two columns, like a ranking with an index or a score beside each position. "
                    + "Keep only the frozen positions, or make it a reliability order. "
                    + FrozenFile.HowToWriteAnOrder
            );
        }
    }

    /// <summary>A number at either end of a list may count its positions, or be N or K.</summary>
    public static void RefuseCount(List<Number> numbers)
    {
        if (numbers.Count < 3 || Ascends(Enumerable.Reverse(numbers)) || Ascends(numbers))
        {
            return;
        }

        int last = numbers.Count - 1;
        foreach ((int end, int neighbour) in new[] { (0, 1), (last, last - 1) })
        {
            Number number = numbers[end];
            bool countsTheRest = number.Value == last;
            bool standsAlone = number.Line != numbers[neighbour].Line;
            bool breaksTheOrder = last > 2 && Ascends(numbers.Where((_, index) => index != end));
            bool isSuspect =
                end == 0
                    ? (countsTheRest && standsAlone) || (breaksTheOrder && (countsTheRest || standsAlone))
                    : breaksTheOrder && countsTheRest && standsAlone;
            if (isSuspect)
            {
                throw new FileFaultException(
                    number.Line,
                    Invariant($"{number.Value} could be a count or a position. ")
                        + "Remove it if it is a count, and otherwise sort the list."
                );
            }
        }
    }

    private static bool IsRunOfBits(string text) =>
        text.Length >= 8 && text.Contains('1') && text.All(c => c is '0' or '1');

    private static bool IsMaskWord(string text) =>
        Regex.IsMatch(text.ToUpperInvariant(), @"^(NP\.)?(TRUE|FALSE|YES|NO|FROZEN|INFO|DATA|[TFI])_?$");

    private static bool Ascends(IEnumerable<Number> numbers) =>
        numbers.Zip(numbers.Skip(1), (a, b) => a.Value < b.Value).All(rises => rises);
}
