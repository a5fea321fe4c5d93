using System.Runtime.InteropServices;

namespace MeraGen.Tool.Frames;

/// <summary>What the threads that decode have seen between them.</summary>
internal sealed class DecodingTally
{
    private long failed;

    public long Failed => Interlocked.Read(ref failed);

    /// <summary>Whether the first batch has only zeros and ones, as hard bits would.</summary>
    public bool LooksLikeBits { get; set; }

    public void AddFailed(int count) => Interlocked.Add(ref failed, count);
}

/// <summary>Turns rows of N LLRs into rows of K bits, and whatever else is wanted. Soft output takes a <see cref="RuntimeCodec"/>.</summary>
internal sealed class FrameDecoder : IFrameWorker
{
    private readonly ICodec codec;
    private readonly CodeDefinition code;
    private readonly DecodingTally tally;
    private readonly bool takesBytes;
    private readonly byte[] workspace;
    private readonly byte[] messages;
    private readonly byte[] bits;
    private readonly byte[] verdicts;

    // Each is empty unless it is needed.
    private readonly byte[] confidences;
    private readonly byte[] posteriors;
    private readonly float[] widened;
    private int count;

    public FrameDecoder(ICodec codec, OutputKind[] wanted, bool takesBytes, int batchRows, DecodingTally tally)
    {
        (this.codec, this.takesBytes, this.tally, code) = (codec, takesBytes, tally, codec.Definition);
        bool isSoft = wanted.Contains(OutputKind.Soft);
        bool weighs = isSoft || wanted.Contains(OutputKind.Confidence);
        workspace = new byte[codec.BatchWorkspaceBytes];
        messages = new byte[batchRows * code.MessageBytes];
        bits = new byte[batchRows * code.K];
        verdicts = new byte[batchRows];
        confidences = new byte[weighs ? batchRows * sizeof(double) : 0];
        posteriors = new byte[isSoft ? batchRows * code.N * sizeof(float) : 0];
        widened = new float[takesBytes && (weighs || code.Metric == DecodingMetric.Exact) ? batchRows * code.N : 0];
    }

    private Span<bool> Valid => MemoryMarshal.Cast<byte, bool>(verdicts.AsSpan(0, count));

    private Span<double> Confidences => MemoryMarshal.Cast<byte, double>(confidences.AsSpan());

    public void Take(ReadOnlySpan<byte> values, int rows, long before)
    {
        count = rows;
        Valid.Fill(true);
        ReadOnlySpan<sbyte> bytes = takesBytes ? MemoryMarshal.Cast<byte, sbyte>(values)[..(rows * code.N)] : [];
        for (int i = 0; widened.Length > 0 && i < bytes.Length; i++)
        {
            widened[i] = bytes[i];
        }

        if (takesBytes && widened.Length == 0)
        {
            Decode(bytes);
            tally.LooksLikeBits |=
                before == 0 && bytes.Contains((sbyte)0) && !bytes.ContainsAnyExcept((sbyte)0, (sbyte)1);
        }
        else
        {
            ReadOnlySpan<float> floats = (takesBytes ? widened : MemoryMarshal.Cast<byte, float>(values))[
                ..(rows * code.N)
            ];
            Decode(floats);
            tally.LooksLikeBits |= before == 0 && floats.Contains(0) && !floats.ContainsAnyExcept(0, 1);
        }

        tally.AddFailed(Valid.Count(false));
        BitBytes.Unpack(messages, code.K, bits.AsSpan(0, rows * code.K));
    }

    public ReadOnlyMemory<byte> Result(OutputKind kind) =>
        kind switch
        {
            OutputKind.Bits => bits.AsMemory(0, count * code.K),
            OutputKind.Valid => verdicts.AsMemory(0, count),
            OutputKind.Confidence => confidences.AsMemory(0, count * sizeof(double)),
            _ => posteriors.AsMemory(0, count * code.N * sizeof(float)),
        };

    private void Decode(ReadOnlySpan<sbyte> llrs)
    {
        if (codec is ICheckedCodec withCrc)
        {
            withCrc.TryDecodeBatch(llrs, messages, Valid, workspace);
        }
        else
        {
            codec.DecodeBatch(llrs, messages, workspace);
        }
    }

    private void Decode(ReadOnlySpan<float> llrs)
    {
        if (posteriors.Length > 0)
        {
            DecodeSoft(llrs);
        }
        else if (confidences.Length > 0)
        {
            DecodeWithConfidence(llrs);
        }
        else if (codec is ICheckedCodec withCrc)
        {
            withCrc.TryDecodeBatch(llrs, messages, Valid, workspace);
        }
        else
        {
            codec.DecodeBatch(llrs, messages, workspace);
        }
    }

    /// <summary>A failed CRC gives a confidence of 0, but so can a frame that has passed it by chance.</summary>
    private void DecodeWithConfidence(ReadOnlySpan<float> llrs)
    {
        codec.DecodeBatchWithConfidence(llrs, messages, Confidences, workspace);
        for (int row = 0; codec is ICheckedCodec withCrc && row < count; row++)
        {
            Valid[row] = Confidences[row] > 0 || withCrc.TryDecode(llrs.Slice(row * code.N, code.N), bits, workspace);
        }
    }

    private void DecodeSoft(ReadOnlySpan<float> llrs)
    {
        for (int row = 0; row < count; row++)
        {
            (Confidences[row], Valid[row]) = ((RuntimeCodec)codec).DecodeSoft(
                llrs.Slice(row * code.N, code.N),
                messages.AsSpan(row * code.MessageBytes),
                MemoryMarshal.Cast<byte, float>(posteriors.AsSpan())[(row * code.N)..],
                workspace,
                pooled: false
            );
        }
    }
}
