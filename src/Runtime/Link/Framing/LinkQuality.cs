using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MeraGen.Framing;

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

    /// <summary>Compares samples without −128 with the codeword that was sent.</summary>
    [MethodImpl(Jit.Hot)]
    internal static Quality Measure(ReadOnlySpan<sbyte> samples, ReadOnlySpan<byte> codeword)
    {
        (int corrected, int sum, int squares) = Agreement.Of(samples, codeword);
        if (squares == 0)
        {
            return new(corrected, 0, 0);
        }

        // Each frame has its own gain, and counts alike. The mean is estimated, which would bias short frames.
        int n = samples.Length;
        double coherent = (double)sum * sum / ((double)n * squares);
        double noise = (1 - coherent) * n / (n - 1);
        return new(corrected, coherent - noise / n, noise);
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
