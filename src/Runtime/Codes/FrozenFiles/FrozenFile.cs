using static System.FormattableString;

namespace MeraGen;

/// <summary>Reads a list of frozen positions, or a reliability order in AFF3CT's <c>.pc</c> format, for the attribute and the tool alike.</summary>
internal static class FrozenFile
{
    /// <summary>Five times the longest code's positions in NumPy's default format.</summary>
    public const int MaxLength = 4 << 20;

    public static Fault? CheckSize(string name, long length) =>
        length <= MaxLength ? null : Fail(Invariant($"{name}: the file is larger than {MaxLength >> 20} MiB, which is more than any code's positions take."));

    /// <summary>Sets the options' frozen positions from the file, or returns what is wrong with it.</summary>
    public static Fault? Apply(CodeOptions options, string name, string text)
    {
        try
        {
            NumberFile file = new(text);
            if (file.OrderLength is not { } length)
            {
                options.Frozen = ReadList(file.Numbers, options.N);
                return null;
            }

            int[] order = ReadOrder(length, file.Numbers, options.N);
            if (options.K is null)
            {
                return Fail($"{name}: this is a reliability order, which does not say how many positions carry the message; set K.");
            }

            options.Frozen = [.. order.Skip(CodeRules.PayloadBits(options))];
            return CodeRules.CheckMessageLength(options);
        }
        catch (FileFaultException fault)
        {
            return Fail(Invariant($"{name}, line {fault.Line}: {fault.Message}"));
        }
    }

    private static Fault Fail(string message) => new(FaultKind.FrozenFile, "FrozenFile", message);

    private static int[] ReadOrder(Number length, List<Number> numbers, int n)
    {
        if (length.Value != n)
        {
            throw new FileFaultException(length.Line, Invariant($"this is a reliability order for N = {length.Value}, but the code has N = {n}."));
        }

        int[] order = ReadPositions(numbers, n);
        return order.Length == n
            ? order
            : throw new FileFaultException(numbers.Count == 0 ? length.Line : numbers[numbers.Count - 1].Line, Invariant($"the order ends after {order.Length} of its {n} positions; the file may be cut short."));
    }

    private static int[] ReadList(List<Number> numbers, int n)
    {
        if (numbers.Count == 0)
        {
            throw new FileFaultException(1, "the file holds no positions. For a code with nothing frozen, set K to N instead.");
        }

        if ((numbers.Count > 2 || numbers.Count == n) && numbers.TrueForAll(number => number.Value is 0 or 1))
        {
            throw new FileFaultException(numbers[0].Line, "this is a mask of 0s and 1s, where either could mean frozen; list the frozen positions instead.");
        }

        int[] positions = ReadPositions(numbers, n);
        return positions.Length < n
            ? positions
            : throw new FileFaultException(numbers[0].Line, Invariant($"the file lists all {n} positions. If it is a reliability order, put the most reliable first, under three lines: {n}, a channel name, and *."));
    }

    private static int[] ReadPositions(List<Number> numbers, int n)
    {
        // Position 0 is the least reliable of any code, so a list that starts at 1 instead is almost surely off by one.
        int offByOne = numbers.Exists(number => number.Value == 0) ? -1 : numbers.FindIndex(number => number.Value == 1 || number.Value == n);
        if (offByOne >= 0)
        {
            throw new FileFaultException(numbers[offByOne].Line, Invariant($"there is a position {numbers[offByOne].Value} but no position 0, so they seem to count from 1; subtract 1 from each."));
        }

        int[] lineOf = new int[n];
        foreach (Number number in numbers)
        {
            if (number.Value < 0 || number.Value >= n)
            {
                throw new FileFaultException(number.Line, Invariant($"position {number.Value} is out of range; with N = {n} they run from 0 to {n - 1}."));
            }

            if (lineOf[number.Value] != 0)
            {
                throw new FileFaultException(number.Line, Invariant($"position {number.Value} is a duplicate of one on line {lineOf[number.Value]}; list each once, with no index column."));
            }

            lineOf[number.Value] = number.Line;
        }

        return [.. numbers.Select(number => number.Value)];
    }
}
