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
        CDecoder decoder = new(code, cancellation);
        CList list = new(code.Circuit, code.Size, Math.Min(code.ListSize, CList.MostPaths), code.Crc);
        string[] listFlags = list.Paths > 1 ? [$"--list-size {list.Paths}"] : [];
        Dictionary<string, object> values = new([
            .. OfHeader(code, CTemplate.Command(name, [.. flags, .. listFlags])),
            .. OfCircuit(code),
            .. CCrc.Values(code.Crc),
            .. code.Crc == CrcKind.None ? [] : OfSender(code),
            .. decoder.Values(),
            // One buffer then serves every function.
            .. list.Values(leastWorkspaceBytes: decoder.WorkspaceBytes),
            .. new CSelfTest(code, list, decoder.WorkspaceBytes).Values(cancellation),
        ]);
        CTemplate template = new(name, values);
        return new(template.Fill("header"), template.Fill("source"));
    }

    /// <summary>A sentence on what the declaration's decoder has and the export's has not, or an empty one.</summary>
    public static string Omission(CodeDefinition code)
    {
        string?[] sentences =
        [
            code.ListSize > CList.MostPaths
                ? $"The list of {code.ListSize} is cut to {CList.MostPaths}, the most that the C keeps."
                : null,
            code.Metric == DecodingMetric.Exact ? "The exact metric is left out: the C decodes by max-log." : null,
        ];
        string missing = string.Join(' ', sentences.OfType<string>());
        return missing.Length == 0 ? "" : missing + " The codewords are the same.";
    }

    private static Dictionary<string, object> OfHeader(CodeDefinition code, string command) =>
        new()
        {
            ["Family"] = code.Circuit.IsMera ? "branching MERA" : "polar",
            ["Command"] = command,
            ["Parts"] =
                (code.Crc == CrcKind.None ? "" : ", the message sender")
                + (code.ListSize > 1 ? ", the two decoders" : ", the decoder"),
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
            ["WrapsInByte"] = code.Circuit.Wraps && code.N < 8,
            ["PastTheEnd"] = code.Circuit.Wraps ? "They wrap around the end." : "Past the end, they are 0.",
            ["Wires"] = code.Size,
            ["FirstWire"] = code.Punctured,
            ["IsWhole"] = code.N == code.Size,
            ["StartsInsideByte"] = code.Punctured % 8 != 0,
            ["Frozen"] = CTemplate.Table(frozen.Select(bits => (int)bits), digits: 2),
            ["IsSystematic"] = code.Systematic,
            ["RunsCircuit"] = code.Systematic,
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
