namespace MeraGen.Reference;

/// <summary>
/// Maps between messages, payloads (a message and its CRC), circuit inputs and codewords, one bit at a time.
/// </summary>
internal sealed class ReferenceEncoder(CodeDefinition code)
{
    private readonly Crc crc = Crc.Of(code.Crc);

    public bool[] Encode(bool[] message)
    {
        bool[] payload = [.. message, .. CrcBits(message)];
        bool[] wires = new bool[code.Size];
        for (int i = 0; i < payload.Length; i++)
        {
            wires[code.PayloadWires[i]] = payload[i];
        }

        if (code.Systematic)
        {
            wires = InputsThatShow(wires);
        }

        code.Circuit.Apply(wires);
        return [.. wires.Skip(code.Punctured).Take(code.N)];
    }

    public bool[] PayloadOf(bool[] inputs)
    {
        bool[] wires = [.. inputs];
        if (code.Systematic)
        {
            code.Circuit.Apply(wires);
        }

        return [.. code.PayloadWires.Select(wire => wires[wire])];
    }

    public bool HasValidCrc(bool[] payload) => payload.Skip(code.K).SequenceEqual(CrcBits(payload.Take(code.K)));

    private IEnumerable<bool> CrcBits(IEnumerable<bool> message)
    {
        uint value = crc.Compute(message);
        return Enumerable.Range(0, crc.Bits).Select(bit => (value >> bit & 1) != 0);
    }

    /// <summary>
    /// The inputs whose codeword agrees with <paramref name="wanted"/> at the unfrozen positions. Every gate of the
    /// open circuit adds a later wire to an earlier one, so they can be solved from the last wire back.
    /// </summary>
    private bool[] InputsThatShow(bool[] wanted)
    {
        bool[] inputs = new bool[code.Size];

        // Bit t of a wire's history is its value before stage t.
        ulong[] history = new ulong[code.Size];
        int stages = 2 * Circuit.Layers(code.Size);
        for (int wire = code.Size - 1; wire >= 0; wire--)
        {
            for (int stage = 0; stage < stages; stage++)
            {
                int stride = 1 << stage / 2;
                bool gated =
                    stage % 2 == 0
                        ? code.Circuit.IsMera && (wire & stride) != 0 && wire + stride < code.Size
                        : (wire & stride) == 0;
                ulong added = gated ? history[wire + stride] : 0;
                history[wire] |= ((history[wire] ^ added) >> stage & 1) << (stage + 1);
            }

            inputs[wire] = !code.IsFrozen(wire) && (history[wire] >> stages != 0) != wanted[wire];
            history[wire] ^= inputs[wire] ? ulong.MaxValue : 0;
        }

        return inputs;
    }
}
