using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MeraGen.Framing;
using MeraGen.Samples;

namespace MeraGen;

/// <summary>
/// Tells how hard a decoder had to work on a single frame. A <see cref="MessageCodec"/> reports the same for a message.
/// </summary>
public static class LinkQuality
{
    /// <summary>
    /// The LLRs whose sign disagrees with the codeword of the decoded <paramref name="message"/>. Erased ones do not
    /// count.
    /// </summary>
    /// <exception cref="ArgumentException">A span has the wrong length.</exception>
    public static int CorrectedBits(ICodec codec, ReadOnlySpan<float> llrs, ReadOnlySpan<byte> message) =>
        Count(codec, llrs, message);

    /// <summary>
    /// The LLRs whose sign disagrees with the codeword of the decoded <paramref name="message"/>. Erased ones do not
    /// count.
    /// </summary>
    /// <exception cref="ArgumentException">A span has the wrong length.</exception>
    public static int CorrectedBits(ICodec codec, ReadOnlySpan<sbyte> llrs, ReadOnlySpan<byte> message) =>
        Count(codec, llrs, message);

    /// <summary>
    /// Compares samples with the symbols that were sent, of which there may be more. Samples that are not finite have
    /// no power.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    internal static Quality Measure(ReadOnlySpan<float> samples, ReadOnlySpan<float> symbols, float scale)
    {
        ReadOnlySpan<Vector<float>> received = MemoryMarshal.Cast<float, Vector<float>>(samples);
        ReadOnlySpan<Vector<float>> sent = MemoryMarshal.Cast<float, Vector<float>>(symbols);
        Vector<float> sums = default;
        Vector<float> squares = default;
        Vector<float> largest = new(float.MaxValue);
        Vector<int> wrong = default;
        for (int i = 0; i < received.Length; i++)
        {
            Vector<float> agreement = received[i] * sent[i];
            wrong -= Vector.LessThan(agreement, default);
            agreement = Vector.ConditionalSelect(
                Vector.LessThanOrEqual(Vector.Abs(agreement), largest),
                agreement * scale,
                default
            );
            sums += agreement;
            squares += agreement * agreement;
        }

        int corrected = Vector.Dot(wrong, Vector<int>.One);
        double sum = Vector.Dot(sums, Vector<float>.One);
        double square = Vector.Dot(squares, Vector<float>.One);
        for (int i = received.Length * Vector<float>.Count; i < samples.Length; i++)
        {
            double agreement = samples[i] * symbols[i];
            corrected += agreement < 0 ? 1 : 0;
            agreement = Math.Abs(agreement) <= float.MaxValue ? agreement * scale : 0;
            sum = sum + agreement;
            square = square + agreement * agreement;
        }

        // Each frame has its own gain, and counts alike. The mean is estimated, which would bias short frames.
        int n = samples.Length;
        double mean = sum / n;
        double power = square / n;
        double noise = Math.Max(0, power - mean * mean) * n / (n - 1);
        return power is > 0 and <= float.MaxValue
            ? new(corrected, (mean * mean - noise / n) / power, noise / power)
            : new(corrected, 0, 0);
    }

    private static int Count<T>(ICodec codec, ReadOnlySpan<T> llrs, ReadOnlySpan<byte> message)
        where T : struct
    {
        CodeDefinition code = (codec ?? throw new ArgumentNullException(nameof(codec))).Definition;
        BufferChecks.RequireExactly(llrs.Length, code.N, nameof(llrs));
        byte[] codeword = ArrayPool<byte>.Shared.Rent(code.CodewordBytes);
        codec.Encode(message, codeword);
        int corrected = 0;
        for (int i = 0; i < llrs.Length; i++)
        {
            float llr =
                typeof(T) == typeof(float)
                    ? MemoryMarshal.Cast<T, float>(llrs)[i]
                    : MemoryMarshal.Cast<T, sbyte>(llrs)[i];
            corrected += llr * (1 - 2 * PackedBits.Bit(codeword, i)) < 0 ? 1 : 0;
        }

        ArrayPool<byte>.Shared.Return(codeword);
        return corrected;
    }
}
