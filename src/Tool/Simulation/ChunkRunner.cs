using System.Numerics;
using MeraGen.Tool.Codecs;
using MeraGen.Tool.Results;

namespace MeraGen.Tool.Simulation;

/// <summary>A frame that was decoded wrongly, or refused.</summary>
internal readonly record struct FrameError(int Frame, int Bits, bool Undetected, bool FoolsMl)
{
    public Counts Counts => new(0, 1, Bits, (long)Bits * Bits, Undetected ? 1 : 0) { MlErrors = FoolsMl ? 1 : 0 };
}

/// <summary>One thread's buffers. A chunk's frames depend only on the seed, the point and the chunk's number.</summary>
internal sealed class ChunkRunner
{
    private const int Batch = 64;

    private readonly Link link;
    private readonly Channel channel;
    private readonly long seed;
    private readonly Transmitter transmitter;
    private readonly byte[] sent;
    private readonly byte[] received;
    private readonly byte[] codewords;
    private readonly byte[] workspace;
    private readonly float[] floats;
    private readonly sbyte[] bytes;
    private readonly bool[] valid = new bool[Batch];
    private readonly double[] confidences = new double[Batch];

    public ChunkRunner(Link link, Channel channel, long seed)
    {
        this.link = link;
        this.channel = channel;
        this.seed = seed;
        CodeDefinition code = link.Code;
        transmitter = new(channel, code.N);
        sent = new byte[Batch * code.MessageBytes];
        received = new byte[Batch * code.MessageBytes];
        codewords = new byte[Batch * code.CodewordBytes];
        workspace = new byte[link.Codec.BatchWorkspaceBytes];
        floats = new float[link is { Decoder: DecoderKind.Int8, CountsMlErrors: false } ? 0 : Batch * code.N];
        bytes = new sbyte[link.Decoder == DecoderKind.Int8 ? Batch * code.N : 0];
    }

    /// <summary>Enough work to make the hand-over between threads cheap.</summary>
    public static int FramesPerChunk(int n) => Batch * Math.Max(1, 4096 / n);

    public List<FrameError> Run(long chunk)
    {
        RandomLanes random = new(seed, (long)channel.Kind, BitConverter.DoubleToInt64Bits(channel.Point), chunk);
        List<FrameError> errors = [];
        for (int first = 0; first < FramesPerChunk(link.Code.N); first += Batch)
        {
            Send(ref random);
            Decode();
            Compare(first, errors);
        }

        return errors;
    }

    private void Send(ref RandomLanes random)
    {
        CodeDefinition code = link.Code;
        random.Fill(sent);
        link.Codec.EncodeBatch(sent, codewords);
        for (int frame = 0; frame < Batch; frame++)
        {
            sent[(frame + 1) * code.MessageBytes - 1] &= (byte)(0xFF >> (-code.K & 7));
            ReadOnlySpan<float> llrs = transmitter.Send(
                codewords.AsSpan(frame * code.CodewordBytes, code.CodewordBytes),
                ref random
            );
            if (link.Decoder == DecoderKind.Int8)
            {
                Llr.Quantize(llrs, bytes.AsSpan(frame * code.N, code.N), transmitter.ByteScale);
            }

            if (floats.Length > 0)
            {
                llrs.CopyTo(floats.AsSpan(frame * code.N));
            }
        }
    }

    private void Decode()
    {
        CodeDefinition code = link.Code;
        if (link.MaximumLikelihood is { } elimination)
        {
            // A frame that is not determined delivers none of its bits, which count as zeros.
            Array.Clear(received);
            for (int frame = 0; frame < Batch; frame++)
            {
                valid[frame] = elimination.TryDecode(
                    floats.AsSpan(frame * code.N, code.N),
                    received.AsSpan(frame * code.MessageBytes)
                );
            }
        }
        else if (link.MinConfidence is { } least)
        {
            // A failed CRC gives 0, and is refused at any threshold.
            link.Codec.DecodeBatchWithConfidence(floats, received, confidences, workspace);
            for (int frame = 0; frame < Batch; frame++)
            {
                valid[frame] = confidences[frame] >= least && confidences[frame] > 0;
            }
        }
        else if (link.Decoder == DecoderKind.Int8)
        {
            link.Codec.DecodeAll(bytes, received, valid, workspace);
        }
        else
        {
            link.Codec.DecodeAll(floats, received, valid, workspace);
        }
    }

    private void Compare(int first, List<FrameError> errors)
    {
        int length = link.Code.MessageBytes;
        for (int frame = 0; frame < Batch; frame++)
        {
            ReadOnlySpan<byte> expected = sent.AsSpan(frame * length, length);
            ReadOnlySpan<byte> actual = received.AsSpan(frame * length, length);
            if (valid[frame] && expected.SequenceEqual(actual))
            {
                continue;
            }

            int bits = 0;
            for (int i = 0; i < length; i++)
            {
                bits += BitOperations.PopCount((uint)(expected[i] ^ actual[i]));
            }

            errors.Add(new(first + frame, bits, valid[frame], link.CountsMlErrors && FoolsMl(frame, actual)));
        }
    }

    /// <summary>
    /// Whether a result is wrong, and by the true LLRs at least as likely as what was sent. One that failed its CRC
    /// counts too, since its message has a codeword all the same. Elimination fails only on a tie.
    /// </summary>
    private bool FoolsMl(int frame, ReadOnlySpan<byte> result)
    {
        CodeDefinition code = link.Code;
        ReadOnlySpan<byte> right = codewords.AsSpan(frame * code.CodewordBytes, code.CodewordBytes);
        Span<byte> rival = stackalloc byte[code.CodewordBytes];
        link.Codec.Encode(result, rival);
        double behind = 0;
        for (int i = 0; i < code.N; i++)
        {
            int difference = PackedBits.Bit(rival, i) - PackedBits.Bit(right, i);
            behind += difference == 0 ? 0 : difference * floats[frame * code.N + i];
        }

        return link.Decoder == DecoderKind.Ml || (behind <= 0 && !rival.SequenceEqual(right));
    }
}
