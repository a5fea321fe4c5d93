using MeraGen.Framing;
using MeraGen.Packets;

namespace MeraGen.Tool.Export;

/// <summary>A code as a C header and source file.</summary>
internal sealed record CExport(string Header, string Source)
{
    private const int Whitened = 0x8000;

    /// <summary>
    /// The header quotes the <paramref name="flags"/> that give the code, so they must hold none of the user's text.
    /// </summary>
    public static CExport Of(
        CodeDefinition code,
        string name,
        IEnumerable<string> flags,
        CancellationToken cancellation = default
    )
    {
        bool hasCrc = code.Crc != CrcKind.None;
        Dictionary<string, object> values = new([
            .. OfHeader(code, ["meragen export", $"--name {name}", "--output FOLDER", .. flags]),
            .. OfCircuit(code),
            .. OfCrc(Crc.Of(code.Crc)),
            .. hasCrc ? OfSender(code) : [],
            .. new CDecoder(code, cancellation).Values(),
            .. new CSelfTest(code).Values(cancellation),
        ]);
        CTemplate template = new(name, values);
        string[] parts = ["circuit", "encoder", .. hasCrc ? ["sender"] : (string[])[], "decoder", "self-test"];
        return new(template.Fill("header"), string.Join('\n', parts.Select(template.Fill)));
    }

    /// <summary>A sentence on what the declaration's decoder has and the export's has not, or an empty one.</summary>
    public static string Omission(CodeDefinition code)
    {
        string? missing = (code.ListSize > 1, code.Metric == DecodingMetric.Exact) switch
        {
            (true, true) => $"The list of {code.ListSize} and the exact metric are",
            (true, false) => $"The list of {code.ListSize} is",
            (false, true) => "The exact metric is",
            _ => null,
        };
        return missing is null ? "" : $"{missing} left out: the C decodes by max-log SC. The codewords are the same.";
    }

    private static Dictionary<string, object> OfHeader(CodeDefinition code, string[] command) =>
        new()
        {
            ["Family"] = code.Circuit.IsMera ? "branching MERA" : "polar",
            ["Command"] =
                " *     " + string.Join(" \\\n *         ", command.Chunk(6).Select(line => string.Join(' ', line))),
            ["Omission"] = Omission(code),
            ["N"] = code.N,
            ["K"] = code.K,
            ["MessageBytes"] = code.MessageBytes,
            ["CodewordBytes"] = code.CodewordBytes,
            ["Fingerprint"] = CTemplate.Hex(code.Fingerprint, 16) + "ULL",
        };

    private static Dictionary<string, object> OfCircuit(CodeDefinition code)
    {
        // The spare bits of the last byte count as frozen.
        byte[] frozen = code.PackFrozen();
        frozen[^1] |= (byte)(0xFE << (code.N - 1) % 8);
        return new()
        {
            ["IsMera"] = code.Circuit.IsMera,
            ["Wraps"] = code.Circuit.Wraps,
            ["WrapsInByte"] = code.Circuit.Wraps && code.N < 8,
            ["PastTheEnd"] = code.Circuit.Wraps ? "They wrap around the end." : "Past the end, they are 0.",
            ["Wires"] = code.Size,
            ["FirstWire"] = code.Punctured,
            ["IsWhole"] = code.N == code.Size,
            ["StartsInsideByte"] = code.Punctured % 8 != 0,
            ["Frozen"] = CTemplate.Table(frozen.Select(bits => (int)bits), digits: 2),
            ["IsSystematic"] = code.Systematic,
            ["OutputsOfInput"] = CTemplate.Table(Enumerable.Range(0, 8).Select(input => OutputsOf(code, input)), 2),
        };
    }

    /// <summary>Gates within eight wires have strides below 8, so they are the same for every byte.</summary>
    private static int OutputsOf(CodeDefinition code, int input)
    {
        int first = code.Punctured % 8;
        bool[] wires = new bool[16];
        wires[first + input] = true;
        code.Circuit.Apply(wires);
        return Enumerable.Range(0, 8).Sum(output => wires[first + output] ? 1 << output : 0);
    }

    private static Dictionary<string, object> OfCrc(Crc crc)
    {
        int digits = (crc.Bits + 3) / 4;
        bool hasCrc = crc.Bits > 0;
        return new()
        {
            ["HasCrc"] = hasCrc,
            ["AndCrc"] = hasCrc ? " and its CRC" : "",
            ["Parts"] = hasCrc ? ", the message sender, the decoder" : ", the decoder",
            ["CrcBits"] = crc.Bits,
            ["CrcType"] = crc.Bits > 16 ? "uint32_t" : "uint16_t",
            ["CrcPolynomial"] = CTemplate.Hex(crc.Divisor >> 1, digits),
            ["CrcInitial"] = CTemplate.Hex(crc.Initial, digits),
            ["CrcFinalXor"] = CTemplate.Hex(crc.FinalXor, digits),
        };
    }

    private static Dictionary<string, object> OfSender(CodeDefinition code)
    {
        PacketFormat packet = new(code.K, version: 2);
        int[] entries = new BlockLayout(code.N, interleave: 1, isScrambled: true).EntriesOf(0).ToArray();
        IEnumerable<int> places = entries.Select(entry => (entry & BlockLayout.PlaceMask) + (entry < 0 ? Whitened : 0));
        return new()
        {
            ["FramesPerPacket"] = packet.Frames,
            ["DataPerPacket"] = packet.DataBytes,
            ["Places"] = CTemplate.Table(places, digits: 4),
        };
    }
}
