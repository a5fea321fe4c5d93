using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;

namespace MeraGen.Decoding.AnyCode;

/// <summary>The encoder on packed words, with loops where the generator writes the steps out.</summary>
internal readonly struct WordEncoder(RuntimeCode code)
{
    private readonly Circuit circuit = code.Circuit;
    private readonly int wordBits = Math.Min(code.Size, 64);
    private readonly int words = (code.Size + 63) / 64;

    private ulong WholeWord => ulong.MaxValue >> 64 - wordBits;

    /// <summary>See <see cref="ICodeProgram.Encode"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Encode(ReadOnlySpan<ulong> payload, Span<ulong> x)
    {
        for (int word = 0, bit = 0; word < words; bit += BitCount.Of(UnfrozenIn(word++)))
        {
            x[word] =
                UnfrozenIn(word) == 0
                    ? 0
                    : Bits.Scatter(payload[bit / 64] >> bit | NextWord(payload, bit) << 1 << ~bit, UnfrozenIn(word));
        }

        if (code.Systematic)
        {
            Solve(x);
        }
        else
        {
            ApplyCircuit(x.Slice(0, words));
        }

        static ulong NextWord(ReadOnlySpan<ulong> payload, int bit) =>
            bit / 64 + 1 < payload.Length ? payload[bit / 64 + 1] : 0;
    }

    [MethodImpl(Jit.Hot)]
    public void Extract(ReadOnlySpan<ulong> x, Span<ulong> payload)
    {
        ulong collected = 0;
        int bit = 0;
        for (int word = 0; word < words; word++)
        {
            ulong bits = Bits.Gather(x[word], UnfrozenIn(word));
            int next = bit + BitCount.Of(UnfrozenIn(word));
            collected |= bits << bit;
            if (next / 64 > bit / 64)
            {
                payload[bit / 64] = collected;
                collected = bits >> 1 >> ~bit;
            }

            bit = next;
        }

        payload[bit / 64] = collected;
    }

    [MethodImpl(Jit.Inline)]
    private ulong UnfrozenIn(int word) => code.Unfrozen[word] & WholeWord;

    [MethodImpl(Jit.Hot)]
    private void ApplyCircuit(Span<ulong> x)
    {
        for (int stride = 1; stride < wordBits; stride *= 2)
        {
            ulong wrapped = circuit.Wraps ? x[0] : 0;
            for (int word = 0; word < x.Length; word++)
            {
                x[word] = Mix(x[word], word + 1 < x.Length ? x[word + 1] : wrapped, stride);
            }
        }

        for (int stride = 1; stride < x.Length; stride *= 2)
        {
            for (int upper = stride; circuit.IsMera && upper < x.Length; upper = upper + 1 | stride)
            {
                x[upper] ^= upper + stride < x.Length || circuit.Wraps ? x[upper + stride & x.Length - 1] : 0;
            }

            for (int upper = stride; upper < x.Length; upper = upper + 1 | stride)
            {
                x[upper - stride] ^= x[upper];
            }
        }
    }

    /// <summary>Applies a layer within a word. MERA's gates reach into the next.</summary>
    [MethodImpl(Jit.Inline)]
    private ulong Mix(ulong x, ulong next, int stride)
    {
        ulong lower = (ulong)BitCount.LowerHalves(stride);
        x ^= circuit.IsMera ? (x >> stride | next << wordBits - stride) & ~lower & WholeWord : 0;
        return x ^ x >> stride & lower;
    }

    /// <summary>
    /// Encodes a systematic code. Every gate adds a later wire to an earlier one, so the words are finished from the last
    /// to the first. What they will add to the others waits behind the codeword: a delay line for each layer across
    /// words, and a carry for each layer within them.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Solve(Span<ulong> x)
    {
        Span<ulong> carries = x.Slice(2 * words, Circuit.Layers(wordBits));
        Span<ulong> ofInputs = stackalloc ulong[64];
        carries.Clear();
        for (int input = 0; input < wordBits; input++)
        {
            ofInputs[input] = Sweep(1UL << input, carries, keepsCarries: true);
        }

        for (int word = words - 1; word >= 0; word--)
        {
            ulong wanted = x[word] ^ Sweep(0, carries, keepsCarries: true);
            for (int stride = 1; stride < words; stride *= 2)
            {
                wanted ^= Receives(word, stride) ? x[DelayOf(word, stride)] : 0;
            }

            ulong inputs = 0;
            ulong unfrozen = UnfrozenIn(word);
            for (int input = wordBits - 1; input >= 0; input--)
            {
                ulong isSet = (wanted & unfrozen) >> input & 1;
                inputs |= isSet << input;
                wanted ^= ofInputs[input] & 0 - isSet;
            }

            x[word] = Sweep(inputs, carries, keepsCarries: false);
            for (int stride = 1; stride < words; stride *= 2)
            {
                // An upper word passes on its new value. A lower one passes on its old value, which MERA's next gate needs.
                ulong old = x[word];
                x[word] ^= Receives(word, stride) ? x[DelayOf(word, stride)] : 0;
                x[DelayOf(word, stride)] = (word & stride) != 0 ? x[word] : old;
            }
        }
    }

    private bool Receives(int word, int stride) => (word & stride) == 0 || (circuit.IsMera && word + stride < words);

    private int DelayOf(int word, int stride) => words + stride + (word & stride - 1);

    /// <summary>Applies all layers within a word, given what the word after it carries into each.</summary>
    [MethodImpl(Jit.Inline)]
    private ulong Sweep(ulong x, Span<ulong> carries, bool keepsCarries)
    {
        for (int layer = 0; layer < carries.Length; layer++)
        {
            ulong carry = carries[layer];
            carries[layer] = keepsCarries ? carry : x;
            x = Mix(x, carry, 1 << layer);
        }

        return x;
    }
}
