using static System.FormattableString;

namespace MeraGen;

/// <summary>
/// Maximum-likelihood decoding for the erasure channel, by Gaussian elimination. It uses every frozen position and the
/// CRC at once, so it fills in more erasures than successive cancellation, in O(N³/64) time and N²/4 bytes. It never
/// guesses. An instance is thread-safe.
/// </summary>
public sealed class ErasureDecoder
{
    private readonly int checkWords;

    // What a 1 on each wire adds to the checks, which must all come to 0, and then to the message.
    private readonly ulong[][] effects;
    private readonly ulong[] effectOfZeros;

    /// <summary>Prepares to decode a code of at most 32768 bits.</summary>
    /// <exception cref="ArgumentException">The code is longer.</exception>
    public ErasureDecoder(CodeDefinition definition)
    {
        Definition = definition ?? throw new ArgumentNullException(nameof(definition));
        if (definition.N > CodeRules.MaxGeneratedLength)
        {
            throw new ArgumentException(
                Invariant($"N is {definition.N}, but elimination is limited to {CodeRules.MaxGeneratedLength}."),
                nameof(definition)
            );
        }

        checkWords = (definition.End - definition.K + 63) / 64;
        effectOfZeros = new ulong[checkWords + (definition.K + 63) / 64];
        effects = [.. Enumerable.Range(0, definition.End).Select(_ => new ulong[effectOfZeros.Length])];
        (int Stage, int Target, int Source)[] inverse = [.. definition.Circuit.Gates(definition.Size).Reverse()];
        for (int first = 0; first < definition.End; first += 64)
        {
            AddEffects(first, inverse);
        }

        AddCrcOfMessage();
    }

    /// <summary>The code.</summary>
    public CodeDefinition Definition { get; }

    /// <summary>Decodes exactly N LLRs, of which zero and NaN are erased and any other is certain.</summary>
    /// <returns>False, with nothing written, if several messages fit the received bits, or none does.</returns>
    /// <exception cref="ArgumentException">The input has the wrong length, or the output is too short.</exception>
    public bool TryDecode(ReadOnlySpan<float> llrs, Span<byte> message)
    {
        BufferChecks.RequireExactly(llrs.Length, Definition.N, nameof(llrs));
        BufferChecks.RequireAtLeast(message.Length, Definition.MessageBytes, nameof(message));
        ulong[]?[] pivots = new ulong[64 * checkWords][];
        ulong[] received = [.. effectOfZeros];
        for (int wire = 0; wire < effects.Length; wire++)
        {
            float llr = wire < Definition.Punctured ? 0 : llrs[wire - Definition.Punctured];
            if (llr < 0)
            {
                Add(received, effects[wire], 0);
            }
            else if (!(llr > 0))
            {
                ulong[] erased = [.. effects[wire]];
                if (Eliminate(erased, pivots) is not { } check)
                {
                    return false;
                }

                pivots[check] = erased;
            }
        }

        if (Eliminate(received, pivots) is not null)
        {
            return false;
        }

        for (int i = 0; i < Definition.MessageBytes; i++)
        {
            message[i] = (byte)(received[checkWords + i / 8] >> 8 * (i % 8));
        }

        return true;
    }

    private static void Add(ulong[] target, ulong[] source, int firstWord)
    {
        for (int word = firstWord; word < target.Length; word++)
        {
            target[word] ^= source[word];
        }
    }

    private static bool Get(ulong[] bits, int index) => (bits[index / 64] >> index & 1) != 0;

    /// <summary>Clears the checks of a vector with the pivots, and returns the first check that has none.</summary>
    private static int? Eliminate(ulong[] vector, ulong[]?[] pivots)
    {
        for (int check = 0; check < pivots.Length; check++)
        {
            if (Get(vector, check))
            {
                if (pivots[check] is not { } pivot)
                {
                    return check;
                }

                Add(vector, pivot, check / 64);
            }
        }

        return null;
    }

    /// <summary>Runs 64 unit codewords backwards through the circuit at once, one in each bit of a wire.</summary>
    private void AddEffects(int first, (int Stage, int Target, int Source)[] inverse)
    {
        CodeDefinition code = Definition;
        int count = Math.Min(64, code.End - first);
        ulong[] outputs = new ulong[code.Size];
        for (int lane = 0; lane < count; lane++)
        {
            outputs[first + lane] = 1UL << lane;
        }

        ulong[] inputs = [.. outputs];
        foreach ((_, int target, int source) in inverse)
        {
            inputs[target] ^= inputs[source];
        }

        int check = Crc.Of(code.Crc).Bits;
        foreach (int wire in Enumerable.Range(0, code.End).Where(code.IsFrozen))
        {
            Spread(inputs[wire], check++);
        }

        for (int i = 0; i < code.PayloadWires.Count; i++)
        {
            Spread(
                (code.Systematic ? outputs : inputs)[code.PayloadWires[i]],
                i < code.K ? 64 * checkWords + i : i - code.K
            );
        }

        void Spread(ulong lanes, int index)
        {
            for (int lane = 0; lane < count && lanes != 0; lane++)
            {
                effects[first + lane][index / 64] |= (lanes >> lane & 1) << index;
            }
        }
    }

    /// <summary>
    /// The first checks are the CRC that was sent plus the CRC of the message, which is linear but for its initial
    /// value.
    /// </summary>
    private void AddCrcOfMessage()
    {
        if (Definition.Crc == CrcKind.None)
        {
            return;
        }

        Crc crc = Crc.Of(Definition.Crc);
        effectOfZeros[0] = crc.Compute(new bool[Definition.K]);
        foreach (ulong[] effect in effects)
        {
            uint state = 0;
            for (int i = 0; i < Definition.K; i++)
            {
                state = crc.Append(state, Get(effect, 64 * checkWords + i));
            }

            effect[0] ^= state;
        }
    }
}
