using System.Text.Json;
using MeraGen.Packets;
using MeraGen.Tool.Codecs;

namespace MeraGen.Tool.Tests.Export;

/// <summary>What exported C must do: the pinned vectors, and whatever .NET does.</summary>
internal static class Scripts
{
    /// <summary>The released codewords and fingerprints.</summary>
    public static IEnumerable<Script> OfWireFormat() =>
        File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Vectors", "wire-format.jsonl"))
            .Select(line => OfRow(JsonDocument.Parse(line).RootElement));

    /// <summary>Codewords come from the reference, and the rest, with its ties, from generated code.</summary>
    public static IEnumerable<Script> Like(IEnumerable<CodeOptions> options, Func<CodeDefinition, bool> decodes)
    {
        CodeDefinition[] codes = [.. options.Select(one => new CodeDefinition(one))];
        return CodecCompiler.Compile(codes).Select((codec, seed) => Like(codec, decodes(codes[seed]), new(seed)));
    }

    /// <summary>The list breaks ties as the reference does, so every frame must give its result.</summary>
    public static IEnumerable<Script> WithLists(IEnumerable<CodeOptions> options) =>
        options.Select((one, seed) => WithList(new(one), new(seed)));

    private static CodeScript WithList(CodeDefinition code, Random random)
    {
        ReferenceCodec reference = new(code);
        CodeScript script = new(code, code.Fingerprint);
        foreach (byte[] message in TestSignals.Contents(code.MessageBytes, random))
        {
            byte[] codeword = new byte[code.CodewordBytes];
            reference.Encode(message, codeword);
            sbyte[] constant = [.. Enumerable.Repeat((sbyte)random.Next(-1, 2), code.N)];
            sbyte[][] frames =
            [
                constant,
                .. TestSignals.Channels(codeword, code.N, random),
                .. TestSignals.NearCapacity(codeword, code.N, (double)code.K / code.N, random),
            ];
            foreach (sbyte[] llrs in frames)
            {
                byte[] decoded = new byte[code.MessageBytes];
                bool isValid = reference.DecodeFrame([.. llrs.Select(llr => (float)llr)], decoded);
                script.Decode(llrs, isValid, decoded, byList: true);
            }
        }

        return script;
    }

    private static CodeScript OfRow(JsonElement row)
    {
        byte[] frozen = Bytes("frozen");
        int n = row.GetProperty("n").GetInt32();
        CodeDefinition code = new(
            new()
            {
                N = n,
                Frozen = [.. Enumerable.Range(0, n).Where(i => (frozen[i / 8] >> i % 8 & 1) != 0)],
                Family = Enum.Parse<CodeFamily>(Text("family"), ignoreCase: true),
                Boundary = Enum.Parse<BoundaryMode>(Text("boundary"), ignoreCase: true),
                Crc = Enum.Parse<CrcKind>(Text("crc"), ignoreCase: true),
                ListSize = row.GetProperty("list").GetInt32(),
                Systematic = row.GetProperty("systematic").GetBoolean(),
            }
        );
        CodeScript script = new(code, Convert.ToUInt64(Text("fingerprint"), 16));
        script.Encode(Bytes("message"), Bytes("codeword"));
        return script;

        string Text(string name) => row.GetProperty(name).GetString()!;

        byte[] Bytes(string name) => Convert.FromHexString(Text(name));
    }

    private static CodeScript Like(ICodec codec, bool decodes, Random random)
    {
        CodeDefinition code = codec.Definition;
        ReferenceCodec reference = new(code);
        CodeScript script = new(code, code.Fingerprint);
        foreach (byte[] message in TestSignals.Contents(code.MessageBytes, random))
        {
            byte[] codeword = new byte[code.CodewordBytes];
            reference.Encode(message, codeword);
            script.Encode(message, codeword);
            foreach (sbyte[] llrs in decodes ? TestSignals.Channels(codeword, code.N, random) : [])
            {
                byte[] decoded = new byte[code.MessageBytes];
                script.Decode(llrs, TryDecode(codec, llrs, decoded), decoded);
            }
        }

        if (codec is ICheckedCodec sender)
        {
            AddMessages(script, sender, random);
        }

        return script;
    }

    private static bool TryDecode(ICodec codec, sbyte[] llrs, byte[] message)
    {
        if (codec is ICheckedCodec checkedCodec)
        {
            return checkedCodec.TryDecode(llrs, message);
        }

        codec.Decode(llrs, message);
        return true;
    }

    /// <summary>The lengths around a full packet put the trailer in it, or alone in the next.</summary>
    private static void AddMessages(CodeScript script, ICheckedCodec codec, Random random)
    {
        MessageCodec messages = new(codec, new() { Version = 2 });
        PacketFormat format = new(codec.Definition.K, version: 2);
        int full = format.DataBytes - PacketFormat.TrailerBytes;
        int[] lengths = format.Frames > 16 ? [full + 1] : [0, full, full + 1, format.DataBytes, 255];
        foreach ((int length, int turn) in lengths.Where(length => length <= 255).Select((length, i) => (length, i)))
        {
            byte[] data = TestSignals.Contents(length, random)[turn % 3];
            uint name = (uint)random.NextInt64(1L << 32);
            byte[] signal = messages.Encode(data, (int)(name & PacketFormat.LargestName));
            script.Send(data, name, signal, (int)PacketWriter.PacketsFor(length, format, 0) * format.Frames);
        }
    }
}
