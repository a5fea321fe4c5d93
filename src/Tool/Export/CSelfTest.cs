using MeraGen.Packets;
using MeraGen.Reference;
using static MeraGen.Tool.Export.KnownAnswers;

namespace MeraGen.Tool.Export;

/// <summary>Has the reference answer the questions that Templates/Code/self-test.in asks of the C.</summary>
internal sealed class CSelfTest
{
    private const uint Name = 0x5A3C96E;

    /// <summary>From frames that no code corrects, to one in which the noise flips no sign and so ties nothing.</summary>
    private static readonly int[] Amplitudes = [16, 28, 40, 64];

    private readonly CodeDefinition code;
    private readonly CList list;
    private readonly int workspaceBytes;
    private readonly ReferenceCodec reference;
    private readonly byte[] message;
    private readonly byte[] codeword;

    /// <summary>The test has only the <paramref name="workspaceBytes"/> of the SC decoder.</summary>
    public CSelfTest(CodeDefinition declared, CList list, int workspaceBytes)
    {
        code = UnderMaxLog(declared, listSize: 1);
        (this.list, this.workspaceBytes) = (list, workspaceBytes);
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
            .. list.Paths == 1 ? [] : OfList(cancellation),
        ]);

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
            double[] llrs = [.. AddNoise(codeword, code.N, amplitude, (uint)amplitude).Select(llr => (double)llr)];
            (List<Survivor> paths, List<DroppedPath> dropped) = ListDecoder.Decode(code, llrs, 1);
            if (dropped.Exists(path => path.Margin == 0))
            {
                continue;
            }

            bool[] payload = encoder.PayloadOf(paths[0].Inputs);
            byte[] decoded = new byte[code.MessageBytes];
            PackedBits.Pack(payload, code.K, decoded);
            Answer answer = new(encoder.HasValidCrc(payload), HashOf(decoded));
            yield return $"        passes = passes && decodes(codeword, {amplitude}, message, workspace, {answer});";
        }
    }

    /// <summary>It takes the longest list that fits. Where not even two paths do, they are small enough for the stack.</summary>
    private Dictionary<string, object> OfList(CancellationToken cancellation)
    {
        CList tested = list;
        while (tested.Paths > 2 && tested.WorkspaceBytes > workspaceBytes)
        {
            tested = tested with { Paths = tested.Paths / 2 };
        }

        IEnumerable<string> checks = FramesForList(code, tested.Paths, Decode, cancellation)
            .Select(frame =>
                $"        passes = passes && decodes_by_list(codeword, {frame.Noise}, message, workspace, {frame.Answer});"
            );
        return new()
        {
            ["TestPaths"] = tested.Paths,
            ["TestWorkspaceBytes"] = tested.WorkspaceBytes,
            ["TestsOnStack"] = tested.WorkspaceBytes > workspaceBytes,
            ["ListChecks"] = string.Join('\n', checks),
        };

        Answer Decode(CodeDefinition decoder, Noise noise)
        {
            byte[] decoded = new byte[code.MessageBytes];
            float[] llrs = AddNoise(codeword, code.N, noise.Amplitude, noise.Seed);
            return new(new ReferenceCodec(decoder).DecodeFrame(llrs, decoded), HashOf(decoded));
        }
    }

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
