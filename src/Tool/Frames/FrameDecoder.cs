using System.Numerics;
using System.Runtime.InteropServices;
using MeraGen.Decoding;
using MeraGen.Tool.Codecs;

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
        if (takesBytes)
        {
            ReadOnlySpan<sbyte> bytes = MemoryMarshal.Cast<byte, sbyte>(values)[..(rows * code.N)];
            LookForBits(bytes, before);
            Decode(bytes);
        }
        else
        {
            ReadOnlySpan<float> floats = MemoryMarshal.Cast<byte, float>(values)[..(rows * code.N)];
            LookForBits(floats, before);
            Decode(floats);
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

    /// <summary>Only the thread with the first batch writes the answer.</summary>
    private void LookForBits<T>(ReadOnlySpan<T> llrs, long before)
        where T : INumberBase<T>
    {
        if (before == 0)
        {
            tally.LooksLikeBits = llrs.Contains(T.Zero) && !llrs.ContainsAnyExcept(T.Zero, T.One);
        }
    }

    private void Decode(ReadOnlySpan<sbyte> llrs)
    {
        if (widened.Length == 0)
        {
            codec.DecodeAll(llrs, messages, Valid, workspace);
            return;
        }

        for (int i = 0; i < llrs.Length; i++)
        {
            widened[i] = llrs[i];
        }

        Decode(widened.AsSpan(0, llrs.Length));
    }

    private void Decode(ReadOnlySpan<float> llrs)
    {
        if (posteriors.Length > 0)
        {
            DecodeSoft(llrs);
        }
        else if (confidences.Length == 0)
        {
            codec.DecodeAll(llrs, messages, Valid, workspace);
        }
        else if (codec is IReceivingCodec withCrc)
        {
            withCrc.Weigh(llrs, messages, Valid, Confidences, workspace);
        }
        else
        {
            codec.DecodeBatchWithConfidence(llrs, messages, Confidences, workspace);
            Valid.Fill(true);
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
