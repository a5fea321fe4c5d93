using System.Collections;

namespace MeraGen.Tool.Structure;

/// <summary>
/// A code as matrices over GF(2): the codeword of a message m is m·G + offset, and c is a codeword exactly if
/// H·(c + offset) = 0. Only a CRC makes the offset other than zero.
/// </summary>
internal static class CodeMatrices
{
    /// <summary>There the files take some hundred megabytes, and they grow with N².</summary>
    public const int LargestN = 8192;

    public static (BitArray[] Generator, BitArray Offset) Generator(CodeDefinition code)
    {
        RuntimeCodec codec = new(code);
        BitArray offset = Encode(new(code.K));
        return ([.. Enumerable.Range(0, code.K).Select(bit => Encode(Unit(code.K, bit)).Xor(offset))], offset);

        BitArray Encode(BitArray bits)
        {
            (byte[] message, byte[] codeword) = (new byte[code.MessageBytes], new byte[code.CodewordBytes]);
            bits.CopyTo(message, 0);
            codec.Encode(message, codeword);
            return new(codeword) { Length = code.N };
        }
    }

    /// <summary>A row for each frozen position, and then one for each bit of the CRC.</summary>
    public static BitArray[] ParityCheck(CodeDefinition code)
    {
        // No input that matters depends on a punctured output, and a shortened one is 0.
        BitArray[] inputs = Unknowns(code);
        foreach ((_, int target, int source) in code.Circuit.Gates(code.Size).Reverse())
        {
            inputs[target].Xor(inputs[source]);
        }

        return
        [
            .. code.Frozen.Select(position => inputs[code.Punctured + position]),
            .. CrcChecks(code, code.Systematic ? Unknowns(code) : inputs),
        ];
    }

    /// <summary>For each bit of the CRC, the positions whose inputs must sum to 0 in a difference of two codewords.</summary>
    public static BitArray[] CrcChecksOnInputs(CodeDefinition code)
    {
        BitArray[] wires = Unknowns(code);
        foreach (int position in code.Frozen)
        {
            wires[code.Punctured + position].SetAll(false);
        }

        foreach ((_, int target, int source) in code.Systematic ? code.Circuit.Gates(code.Size) : [])
        {
            wires[target].Xor(wires[source]);
        }

        return CrcChecks(code, wires);
    }

    private static BitArray Unit(int length, int bit) => new(length) { [bit] = true };

    /// <summary>Each wire as a sum of the code's positions, which at first is its own or none.</summary>
    private static BitArray[] Unknowns(CodeDefinition code) =>
        [
            .. Enumerable
                .Range(-code.Punctured, code.Size)
                .Select(position => position >= 0 && position < code.N ? Unit(code.N, position) : new(code.N)),
        ];

    /// <summary>The wires are those that show the payload.</summary>
    private static BitArray[] CrcChecks(CodeDefinition code, BitArray[] wires)
    {
        Crc crc = Crc.Of(code.Crc);
        BitArray[] checks = [.. code.PayloadWires.Skip(code.K).Select(wire => new BitArray(wires[wire]))];

        // What a message bit adds to the CRC is that of a 1 in a clear register, shifted once for each later bit.
        uint added = crc.Append(0, true);
        for (int bit = code.K - 1; bit >= 0; bit--, added = crc.Append(added, false))
        {
            foreach (BitArray check in checks.Where((_, index) => (added >> index & 1) != 0))
            {
                check.Xor(wires[code.PayloadWires[bit]]);
            }
        }

        return checks;
    }
}
