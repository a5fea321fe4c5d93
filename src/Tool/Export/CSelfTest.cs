using MeraGen.Packets;
using MeraGen.Reference;

namespace MeraGen.Tool.Export;

/// <summary>Has the reference answer the questions that Templates/self-test.in asks of the C.</summary>
internal sealed class CSelfTest
{
    private const uint Seed = 1;
    private const uint Name = 0x5A3C96E;

    /// <summary>From frames that no code corrects, to one in which the noise flips no sign and so ties nothing.</summary>
    private static readonly int[] Amplitudes = [16, 28, 40, 64];

    private readonly CodeDefinition code;
    private readonly ReferenceCodec reference;
    private readonly byte[] message;
    private readonly byte[] codeword;

    public CSelfTest(CodeDefinition declared)
    {
        CodeOptions maxLogSC = new()
        {
            N = declared.N,
            K = declared.K,
            Family = declared.Family,
            Boundary = declared.Boundary,
            Crc = declared.Crc,
            Systematic = declared.Systematic,
        };
        code = new(maxLogSC, (declared.Punctured, declared.Frozen));
        reference = new(code);
        message = Draw(Seed, code.MessageBytes);
        codeword = Encode(message);
    }

    /// <summary>The values of the self-test's template.</summary>
    public Dictionary<string, object> Values(CancellationToken cancellation) =>
        new([
            new("TestSeed", Seed),
            new("CodewordHash", HashOf(codeword)),
            new("DecoderChecks", string.Join('\n', DecoderChecks(cancellation))),
            .. code.Crc == CrcKind.None ? [] : OfSender(),
        ]);

    private static byte[] Draw(uint state, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => (byte)((state = state * 1664525 + 1013904223) >> 24))];

    private static string HashOf(byte[] bytes) =>
        CTemplate.Hex(bytes.Aggregate(0x811C9DC5, (hash, value) => (hash ^ value) * 0x01000193), 8) + "u";

    private byte[] Encode(byte[] bits)
    {
        byte[] encoded = new byte[code.CodewordBytes];
        reference.Encode(bits, encoded);
        return encoded;
    }

    /// <summary>The C may break a tie otherwise than the reference, so a frame that has one is left out.</summary>
    private IEnumerable<string> DecoderChecks(CancellationToken cancellation)
    {
        ReferenceEncoder encoder = new(code);
        foreach (int amplitude in Amplitudes)
        {
            cancellation.ThrowIfCancellationRequested();
            (List<Survivor> paths, List<DroppedPath> dropped) = ListDecoder.Decode(code, Received(amplitude), 1);
            if (dropped.Exists(path => path.Margin == 0))
            {
                continue;
            }

            bool[] payload = encoder.PayloadOf(paths[0].Inputs);
            byte[] decoded = new byte[code.MessageBytes];
            PackedBits.Pack(payload, code.K, decoded);
            string answers = $"{(encoder.HasValidCrc(payload) ? "true" : "false")}, {HashOf(decoded)}";
            yield return $"        passes = passes && decodes(codeword, {amplitude}, message, workspace, {answers});";
        }
    }

    private double[] Received(int amplitude) =>
        [
            .. Draw((uint)amplitude, 2 * code.N)
                .Chunk(2)
                .Select((pair, i) => pair[0] / 4 - pair[1] / 4 + amplitude * (1 - 2 * PackedBits.Bit(codeword, i))),
        ];

    /// <summary>The first frame has the header, and the last the checks.</summary>
    private Dictionary<string, object> OfSender()
    {
        PacketFormat format = new(code.K, version: 2);
        PacketWriter packets = new(format, Name, repairPercent: 0);
        packets.Write(message);
        packets.Finish();
        int frames = packets.Ready.Length / format.PaddedBytes * format.Frames;
        IEnumerable<string> checks = new[] { 0, frames - 1 }.Select(index =>
            $"    passes = passes && sends(message, {index}, codeword, {HashOf(FrameOf(index))});"
        );
        return new()
        {
            ["TestName"] = CTemplate.Hex(Name, 7),
            ["TestFrames"] = frames,
            ["SenderChecks"] = string.Join('\n', checks),
        };

        byte[] FrameOf(int index)
        {
            byte[] carried = new byte[code.MessageBytes];
            byte[] sent = new byte[code.CodewordBytes];
            ReadOnlySpan<byte> packet = packets.Ready[(index / format.Frames * format.PaddedBytes)..];
            PackedBits.Copy(packet, index % format.Frames * code.K, carried, 0, code.K);
            new Scrambler(code.N).Scramble(Encode(carried), sent);
            return sent;
        }
    }
}
