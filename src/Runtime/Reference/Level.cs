namespace MeraGen.Reference;

/// <summary>
/// The state of all sub-circuits of one size, which are always at the same phase. Sub-circuit r of <c>count</c> has the
/// children r (even wires) and r + count (odd wires) in the next level. A level never changes, so the paths of a list
/// share what they can.
/// </summary>
internal sealed class Level
{
    private readonly CodeDefinition code;
    private readonly int size;
    private readonly int count;
    private readonly int phase;
    private readonly Level? children;

    // Of the decided inputs, only the first and the latest two are ever needed again.
    private readonly bool[] first;
    private readonly bool[] secondLatest;
    private readonly bool[] latest;

    private double[]? tables;

    private Level(
        CodeDefinition code,
        int size,
        int phase,
        Level? children,
        bool[] first,
        bool[] secondLatest,
        bool[] latest
    )
    {
        this.code = code;
        this.size = size;
        this.phase = phase;
        this.children = children;
        this.first = first;
        this.secondLatest = secondLatest;
        this.latest = latest;
        count = code.Size / size;
    }

    private bool IsMera => code.Family == CodeFamily.Mera;

    /// <summary>The inputs, from the phase on, that a table spans.</summary>
    private int Width => Math.Min(IsMera ? 3 : 1, size - phase);

    /// <summary>
    /// For each sub-circuit and each value of its next <see cref="Width"/> inputs, −ln of the likelihood given the
    /// earlier ones.
    /// </summary>
    private double[] Tables => tables ??= ComputeTables(children!);

    public static Level Start(CodeDefinition code, double[] llrs)
    {
        double[] outputs =
        [
            .. new double[code.Punctured],
            .. llrs,
            .. Enumerable.Repeat(double.PositiveInfinity, code.Size - code.End),
        ];
        Level level = new(code, 1, 0, null, [], [], [])
        {
            tables = [.. outputs.SelectMany(llr => new[] { Math.Max(0, -llr), Math.Max(0, llr) })],
        };
        while (level.count > 1)
        {
            level = new(code, 2 * level.size, 0, level, [], [], []);
        }

        return level;
    }

    public (double Zero, double One) CostsOfNextInput()
    {
        double zero = double.PositiveInfinity;
        double one = double.PositiveInfinity;
        for (int window = 0; window < Tables.Length; window += 2)
        {
            zero = Merge(zero, Tables[window]);
            one = Merge(one, Tables[window + 1]);
        }

        // The exact metric adds the two sides of a tie in different orders.
        return code.Metric == DecodingMetric.Exact && Math.Abs(zero - one) < 1e-15 * Math.Abs(zero)
            ? (zero, zero)
            : (zero, one);
    }

    /// <summary>The state after the next input of each sub-circuit is decided.</summary>
    public Level Append(bool[] inputs)
    {
        Level? next = children;
        bool completesChildInput = IsMera ? phase > 0 && phase % 2 == 0 : phase % 2 == 1;
        if (next is not null && phase + 1 < size && completesChildInput)
        {
            bool[] childInputs = new bool[2 * count];
            for (int r = 0; r < count; r++)
            {
                childInputs[r + count] = IsMera ? latest[r] ^ inputs[r] : inputs[r];
                childInputs[r] = childInputs[r + count] ^ (IsMera ? secondLatest[r] : latest[r]);
            }

            next = next.Append(childInputs);
        }

        return new(code, size, phase + 1, next, phase == 0 ? inputs : first, latest, inputs);
    }

    private double[] ComputeTables(Level below)
    {
        // Bit i of u stands for input start + i. Those before the phase are decided, and every value of the others is
        // tried.
        int start = 2 * below.phase;
        int decided = phase - start;
        int childWidth = below.Width;
        int inputs = 2 * childWidth;
        bool wraps = IsMera && code.Boundary == BoundaryMode.Periodic && start + inputs == size;
        double[] childTables = below.Tables;
        double[] result = new double[count << Width];
        result.AsSpan().Fill(double.PositiveInfinity);
        for (int r = 0; r < count; r++)
        {
            int known = decided switch
            {
                0 => 0,
                1 => Bit(latest[r]),
                _ => Bit(secondLatest[r]) | Bit(latest[r]) << 1,
            };
            for (int free = 0; free < 1 << (inputs - decided); free++)
            {
                int u = known | free << decided;
                if (wraps)
                {
                    int firstInput = phase == 0 ? u & 1 : Bit(first[r]);
                    u |= firstInput << inputs;
                }

                (int even, int odd) = ChildWindows(u, childWidth);
                double cost = childTables[(r << childWidth) + even] + childTables[((r + count) << childWidth) + odd];
                ref double entry = ref result[(r << Width) + free % (1 << Width)];
                entry = Merge(entry, cost);
            }
        }

        return result;
    }

    /// <summary>Applies the first layer to the inputs <paramref name="u"/>.</summary>
    private (int Even, int Odd) ChildWindows(int u, int width)
    {
        int even = 0;
        int odd = 0;
        for (int j = 0; j < width; j++)
        {
            int oddInput = u >> (2 * j + 1) ^ (IsMera ? u >> (2 * j + 2) : 0);
            odd |= (oddInput & 1) << j;
            even |= ((oddInput ^ u >> 2 * j) & 1) << j;
        }

        return (even, odd);
    }

    private static int Bit(bool value) => value ? 1 : 0;

    private double Merge(double a, double b)
    {
        (double best, double worst) = a < b ? (a, b) : (b, a);
        return code.Metric == DecodingMetric.MaxLog || double.IsInfinity(worst)
            ? best
            : best - Math.Log(1 + Math.Exp(best - worst));
    }
}
