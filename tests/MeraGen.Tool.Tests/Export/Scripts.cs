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

    private static Script OfRow(JsonElement row)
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
        Script script = new(code, Convert.ToUInt64(Text("fingerprint"), 16));
        script.Encode(Bytes("message"), Bytes("codeword"));
        return script;

        string Text(string name) => row.GetProperty(name).GetString()!;

        byte[] Bytes(string name) => Convert.FromHexString(Text(name));
    }

    private static Script Like(ICodec codec, bool decodes, Random random)
    {
        CodeDefinition code = codec.Definition;
        ReferenceCodec reference = new(code);
        Script script = new(code, code.Fingerprint);
        foreach (byte[] message in Contents(code.MessageBytes, random))
        {
            byte[] codeword = new byte[code.CodewordBytes];
            reference.Encode(message, codeword);
            script.Encode(message, codeword);
            foreach (sbyte[] llrs in decodes ? Channels(codeword, code.N, random) : [])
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
    private static void AddMessages(Script script, ICheckedCodec codec, Random random)
    {
        MessageCodec messages = new(codec, new() { Version = 2 });
        PacketFormat format = new(codec.Definition.K, version: 2);
        int full = format.DataBytes - PacketFormat.TrailerBytes;
        int[] lengths = format.Frames > 16 ? [full + 1] : [0, full, full + 1, format.DataBytes, 255];
        foreach ((int length, int turn) in lengths.Where(length => length <= 255).Select((length, i) => (length, i)))
        {
            byte[] data = Contents(length, random)[turn % 3];
            uint name = (uint)random.NextInt64(1L << 32);
            byte[] signal = messages.Encode(data, (int)(name & PacketFormat.LargestName));
            script.Send(data, name, signal, (int)PacketWriter.PacketsFor(length, format, 0) * format.Frames);
        }
    }

    /// <summary>Random bytes, which also set the spare bits, text and zeros.</summary>
    private static byte[][] Contents(int length, Random random) =>
        [
            [.. Enumerable.Range(0, length).Select(_ => (byte)random.Next(256))],
            [.. Enumerable.Range(0, length).Select(i => (byte)"21.5 C, 3.29 V\n"[i % 15])],
            new byte[length],
        ];

    private static sbyte[][] Channels(byte[] codeword, int n, Random random)
    {
        Func<int, double>[] channels =
        [
            sign => 127 * sign,
            sign => 24 * (sign + 0.75 * Gaussian()),
            sign => Faded(sign, Math.Sqrt(-Math.Log(1 - random.NextDouble()))),
            // Hard decisions and tiny values tie often. The extremes make the largest costs.
            sign => random.Next(12) == 0 ? -sign : sign,
            _ => random.Next(-1, 2),
            _ => random.Next(2) == 0 ? -128 : 127,
        ];
        return [.. channels.Select(channel => Enumerable.Range(0, n).Select(i => Received(channel, i)).ToArray())];

        sbyte Received(Func<int, double> channel, int i) =>
            (sbyte)Math.Clamp(Math.Round(channel(1 - 2 * (codeword[i / 8] >> i % 8 & 1))), -128, 127);

        double Faded(int sign, double gain) => 40 * gain * (gain * sign + 0.5 * Gaussian());

        double Gaussian() =>
            Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
    }
}
