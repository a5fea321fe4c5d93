using System.Numerics;
using System.Runtime.CompilerServices;

namespace MeraGen.Decoding.Confidence;

/// <summary>
/// What the magnitudes of a frame's true LLRs say of it. Max-log sees only the best of many continuations, so it is
/// too sure where all of them are weak.
/// </summary>
internal readonly struct Information
{
    /// <summary>Bits are summed as integers, in so many steps each, so that every processor agrees.</summary>
    private const int Steps = 1 << 12;

    /// <summary>An LLR of more bits than this leaves no doubt that a step could hold.</summary>
    private const float Strongest = 24;

    private readonly int n;

    /// <summary>In steps: the entropy of the bits, and the likelihood of all words over that of the likeliest.</summary>
    private readonly int entropy;
    private readonly int allWords;

    [MethodImpl(Jit.Hot)]
    public Information(ReadOnlySpan<float> llrs)
    {
        ReadOnlySpan<Vector<float>> vectors = Vectors.Of(llrs);
        Vector<int> entropies = default;
        Vector<int> words = default;
        foreach (Vector<float> vector in vectors)
        {
            (Vector<int> ofEntropy, Vector<int> ofWords) = Of(vector);
            (entropies, words) = (entropies + ofEntropy, words + ofWords);
        }

        (n, entropy, allWords) = (
            llrs.Length,
            Vector.Dot(entropies, Vector<int>.One),
            Vector.Dot(words, Vector<int>.One)
        );
        foreach (float llr in llrs.Slice(vectors.Length * Vector<float>.Count))
        {
            (Vector<int> ofEntropy, Vector<int> ofWords) = Of(new(llr));
            (entropy, allWords) = (entropy + ofEntropy[0], allWords + ofWords[0]);
        }
    }

    /// <summary>A line under each LLR's information clears nearly all frames of being weak, in a third of the time.</summary>
    [MethodImpl(Jit.Hot)]
    public static bool MayBeWeak(ReadOnlySpan<float> llrs, int k)
    {
        Vector<int> least = default;
        foreach (Vector<float> vector in Vectors.Of(llrs))
        {
            Vector<float> line = (Magnitudes.AtMost(vector, 4.35f) - new Vector<float>(0.45f)) * (0.23f * Steps);
            least += Vector.Max(PowerOfTwo.Round(line), default);
        }

        return Vector.Dot(least, Vector<int>.One) < Enough(llrs.Length, k) * Steps;
    }

    /// <summary>Whether the frame holds hardly more than <paramref name="k"/> bits, or fewer.</summary>
    [MethodImpl(Jit.Inline)]
    public bool IsWeak(int k) => n - (double)entropy / Steps < Enough(n, k);

    /// <summary>The odds that a random code would give against a result that costs so many bits.</summary>
    [MethodImpl(Jit.Inline)]
    public double OddsOfRandomCode(int k, float cost)
    {
        const int Bias = 1023;
        double bits = Math.Max(1 - Bias, Math.Min(cost + (double)allWords / Steps - (n - k), Bias - 1));
        return PowerOfTwo.Of((float)(bits - (int)bits))
            * BitConverter.Int64BitsToDouble((long)((int)bits + Bias) << 52);
    }

    [MethodImpl(Jit.Inline)]
    private static double Enough(int n, int k) => k + Math.Min(Math.Sqrt(n) / 2, (n - k) / 4.0);

    [MethodImpl(Jit.Inline)]
    private static (Vector<int> Entropy, Vector<int> Words) Of(Vector<float> llrs)
    {
        Vector<float> bits = Magnitudes.AtMost(llrs * PowerOfTwo.BitsPerNat, Strongest);
        Vector<float> odds = PowerOfTwo.Of(-bits);

        // This is log₂(1 + odds), to within 0.0002.
        Vector<float> highTerms = new Vector<float>(0.321879f) - odds * 0.082858f;
        Vector<float> words =
            odds * (new Vector<float>(1.438638f) + odds * (odds * highTerms - new Vector<float>(0.677741f)));
        Vector<float> entropy = words + bits * odds / (Vector<float>.One + odds);
        return (PowerOfTwo.Round(entropy * Steps), PowerOfTwo.Round(words * Steps));
    }
}
