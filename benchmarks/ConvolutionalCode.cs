using System.Numerics;

namespace MeraGen.Benchmarks;

/// <summary>The K = 7 code of rate 1/2 that packet radios use, with its tail and a soft Viterbi decoder.</summary>
internal static class ConvolutionalCode
{
    public const int TailBits = 6;

    private const int States = 1 << TailBits;

    /// <summary>The generators 171 and 133 in octal, with the newest bit lowest.</summary>
    private static readonly uint[] Generators = [0x4F, 0x6D];

    public static bool[] Encode(bool[] bits)
    {
        List<bool> sent = [];
        uint register = 0;
        foreach (bool bit in bits.Concat(new bool[TailBits]))
        {
            register = register << 1 | (bit ? 1u : 0);
            sent.AddRange(Generators.Select(generator => BitOperations.PopCount(register & generator) % 2 == 1));
        }

        return [.. sent];
    }

    public static bool[] Decode(ReadOnlySpan<float> llrs)
    {
        int steps = llrs.Length / 2;
        int[] outputs = [.. Enumerable.Range(0, 2 * States).Select(register => OutputsOf((uint)register))];
        ulong[] cameFromUpper = new ulong[steps];
        float[] costs = [0, .. Enumerable.Repeat(float.PositiveInfinity, States - 1)];
        float[] next = new float[States];
        for (int step = 0; step < steps; step++)
        {
            ReadOnlySpan<float> ofOutputs =
            [
                0,
                llrs[2 * step],
                llrs[2 * step + 1],
                llrs[2 * step] + llrs[2 * step + 1],
            ];
            for (int state = 0; state < States; state++)
            {
                float lower = costs[state >> 1] + ofOutputs[outputs[state]];
                float upper = costs[(state | States) >> 1] + ofOutputs[outputs[state | States]];
                next[state] = Math.Min(lower, upper);
                cameFromUpper[step] |= (upper < lower ? 1UL : 0) << state;
            }

            (costs, next) = (next, costs);
        }

        bool[] bits = new bool[steps];
        for (int step = steps - 1, state = 0; step >= 0; step--)
        {
            bits[step] = state % 2 == 1;
            state = (state | (int)(cameFromUpper[step] >> state & 1) * States) >> 1;
        }

        return bits[..^TailBits];
    }

    private static int OutputsOf(uint register) =>
        BitOperations.PopCount(register & Generators[0]) % 2
        + 2 * (BitOperations.PopCount(register & Generators[1]) % 2);
}
