using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MeraGen.Framing;
using static System.FormattableString;

namespace MeraGen;

/// <summary>
/// The permutation and the whitening of message format 2, for single frames. In their natural order, the bits of a
/// codeword suit QAM and bursts badly, and can have long runs. An instance is thread-safe.
/// </summary>
public sealed class Scrambler
{
    private readonly BlockLayout layout;

    /// <summary>Makes the scrambler for codewords of <paramref name="n"/> bits.</summary>
    /// <exception cref="ArgumentOutOfRangeException">No code has that length.</exception>
    public Scrambler(int n) =>
        layout = n is >= 2 and <= CodeRules.MaxLength
            ? new(n, 1, isScrambled: true)
            : throw new ArgumentOutOfRangeException(
                nameof(n),
                Invariant($"n is {n}, but must be from 2 to {CodeRules.MaxLength}.")
            );

    /// <summary>Turns a codeword into the packed bits to send.</summary>
    /// <exception cref="ArgumentException">A span has the wrong length, or the two overlap.</exception>
    public void Scramble(ReadOnlySpan<byte> codeword, Span<byte> bits)
    {
        Require(codeword, bits, (layout.N + 7) / 8, nameof(codeword), nameof(bits));
        byte[] unpacked = ArrayPool<byte>.Shared.Rent(8 * codeword.Length);
        unpacked.AsSpan(8 * codeword.Length - 8, 8).Clear();
        Scatter(codeword, layout.EntriesOf(0), unpacked);
        Pack(unpacked, bits.Slice(0, codeword.Length));
        ArrayPool<byte>.Shared.Return(unpacked);
    }

    /// <summary>Turns the N LLRs that arrived into those of the codeword.</summary>
    /// <exception cref="ArgumentException">A span has the wrong length, or the two overlap.</exception>
    public void Unscramble(ReadOnlySpan<float> received, Span<float> llrs)
    {
        Require(received, llrs, layout.N, nameof(received), nameof(llrs));
        Gather(received, 0, layout.EntriesOf(0), llrs);
    }

    /// <summary>Turns the N LLRs that arrived into those of the codeword.</summary>
    /// <exception cref="ArgumentException">A span has the wrong length, or the two overlap.</exception>
    public void Unscramble(ReadOnlySpan<sbyte> received, Span<sbyte> llrs)
    {
        Require(received, llrs, layout.N, nameof(received), nameof(llrs));
        Gather(received, 0, layout.EntriesOf(0), llrs);
    }

    /// <summary>Writes a frame's bits to their places in a block, one in each byte.</summary>
    [MethodImpl(Jit.Hot)]
    internal static void Scatter(ReadOnlySpan<byte> codeword, ReadOnlySpan<int> entries, Span<byte> block)
    {
        for (int start = 0; start < entries.Length; start += 8)
        {
            int bits = codeword[start >> 3];
            foreach (int entry in entries.Slice(start, Math.Min(8, entries.Length - start)))
            {
                block[entry & BlockLayout.PlaceMask] = (byte)(bits & 1 ^ entry >>> 31);
                bits >>= 1;
            }
        }
    }

    /// <summary>Fills the packed bytes from eight times as many that are 0 or 1.</summary>
    [MethodImpl(Jit.Hot)]
    internal static void Pack(ReadOnlySpan<byte> unpacked, Span<byte> packed)
    {
        ReadOnlySpan<ulong> eights = MemoryMarshal.Cast<byte, ulong>(unpacked);
        for (int i = 0; i < packed.Length; i++)
        {
            packed[i] = (byte)(eights[i] * 0x0102040810204080 >> 56);
        }
    }

    /// <summary>
    /// Collects a frame from a block that starts at sample <paramref name="start"/>. What lies outside the samples is
    /// erased.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    internal static void Gather(ReadOnlySpan<float> samples, int start, ReadOnlySpan<int> entries, Span<float> llrs)
    {
        ReadOnlySpan<int> source = MemoryMarshal.Cast<float, int>(samples);
        Span<int> target = MemoryMarshal.Cast<float, int>(llrs).Slice(0, entries.Length);
        for (int i = 0; i < target.Length; i++)
        {
            int entry = entries[i];
            int place = start + (entry & BlockLayout.PlaceMask);
            if ((uint)place < (uint)source.Length)
            {
                target[i] = source[place] ^ entry & int.MinValue;
            }
            else
            {
                target[i] = 0;
            }
        }
    }

    /// <summary>The same for bytes, of which −128 is flipped to 127.</summary>
    [MethodImpl(Jit.Hot)]
    internal static void Gather(ReadOnlySpan<sbyte> samples, int start, ReadOnlySpan<int> entries, Span<sbyte> llrs)
    {
        llrs = llrs.Slice(0, entries.Length);
        for (int i = 0; i < llrs.Length; i++)
        {
            int place = start + (entries[i] & BlockLayout.PlaceMask);
            int flip = entries[i] >> 31;
            int value = (uint)place < (uint)samples.Length ? (samples[place] ^ flip) - flip : 0;
            llrs[i] = (sbyte)(value - (value + 128 >> 8));
        }
    }

    private static void Require<T>(
        ReadOnlySpan<T> input,
        Span<T> output,
        int length,
        string inputName,
        string outputName
    )
    {
        BufferChecks.RequireExactly(input.Length, length, inputName);
        BufferChecks.RequireAtLeast(output.Length, length, outputName);
        if (input.Overlaps(output.Slice(0, length)))
        {
            throw new ArgumentException(
                $"{outputName} overlaps {inputName}, but a permutation cannot work in place.",
                outputName
            );
        }
    }
}
