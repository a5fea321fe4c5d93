using System.Runtime.CompilerServices;

namespace MeraGen.Datagrams;

/// <summary>A header that a burst may have, and how much likelier than noise it makes the samples, in nats.</summary>
internal readonly record struct Candidate(Header Header, double Score);

/// <summary>Sums over samples whose bits are known: their number, their products with the symbols, and their squares.</summary>
internal readonly record struct Match(int Count, double Sum, double Squares)
{
    /// <summary>A flawless match would otherwise be infinitely likely.</summary>
    private const double LeastNoise = 1e-3;

    /// <summary>The log-likelihood ratio of the best amplitude in Gaussian noise, against noise alone. It has no scale.</summary>
    public double Score => Sum > 0 ? -0.5 * Count * Math.Log(NoiseShare) : 0;

    /// <summary>What turns these samples into true LLRs.</summary>
    public double Gain => Sum > 0 ? 2 * Sum / (Squares * NoiseShare) : 0;

    private double NoiseShare => Math.Max(LeastNoise, 1 - Sum * Sum / (Count * Squares));

    public static Match operator +(Match a, Match b) => new(a.Count + b.Count, a.Sum + b.Sum, a.Squares + b.Squares);

    [MethodImpl(Jit.Hot)]
    public static Match Of(ReadOnlySpan<float> samples, ReadOnlySpan<byte> bits)
    {
        (double sum, double squares) = (0, 0);
        for (int index = 0; index < 8 * bits.Length; index++)
        {
            double sample = samples[index];
            sum += sample * (1 - 2 * PackedBits.Bit(bits, index));
            squares += sample * sample;
        }

        return new(8 * bits.Length, sum, squares);
    }
}

/// <summary>
/// Finds the likeliest headers by trying them all. The body's CRC then chooses among the best few, which lets a header be
/// much shorter than if it had to be right alone.
/// </summary>
internal static class HeaderSearch
{
    public const int MostCandidates = 4;

    /// <summary>Samples are kept below this, so that sums of their squares stay finite.</summary>
    public const float Largest = 1e17f;

    /// <summary>A header that is less likely than the best by more nats is not worth a decoding.</summary>
    private const double MostBehind = 7;

    /// <summary>Makes a sample finite.</summary>
    [MethodImpl(Jit.Inline)]
    public static float Bounded(float sample) =>
        float.IsNaN(sample) ? 0 : Math.Max(-Largest, Math.Min(sample, Largest));

    /// <summary>Writes the candidates, best first, and returns their number.</summary>
    /// <param name="samples">Bounded samples, from the header on. Headers longer than they are not tried.</param>
    /// <param name="marker">The marker before them, if any.</param>
    /// <param name="best">Room for <see cref="MostCandidates"/>.</param>
    [MethodImpl(Jit.Hot)]
    public static int Run(ReadOnlySpan<float> samples, Match marker, Span<Candidate> best)
    {
        int bytes = Math.Min(samples.Length / 8, Header.LongestBytes);
        Span<float> sums = stackalloc float[256 * bytes];
        for (int index = 0; index < bytes; index++)
        {
            SumsOfEachByte(samples.Slice(8 * index, 8), sums.Slice(256 * index, 256));
        }

        Span<(float Sum, int Length)> leaders = stackalloc (float, int)[MostCandidates];
        best.Fill(new(default, double.NegativeInfinity));
        for (CodeRate rate = 0; (int)rate < Header.Rates; rate++)
        {
            if (Header.BytesAt(rate) > bytes)
            {
                continue;
            }

            double squares = Match.Of(samples, new Header(0, rate).Word).Squares;
            FindLeaders(sums, rate, leaders);
            foreach ((float sum, int length) in leaders)
            {
                double score = (marker + new Match(8 * Header.BytesAt(rate), sum, squares)).Score;
                Insert(best, new(new(length, rate), score));
            }
        }

        int count = 0;
        while (count < MostCandidates && best[count].Score > Math.Max(0, best[0].Score - MostBehind))
        {
            count++;
        }

        return count;
    }

    /// <summary>The sum of eight samples' products with the symbols of each value of a byte.</summary>
    [MethodImpl(Jit.Inline)]
    private static void SumsOfEachByte(ReadOnlySpan<float> samples, Span<float> sums)
    {
        sums[0] = 0;
        for (int bit = 0; bit < 8; bit++)
        {
            for (int value = 0; value < 1 << bit; value++)
            {
                (sums[value], sums[value + (1 << bit)]) = (sums[value] + samples[bit], sums[value] - samples[bit]);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static unsafe void FindLeaders(
        ReadOnlySpan<float> sums,
        CodeRate rate,
        Span<(float Sum, int Length)> leaders
    )
    {
        const int Group = Header.ShortestBytes;
        int groups = Header.BytesAt(rate) / Group;
        leaders.Fill((float.NegativeInfinity, 0));
        fixed (float* tables = sums)
        fixed (byte* words = Header.WordsAt(rate))
        {
            byte* word = words;
            for (int length = 0; length <= BodyCodec.MostPayloadBytes; length++)
            {
                float sum = 0;
                for (float* table = tables; table < tables + groups * Group * 256; table += Group * 256, word += Group)
                {
                    float low = table[word[0]] + (table + 256)[word[1]] + (table + 512)[word[2]];
                    sum += low + ((table + 768)[word[3]] + (table + 1024)[word[4]] + (table + 1280)[word[5]]);
                }

                for (int place = MostCandidates; place > 0 && sum > leaders[place - 1].Sum; place--)
                {
                    if (place < MostCandidates)
                    {
                        leaders[place] = leaders[place - 1];
                    }

                    leaders[place - 1] = (sum, length);
                }
            }
        }
    }

    private static void Insert(Span<Candidate> best, Candidate candidate)
    {
        for (int place = 0; place < best.Length; place++)
        {
            if (candidate.Score > best[place].Score)
            {
                (best[place], candidate) = (candidate, best[place]);
            }
        }
    }
}
