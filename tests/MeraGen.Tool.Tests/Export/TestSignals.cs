namespace MeraGen.Tool.Tests.Export;

/// <summary>What users send, and what their receivers make of it as 8-bit LLRs.</summary>
internal static class TestSignals
{
    /// <summary>Random bytes, which also set the spare bits, text and zeros.</summary>
    public static byte[][] Contents(int length, Random random) =>
        [
            [.. Enumerable.Range(0, length).Select(_ => (byte)random.Next(256))],
            [.. Enumerable.Range(0, length).Select(i => (byte)"21.5 C, 3.29 V\n"[i % 15])],
            new byte[length],
        ];

    public static sbyte[][] Channels(byte[] codeword, int n, Random random) =>
        [
            Receive(codeword, n, sign => 127 * sign),
            Gaussian(codeword, n, 0.75, random),
            Rayleigh(codeword, n, 0.5, random),
            // Hard decisions and tiny values tie often. The extremes make the largest costs.
            Receive(codeword, n, sign => random.Next(12) == 0 ? -sign : sign),
            Receive(codeword, n, _ => random.Next(-1, 2)),
            Receive(codeword, n, _ => random.Next(2) == 0 ? -128 : 127),
        ];

    /// <summary>Frames that SC often loses and a list does not, the last with a quarter faded.</summary>
    public static sbyte[][] NearCapacity(byte[] codeword, int n, double rate, Random random)
    {
        double limit = 1 / Math.Sqrt(Math.Pow(4, rate) - 1);
        sbyte[][] frames =
        [
            .. new[] { 0.85, 0.75, 0.65, 0.5 }.Select(part => Gaussian(codeword, n, part * limit, random)),
        ];
        foreach (ref sbyte llr in frames[^1].AsSpan(random.Next(n / 2), n / 4))
        {
            llr /= 8;
        }

        return frames;
    }

    public static sbyte[] Gaussian(byte[] bits, int n, double sigma, Random random) =>
        Receive(bits, n, sign => 24 / Math.Max(1, sigma) * (sign + sigma * Normal(random)));

    public static sbyte[] Rayleigh(byte[] bits, int n, double sigma, Random random) => Receive(bits, n, sign =>
        {
            double gain = Math.Sqrt(-Math.Log(1 - random.NextDouble()));
            return 40 * gain * (gain * sign + sigma * Normal(random));
        });

    public static sbyte[] Receive(byte[] bits, int n, Func<int, double> channel) =>
        [
            .. Enumerable
                .Range(0, n)
                .Select(i => (sbyte)Math.Clamp(Math.Round(channel(1 - 2 * (bits[i / 8] >> i % 8 & 1))), -128, 127)),
        ];

    private static double Normal(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
}
