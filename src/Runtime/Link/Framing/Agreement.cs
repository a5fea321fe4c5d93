using System.Runtime.CompilerServices;
#if NET
using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace MeraGen.Framing;

/// <summary>Sums over a frame's samples, each of which is negated where a 1 was sent.</summary>
/// <param name="Wrong">How many of them are then negative.</param>
/// <param name="Sum">Their sum.</param>
/// <param name="Squares">The sum of their squares.</param>
internal readonly record struct Agreement(int Wrong, int Sum, int Squares)
{
    /// <summary>No sample may be −128.</summary>
    [MethodImpl(Jit.Hot)]
    public static Agreement Of(ReadOnlySpan<sbyte> samples, ReadOnlySpan<byte> codeword)
    {
        int done = 0;
        Agreement whole = default;
#if NET
        if (Simd.VectorBytes != 0)
        {
            done = samples.Length & -32;
            whole = Avx2.IsSupported ? WithAvx2(samples[..done], codeword) : In128Bits(samples[..done], codeword);
        }
#endif
        (int wrong, int sum, int squares) = whole;
        for (int i = done; i < samples.Length; i++)
        {
            int value = samples[i] * (1 - 2 * PackedBits.Bit(codeword, i));
            wrong += value >>> 31;
            sum += value;
            squares += value * value;
        }

        return new(wrong, sum, squares);
    }

#if NET
    private const ulong EachBit = 0x8040201008040201;
    private const ulong EachByte = 0x0101010101010101;

    [MethodImpl(Jit.Hot)]
    private static Agreement WithAvx2(ReadOnlySpan<sbyte> samples, ReadOnlySpan<byte> codeword)
    {
        ReadOnlySpan<Vector256<sbyte>> vectors = MemoryMarshal.Cast<sbyte, Vector256<sbyte>>(samples);
        ReadOnlySpan<int> sent = MemoryMarshal.Cast<byte, int>(codeword)[..vectors.Length];
        Vector256<sbyte> bytesOfLanes = Vector256.Create(0, EachByte, 2 * EachByte, 3 * EachByte).AsSByte();
        Vector256<sbyte> bitsOfLanes = Vector256.Create(EachBit).AsSByte();
        Vector256<int> sums = default;
        Vector256<int> squares = default;
        int wrong = 0;
        for (int i = 0; i < vectors.Length; i++)
        {
            Vector256<sbyte> bits = Avx2.Shuffle(Vector256.Create(sent[i]).AsSByte(), bytesOfLanes) & bitsOfLanes;
            Vector256<sbyte> flips = Avx2.CompareEqual(bits, bitsOfLanes);
            Vector256<sbyte> values = (vectors[i] ^ flips) - flips;
            Vector256<byte> magnitudes = Avx2.Abs(values);
            wrong += BitOperations.PopCount((uint)Avx2.MoveMask(values));
            sums += Widened(Avx2.MultiplyAddAdjacent(Vector256<byte>.One, values));
            squares += Widened(Avx2.MultiplyAddAdjacent(magnitudes, magnitudes.AsSByte()));
        }

        return new(wrong, Vector256.Sum(sums), Vector256.Sum(squares));

        [MethodImpl(Jit.Inline)]
        static Vector256<int> Widened(Vector256<short> pairs) => Avx2.MultiplyAddAdjacent(pairs, Vector256<short>.One);
    }

    [MethodImpl(Jit.Hot)]
    private static Agreement In128Bits(ReadOnlySpan<sbyte> samples, ReadOnlySpan<byte> codeword)
    {
        ReadOnlySpan<Vector128<sbyte>> vectors = MemoryMarshal.Cast<sbyte, Vector128<sbyte>>(samples);
        Vector128<sbyte> bitsOfLanes = Vector128.Create(EachBit).AsSByte();
        Vector128<int> sums = default;
        Vector128<int> squares = default;
        int wrong = 0;
        for (int i = 0; i < vectors.Length; i++)
        {
            Vector128<sbyte> bits = Vector128
                .Create(codeword[2 * i] * EachByte, codeword[2 * i + 1] * EachByte)
                .AsSByte();
            Vector128<sbyte> flips = Vector128.Equals(bits & bitsOfLanes, bitsOfLanes);
            Vector128<sbyte> values = (vectors[i] ^ flips) - flips;
            (Vector128<short> low, Vector128<short> high) = Vector128.Widen(values);
            wrong += BitOperations.PopCount(values.ExtractMostSignificantBits());
            sums += Widened(low + high);
            squares += Widened(low * low + high * high);
        }

        return new(wrong, Vector128.Sum(sums), Vector128.Sum(squares));

        [MethodImpl(Jit.Inline)]
        static Vector128<int> Widened(Vector128<short> values) =>
            Vector128.WidenLower(values) + Vector128.WidenUpper(values);
    }
#endif
}
