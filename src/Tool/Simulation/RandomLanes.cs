using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MeraGen.Tool.Simulation;

/// <summary>
/// Eight xoshiro256++ generators side by side. The stream is the same on processors with narrower vectors.
/// </summary>
internal struct RandomLanes
{
    private Vector512<ulong> s0;
    private Vector512<ulong> s1;
    private Vector512<ulong> s2;
    private Vector512<ulong> s3;

    /// <summary>Each list of keys gives an independent stream.</summary>
    public RandomLanes(params ReadOnlySpan<long> keys)
    {
        ulong state = 0;
        foreach (long key in keys)
        {
            state = SplitMix(ref state) ^ (ulong)key;
            state = SplitMix(ref state);
        }

        Span<ulong> words = stackalloc ulong[32];
        foreach (ref ulong word in words)
        {
            word = SplitMix(ref state);
        }

        (s0, s1, s2, s3) = (
            Vector512.Create<ulong>(words),
            Vector512.Create<ulong>(words[8..]),
            Vector512.Create<ulong>(words[16..]),
            Vector512.Create<ulong>(words[24..])
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<uint> Next()
    {
        Vector512<ulong> sum = s0 + s3;
        Vector512<ulong> result = (sum << 23 | sum >> 41) + s0;
        Vector512<ulong> shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = s3 << 45 | s3 >> 19;
        return result.AsUInt32();
    }

    /// <summary>Fills whole vectors.</summary>
    public void Fill(Span<byte> bytes)
    {
        foreach (ref Vector512<uint> vector in MemoryMarshal.Cast<byte, Vector512<uint>>(bytes))
        {
            vector = Next();
        }
    }

    /// <summary>
    /// Fills pairs of vectors with normal deviates, by Box and Muller's method. A radius has 64 random bits, so the
    /// tails reach 9.4σ.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillGaussian(Span<float> values)
    {
        const float PerWord = 1f / 4294967296f;
        RandomLanes random = this;
        Span<Vector512<float>> vectors = MemoryMarshal.Cast<float, Vector512<float>>(values);
        for (int i = 0; i + 1 < vectors.Length; i += 2)
        {
            Vector512<float> fraction = (Vector512.ConvertToSingle(random.Next()) + Vector512.Create(0.5f)) * PerWord;
            Vector512<float> uniform = (Vector512.ConvertToSingle(random.Next()) + fraction) * PerWord;
            Vector512<float> radius = Vector512.Sqrt(Vector512.Abs(LogOfFraction(uniform) * 2));

            // An angle in the right half plane, and one more bit for the side.
            Vector512<uint> bits = random.Next();
            Vector512<float> angle = Vector512.ConvertToSingle(bits.AsInt32()) * (MathF.PI * PerWord);
            Vector512<float> square = angle * angle;
            vectors[i] = radius * angle * Series(square, -1f / 6, 1f / 120, -1f / 5040, 1f / 362880, -1f / 39916800);
            vectors[i + 1] =
                (radius * Series(square, -1f / 2, 1f / 24, -1f / 720, 1f / 40320, -1f / 3628800))
                ^ (bits << 31).AsSingle();
        }

        this = random;
    }

    /// <summary>
    /// The logarithm of a normal float, with no fused operation, so that every processor draws the same noise.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> LogOfFraction(Vector512<float> value)
    {
        const int RootOfHalf = 0x3F3504F3;
        Vector512<int> exponent = (value.AsInt32() - Vector512.Create(RootOfHalf)) >> 23;
        Vector512<float> mantissa = (value.AsInt32() - (exponent << 23)).AsSingle();
        Vector512<float> z = (mantissa - Vector512<float>.One) / (mantissa + Vector512<float>.One);
        return Vector512.ConvertToSingle(exponent) * 0.69314718f
            + (z + z) * Series(z * z, 1f / 3, 1f / 5, 1f / 7, 1f / 9, 1f / 11);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Series(Vector512<float> x, float a1, float a2, float a3, float a4, float a5) =>
        Vector512<float>.One
        + x
            * (
                Vector512.Create(a1)
                + x * (Vector512.Create(a2) + x * (Vector512.Create(a3) + x * (Vector512.Create(a4) + x * a5)))
            );

    private static ulong SplitMix(ref ulong state)
    {
        ulong z = state += 0x9E3779B97F4A7C15;
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
        z = (z ^ z >> 27) * 0x94D049BB133111EB;
        return z ^ z >> 31;
    }
}
