using static System.FormattableString;

namespace MeraGen;

/// <summary>
/// Reads a list of frozen positions, or a reliability order in AFF3CT's <c>.pc</c> format, for the attribute and the
/// tool alike.
/// </summary>
internal static class FrozenFile
{
    /// <summary>Five times the longest code's positions in NumPy's default format.</summary>
    public const int MaxLength = 4 << 20;

    public const string HowToWriteAnOrder =
        "An order has all positions, most reliable first, under three lines: their number, a channel name, "
        + "and *. One from 5G or AFF3CT needs the polar family.";

    public static Fault? CheckSize(string name, long length) =>
        length <= MaxLength
            ? null
            : Fail(
                Invariant($"{name}: the file is larger than {MaxLength >> 20} MiB, ")
                    + "which is more than any code's positions take."
            );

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

            int[] order = ReadOrder(length, file.Numbers, options);
            if (options.K is null)
            {
                return Fail(
                    $"{name}: this is a reliability order, "
                        + "which does not say how many positions carry the message; set K."
                );
            }

            options.FrozenOrder = order;
            options.Frozen = [.. order.Skip(CodeRules.PayloadBits(options))];
            return CodeRules.CheckMessageLength(options);
        }
        catch (FileFaultException fault)
        {
            return Fail(Invariant($"{name}, line {fault.Line}: {fault.Message}"));
        }
    }

    private static Fault Fail(string message) => new(FaultKind.FrozenFile, "FrozenFile", message);

    private static int[] ReadOrder(Number header, List<Number> numbers, CodeOptions options)
    {
        int length = header.Value;
        int n = options.N;
        bool canBeShortened = length > n && length <= CodeRules.MaxLength && length == Circuit.SizeFor(length);
        if (length != n && !(canBeShortened && options.Family == CodeFamily.Polar))
        {
            string advice = canBeShortened
                ? " Only a polar order, such as 5G's, serves a shorter code; if this is one, "
                    + "set Family = CodeFamily.Polar."
                : "";
            throw new FileFaultException(
                header.Line,
                Invariant($"this is a reliability order for N = {length}, but the code has N = {n}.{advice}")
            );
        }

        int[] order = ReadPositions(numbers, length);
        if (order.Length < length)
        {
            int lastLine = numbers.Count == 0 ? header.Line : numbers[numbers.Count - 1].Line;
            throw new FileFaultException(
                lastLine,
                Invariant($"the order ends after {order.Length} of its {length} positions; the file may be cut short.")
            );
        }

        // The first wires of a polar circuit are the shorter circuit.
        int punctured = length == n ? 0 : Puncturing.Choose(CodeFamily.Polar, n, CancellationToken.None);
        return [.. order.Select(wire => wire - punctured).Where(position => position >= 0 && position < n)];
    }

    private static int[] ReadList(List<Number> numbers, int n)
    {
        if (numbers.Count == 0)
        {
            throw new FileFaultException(
                1,
                "the file holds no positions. For a code with nothing frozen, set K to N instead."
            );
        }

        WrongContentChecks.RefuseMask(numbers, n);
        WrongContentChecks.RefuseCount(numbers);
        bool isWholeOrder =
            numbers.Count >= n && numbers.Select(number => number.Value).Distinct().Count() == numbers.Count;
        if (isWholeOrder)
        {
            string direction =
                numbers[0].Value < numbers[numbers.Count - 1].Value
                    ? " This one seems to start with the least reliable, so reverse it."
                    : "";
            throw new FileFaultException(
                numbers[0].Line,
                Invariant($"the file lists all {numbers.Count} positions of a code, like a reliability order. ")
                    + Invariant($"{HowToWriteAnOrder}{direction}")
            );
        }

        return ReadPositions(numbers, n);
    }

    private static int[] ReadPositions(List<Number> numbers, int n)
    {
        // Position 0 is the least reliable of any code, so a list that starts at 1 instead is almost surely off by one.
        int offByOne = numbers.Exists(number => number.Value == 0)
            ? -1
            : numbers.FindIndex(number => number.Value == 1 || number.Value == n);
        if (offByOne >= 0)
        {
            throw new FileFaultException(
                numbers[offByOne].Line,
                Invariant($"there is a position {numbers[offByOne].Value} but no position 0, ")
                    + "so they seem to count from 1; subtract 1 from each."
            );
        }

        int[] lineOf = new int[n];
        foreach (Number number in numbers)
        {
            if (number.Value < 0 || number.Value >= n)
            {
                throw new FileFaultException(
                    number.Line,
                    Invariant($"position {number.Value} is out of range; with N = {n} they run from 0 to {n - 1}.")
                );
            }

            if (lineOf[number.Value] != 0)
            {
                throw new FileFaultException(
                    number.Line,
                    Invariant(
                        $"position {number.Value} is a duplicate of one on line {lineOf[number.Value]}; list each once."
                    )
                );
            }

            lineOf[number.Value] = number.Line;
        }

        return [.. numbers.Select(number => number.Value)];
    }
}
