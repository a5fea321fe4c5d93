using System.Collections;
using System.Runtime.CompilerServices;

namespace MeraGen.Tool.Structure;

/// <summary>The codewords that were found at each weight, which are all of them up to <paramref name="ExactUpTo"/>.</summary>
internal sealed record Spectrum(IReadOnlyList<(int Weight, long Count)> Lines, int ExactUpTo, bool RanOutOfWork);

/// <summary>
/// Counts the lightest codewords. Its list keeps every path whose cost is within a limit, and so drops no codeword of
/// that weight. It is walked depth first, which takes no memory, and the limit rises until the work is spent. Under a
/// CRC, the words are the differences between codewords.
/// </summary>
internal sealed class SpectrumSearch
{
    /// <summary>The tables that one unit of effort may compute, which takes some seconds.</summary>
    public const long WorkPerEffort = 1L << 29;

    private const int WeightsWanted = 5;
    private const uint Free = uint.MaxValue;

    private readonly CodeDefinition code;
    private readonly WeightBounds bounds;
    private readonly CancellationToken cancellation;
    private readonly long[] counts;

    /// <summary>By wire: the checks of the CRC that a 1 there flips.</summary>
    private readonly uint[] flips;

    /// <summary>By wire: the check that ends there and so decides it, 0 if it is frozen, or <see cref="Free"/>.</summary>
    private readonly uint[] deciders;

    private long mostWork;
    private int limit;
    private int leastDropped;
    private bool lowersLimit;

    private SpectrumSearch(CodeDefinition code, CancellationToken cancellation)
    {
        (this.code, this.cancellation) = (code, cancellation);
        bounds = new(code);
        counts = new long[code.N + 1];
        flips = new uint[code.End];
        deciders = [.. Enumerable.Range(0, code.End).Select(wire => code.IsFrozen(wire) ? 0 : Free)];
        BitArray[] checks = CodeMatrices.CrcChecksOnInputs(code);
        foreach ((int index, BitArray check) in checks.Index())
        {
            // Elimination gives each check a last position of its own.
            int[] positions = [.. Enumerable.Range(0, code.N).Where(position => check[position])];
            deciders[code.Punctured + positions[^1]] = 1u << index;
            Array.ForEach(positions, position => flips[code.Punctured + position] |= 1u << index);
            foreach (BitArray later in checks.Skip(index + 1).Where(later => later[positions[^1]]))
            {
                later.Xor(check);
            }
        }
    }

    public static Spectrum Run(CodeDefinition code, long work, CancellationToken cancellation) =>
        new SpectrumSearch(code, cancellation).Run(work);

    private Spectrum Run(long work)
    {
        int exactUpTo = 0;
        for (mostWork = work, limit = 1; exactUpTo < code.N && Found().Count() < WeightsWanted; limit = leastDropped)
        {
            long[] exact = counts[..(exactUpTo + 1)];
            if (!WalkAll())
            {
                exact.CopyTo(counts, 0);
                break;
            }

            exactUpTo = Math.Min(leastDropped - 1, code.N);
        }

        if (Found().Any())
        {
            return new([.. Found()], exactUpTo, bounds.Work >= mostWork);
        }

        // The least weight is out of reach. Any codeword bounds it from above, and each one found narrows the search.
        (limit, lowersLimit, mostWork) = (code.N, true, bounds.Work + work / 2);
        exactUpTo = WalkAll() ? limit : exactUpTo;
        return new([.. Found().Take(1)], exactUpTo, RanOutOfWork: true);
    }

    private IEnumerable<(int Weight, long Count)> Found() => counts.Index().Skip(1).Where(line => line.Item > 0);

    /// <summary>Returns whether the work was enough.</summary>
    private bool WalkAll()
    {
        Array.Clear(counts);
        leastDropped = WeightBounds.Impossible;
        return Walk(0, 0, 0);
    }

    /// <summary>A 0 comes first, so the short walks that start late in the frame are done before the work runs out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Walk(int wire, uint syndrome, int cost)
    {
        for (; wire < code.End; wire++)
        {
            (int zero, int one) = bounds.At(wire);
            int bit = (syndrome & deciders[wire]) != 0 ? 1 : 0;
            if (deciders[wire] == Free)
            {
                bit = Keeps(one) ? 1 : 0;
                bounds.Decide(wire, 0);
                if (bit == 1 && Keeps(zero) && !Walk(wire + 1, syndrome, zero))
                {
                    return false;
                }
            }

            cost = bit == 1 ? one : zero;
            if (!Keeps(cost))
            {
                return HasWorkLeft();
            }

            bounds.Decide(wire, bit);
            syndrome ^= bit == 1 ? flips[wire] : 0;
        }

        counts[cost]++;
        limit = lowersLimit && cost > 0 ? cost : limit;
        return HasWorkLeft();
    }

    private bool Keeps(int cost)
    {
        leastDropped = cost > limit ? Math.Min(leastDropped, cost) : leastDropped;
        return cost <= limit;
    }

    private bool HasWorkLeft()
    {
        cancellation.ThrowIfCancellationRequested();
        return bounds.Work < mostWork;
    }
}
