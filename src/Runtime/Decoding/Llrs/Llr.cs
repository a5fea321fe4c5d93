using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MeraGen.Decoding.Llrs;
using static System.FormattableString;

namespace MeraGen;

/// <summary>
/// Makes decoder input from what a receiver has. An LLR is ln P(bit = 0) / P(bit = 1): positive means 0, and zero means
/// erased. Packed bits are least significant first. Each method fills all of <c>llrs</c> or <c>quantized</c>.
/// </summary>
public static class Llr
{
    /// <summary>LLRs for hard decisions.</summary>
    /// <param name="bits">One packed bit for each LLR. Spare bits of the last byte are ignored.</param>
    /// <param name="llrs">The output.</param>
    /// <param name="flipProbability">
    /// How often the channel flips a bit, from 0 to 0.5. Only the exact metric depends on it.
    /// </param>
    [MethodImpl(Jit.Hot)]
    public static void FromHardBits(ReadOnlySpan<byte> bits, Span<float> llrs, double flipProbability = 0.05)
    {
        if (!(flipProbability >= 0 && flipProbability <= 0.5))
        {
            throw new ArgumentOutOfRangeException(
                nameof(flipProbability),
                Invariant($"The flip probability is {flipProbability}, but must be from 0 to 0.5.")
            );
        }

        BufferChecks.RequireExactly(bits.Length, (llrs.Length + 7) / 8, nameof(bits));
        float magnitude = (float)Math.Log((1 - flipProbability) / flipProbability);
        for (int i = 0; i < llrs.Length; i++)
        {
            llrs[i] = magnitude * (1 - 2 * PackedBits.Bit(bits, i));
        }
    }

    /// <summary>LLRs for bits that are either certain or lost.</summary>
    /// <param name="bits">One packed bit for each LLR.</param>
    /// <param name="erased">As many packed bits, set where the bit was lost.</param>
    /// <param name="llrs">The output: zero or infinite.</param>
    [MethodImpl(Jit.Hot)]
    public static void FromErasures(ReadOnlySpan<byte> bits, ReadOnlySpan<byte> erased, Span<float> llrs)
    {
        BufferChecks.RequireExactly(erased.Length, (llrs.Length + 7) / 8, nameof(erased));
        FromHardBits(bits, llrs, flipProbability: 0);
        for (int i = 0; i < llrs.Length; i++)
        {
            llrs[i] = PackedBits.Get(erased, i) ? 0 : llrs[i];
        }
    }

    /// <summary>LLRs for BPSK in Gaussian noise, where bit 0 was sent as +1 and bit 1 as −1.</summary>
    /// <param name="samples">One sample for each LLR. It may be the same memory as <paramref name="llrs"/>.</param>
    /// <param name="noiseSigma">
    /// The standard deviation of the noise, above 0. Only the exact metric depends on it.
    /// </param>
    /// <param name="llrs">The output.</param>
    [MethodImpl(Jit.Hot)]
    public static void FromBpsk(ReadOnlySpan<float> samples, double noiseSigma, Span<float> llrs)
    {
        RequirePositive(noiseSigma, nameof(noiseSigma));
        BufferChecks.RequireExactly(samples.Length, llrs.Length, nameof(samples));
        Multiply(samples, (float)(2 / (noiseSigma * noiseSigma)), llrs);
    }

    /// <summary>
    /// True LLRs for BPSK in Gaussian noise, at any scale. It estimates the amplitude and the noise from the samples, so
    /// give it a few hundred or more, of a steady signal. Zeros, NaN and infinities do not count.
    /// </summary>
    /// <param name="samples">One sample for each LLR, positive for 0. It may be the same memory as <paramref name="llrs"/>.</param>
    /// <param name="llrs">The output.</param>
    public static void FromBpsk(ReadOnlySpan<float> samples, Span<float> llrs)
    {
        BufferChecks.RequireExactly(samples.Length, llrs.Length, nameof(samples));
        (double amplitude, double variance) = BlindEstimates.OfBpsk(samples);
        Multiply(samples, (float)Math.Min(2 * amplitude / variance, float.MaxValue), llrs);
    }

    /// <summary>
    /// True LLRs for non-coherent FSK in Gaussian noise, at any scale. It estimates the amplitude and the noise, so give
    /// it a hundred symbols or more. A symbol's first bit is the top bit of its tone's number.
    /// </summary>
    /// <param name="magnitudes">
    /// For each symbol, the magnitude of each tone, not its square. It may start where <paramref name="llrs"/> does.
    /// </param>
    /// <param name="tones">2, 4 or 8.</param>
    /// <param name="llrs">The output. It may leave out spare bits of the last symbol.</param>
    [MethodImpl(Jit.Hot)]
    public static void FromFsk(ReadOnlySpan<float> magnitudes, int tones, Span<float> llrs)
    {
        if (tones is not (2 or 4 or 8))
        {
            throw new ArgumentOutOfRangeException(
                nameof(tones),
                Invariant($"tones is {tones}, but must be 2, 4 or 8.")
            );
        }

        int bits = Circuit.Layers(tones);
        int symbols = (int)(((long)llrs.Length + bits - 1) / bits);
        BufferChecks.RequireExactly(magnitudes.Length, (long)symbols * tones, nameof(magnitudes));
        (double amplitude, double variance) = BlindEstimates.OfFsk(magnitudes, tones);
        for (int symbol = 0; symbol < symbols; symbol++)
        {
            FskSymbols.ToLlrs(
                magnitudes.Slice(symbol * tones, tones),
                2 * amplitude / variance,
                llrs.Slice(symbol * bits)
            );
        }
    }

    /// <summary>
    /// Max-log LLRs for square QAM in Gaussian noise, as <see cref="ToQam"/> maps it. Scramble the bits first, with a
    /// <c>Scrambler</c>.
    /// </summary>
    /// <param name="symbols">
    /// The real and the imaginary part of each symbol, scaled so that the constellation has a mean energy of 1.
    /// </param>
    /// <param name="bitsPerSymbol">2, 4, 6 or 8, for QPSK to 256-QAM.</param>
    /// <param name="noiseSigma">
    /// The standard deviation of the noise in each part, above 0. Only the exact metric depends on it.
    /// </param>
    /// <param name="llrs">The output. It may leave out spare bits of the last symbol.</param>
    [MethodImpl(Jit.Hot)]
    public static void FromQam(ReadOnlySpan<float> symbols, int bitsPerSymbol, double noiseSigma, Span<float> llrs)
    {
        QamAxis axis = new(bitsPerSymbol);
        RequirePositive(noiseSigma, nameof(noiseSigma));
        BufferChecks.RequireExactly(
            symbols.Length,
            2 * (int)(((long)llrs.Length + bitsPerSymbol - 1) / bitsPerSymbol),
            nameof(symbols)
        );
        if (symbols.Overlaps(llrs))
        {
            throw new ArgumentException(
                "The LLRs overlap the symbols, which they would overwrite before those are read.",
                nameof(llrs)
            );
        }

        double unit = axis.Unit;
        double gain = unit * unit / (2 * noiseSigma * noiseSigma);
        Span<double> gaps = stackalloc double[axis.Bits];
        for (int part = 0; part < symbols.Length; part++)
        {
            axis.Gaps(symbols[part] / unit, gaps);

            // The bits of a symbol's real and imaginary parts take turns.
            int index = part / 2 * bitsPerSymbol + part % 2;
            for (int bit = 0; bit < axis.Bits && index < llrs.Length; bit++, index += 2)
            {
                llrs[index] = (float)(gaps[bit] * gain);
            }
        }
    }

    /// <summary>
    /// Maps bits to square QAM with a mean energy of 1, with the Gray labels and the bit order of 3GPP TS 38.211.
    /// </summary>
    /// <param name="bits">
    /// Packed bits, in as many bytes as hold those of the symbols. Zeros fill a last symbol that they leave short.
    /// </param>
    /// <param name="bitsPerSymbol">2, 4, 6 or 8, for QPSK to 256-QAM.</param>
    /// <param name="symbols">The output: the real and the imaginary part of each symbol.</param>
    [MethodImpl(Jit.Hot)]
    public static void ToQam(ReadOnlySpan<byte> bits, int bitsPerSymbol, Span<float> symbols)
    {
        QamAxis axis = new(bitsPerSymbol);
        long count = (long)BufferChecks.RequireFrames(symbols.Length, 2, nameof(symbols)) * bitsPerSymbol;
        BufferChecks.RequireAtLeast(bits.Length, (count - bitsPerSymbol + 8) / 8, nameof(bits));
        BufferChecks.RequireAtLeast(
            symbols.Length,
            2 * ((8L * bits.Length - 8 + bitsPerSymbol) / bitsPerSymbol),
            nameof(symbols)
        );
        double unit = axis.Unit;
        for (int part = 0; part < symbols.Length; part++)
        {
            int label = 0;
            long index = (long)(part / 2) * bitsPerSymbol + part % 2;
            for (int bit = 0; bit < axis.Bits && index < 8L * bits.Length; bit++, index += 2)
            {
                label |= (bits[(int)(index >> 3)] >> (int)(index & 7) & 1) << bit;
            }

            symbols[part] = (float)(axis.Level(label) * unit);
        }
    }

    /// <summary>
    /// Limits the largest magnitudes of a frame, in place, to about half as much again as the one that a tenth of them
    /// exceed. One wrong sample of many times the signal would otherwise outweigh all that the code knows. Zeros, NaN
    /// and infinities stay as they are.
    /// </summary>
    /// <param name="llrs">One frame, or a stretch of a signal with a steady gain.</param>
    public static void LimitOutliers(Span<float> llrs) => new Outliers(sparesLongTail: false).Limit(llrs);

    /// <summary>
    /// Rounds LLRs to ±127 for the <c>sbyte</c> decoders, which are the fastest in batches. NaN becomes 0.
    /// </summary>
    /// <param name="llrs">The input.</param>
    /// <param name="quantized">The output, as long as the input.</param>
    /// <param name="scale">
    /// Steps for each unit of input. The default suits true LLRs; use about 32 for samples near ±1.
    /// </param>
    [MethodImpl(Jit.Hot)]
    public static void Quantize(ReadOnlySpan<float> llrs, Span<sbyte> quantized, float scale = 8)
    {
        RequirePositive(scale, nameof(scale));
        BufferChecks.RequireExactly(llrs.Length, quantized.Length, nameof(llrs));
        ReadOnlySpan<Vector<float>> source = MemoryMarshal.Cast<float, Vector<float>>(llrs);
        Span<Vector<sbyte>> target = MemoryMarshal.Cast<sbyte, Vector<sbyte>>(quantized);
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = Vector.Narrow(
                Vector.Narrow(Round(source[4 * i] * scale), Round(source[4 * i + 1] * scale)),
                Vector.Narrow(Round(source[4 * i + 2] * scale), Round(source[4 * i + 3] * scale))
            );
        }

        for (int i = target.Length * Vector<sbyte>.Count; i < llrs.Length; i++)
        {
            quantized[i] = (sbyte)Round(new Vector<float>(llrs[i] * scale))[0];
        }
    }

    /// <summary>
    /// Rounds frames of LLRs at any scale to bytes for the batch decoders. Each frame gets a scale of its own, and has
    /// its outliers limited. NaN becomes 0. With QAM, or under fading above rate 1/2, a frame's own scale is too coarse
    /// for its weak LLRs; give true LLRs to <see cref="Quantize"/> there.
    /// </summary>
    /// <param name="llrs">Any number of frames, back to back.</param>
    /// <param name="n">The LLRs of a frame.</param>
    /// <param name="quantized">The output, as long as the input.</param>
    [MethodImpl(Jit.Hot)]
    public static void QuantizeFrames(ReadOnlySpan<float> llrs, int n, Span<sbyte> quantized)
    {
        RequirePositive(n, nameof(n));
        BufferChecks.RequireFrames(llrs.Length, n, nameof(llrs));
        BufferChecks.RequireExactly(llrs.Length, quantized.Length, nameof(llrs));
        Outliers outliers = new(sparesLongTail: false);
        for (int start = 0; start < llrs.Length; start += n)
        {
            outliers.Limit(llrs.Slice(start, n), quantized.Slice(start, n));
        }
    }

    /// <summary>The standard deviation of the noise on BPSK samples of ±1.</summary>
    /// <param name="ebN0Db">The energy of a message bit over the noise density, in dB.</param>
    /// <param name="rate">Message bits for each bit sent, K/N.</param>
    public static double NoiseSigma(double ebN0Db, double rate)
    {
        RequirePositive(rate, nameof(rate));
        return Math.Sqrt(1 / (2 * rate * Math.Pow(10, ebN0Db / 10)));
    }

    [MethodImpl(Jit.Hot)]
    private static void Multiply(ReadOnlySpan<float> samples, float gain, Span<float> llrs)
    {
        ReadOnlySpan<Vector<float>> source = MemoryMarshal.Cast<float, Vector<float>>(samples);
        Span<Vector<float>> target = MemoryMarshal.Cast<float, Vector<float>>(llrs);
        for (int i = 0; i < source.Length; i++)
        {
            target[i] = source[i] * gain;
        }

        for (int i = source.Length * Vector<float>.Count; i < llrs.Length; i++)
        {
            llrs[i] = samples[i] * gain;
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<int> Round(Vector<float> values)
    {
        // Adding 1.5 × 2^23 leaves the nearest integer in the low bits, on every processor.
        Vector<float> rounder = new(12582912f);
        Vector<float> limit = new(sbyte.MaxValue);
        Vector<float> numbers = Vector.ConditionalSelect(Vector.Equals(values, values), values, Vector<float>.Zero);
        return Vector.AsVectorInt32(Vector.Min(Vector.Max(numbers, -limit), limit) + rounder)
            - Vector.AsVectorInt32(rounder);
    }

    private static void RequirePositive(double value, string name)
    {
        if (!(value > 0) || double.IsInfinity(value))
        {
            throw new ArgumentOutOfRangeException(
                name,
                Invariant($"{name} is {value}, but must be finite and above 0.")
            );
        }
    }
}
