using MeraGen.Decoding;
using MeraGen.Decoding.SC;

namespace MeraGen.Tests;

/// <summary>A generated codec that counts the frames that a receiver gives it, and has no other use.</summary>
internal sealed class CountingCodec(ICheckedCodec codec) : ICheckedCodec, IReceivingCodec
{
    private readonly IReceivingCodec receiving = (IReceivingCodec)codec;

    public int Frames { get; private set; }

    /// <summary>The frames that were allowed more than 32 paths.</summary>
    public int LongFrames { get; private set; }

    public int MostPaths { get; private set; }

    public CodeDefinition Definition => codec.Definition;

    public int WorkspaceBytes => codec.WorkspaceBytes;

    public int BatchWorkspaceBytes => codec.BatchWorkspaceBytes;

    public void Receive(ReadOnlySpan<sbyte> llrs, Span<byte> messages, Span<bool> valid, Reception reception)
    {
        Count(llrs.Length, reception);
        receiving.Receive(llrs, messages, valid, reception);
    }

    public void Receive(ReadOnlySpan<float> llrs, Span<byte> messages, Span<bool> valid, Reception reception)
    {
        Count(llrs.Length, reception);
        receiving.Receive(llrs, messages, valid, reception);
    }

    public void Scan(
        ReadOnlySpan<sbyte> samples,
        ReadOnlySpan<sbyte> negated,
        ReadOnlySpan<int> entries,
        Span<OffsetResult> results
    ) => receiving.Scan(samples, negated, entries, results);

    public void Encode(ReadOnlySpan<byte> message, Span<byte> codeword) => throw new NotSupportedException();

    public void EncodeBatch(ReadOnlySpan<byte> messages, Span<byte> codewords) => throw new NotSupportedException();

    public void Decode(ReadOnlySpan<float> llrs, Span<byte> message) => throw new NotSupportedException();

    public void Decode(ReadOnlySpan<float> llrs, Span<byte> message, Span<byte> workspace) =>
        throw new NotSupportedException();

    public void Decode(ReadOnlySpan<sbyte> llrs, Span<byte> message) => throw new NotSupportedException();

    public void Decode(ReadOnlySpan<sbyte> llrs, Span<byte> message, Span<byte> workspace) =>
        throw new NotSupportedException();

    public void DecodeHardBits(ReadOnlySpan<byte> codeword, Span<byte> message) => throw new NotSupportedException();

    public void DecodeHardBits(ReadOnlySpan<byte> codeword, Span<byte> message, Span<byte> workspace) =>
        throw new NotSupportedException();

    public void DecodeBatch(ReadOnlySpan<float> llrs, Span<byte> messages) => throw new NotSupportedException();

    public void DecodeBatch(ReadOnlySpan<float> llrs, Span<byte> messages, Span<byte> workspace) =>
        throw new NotSupportedException();

    public void DecodeBatch(ReadOnlySpan<sbyte> llrs, Span<byte> messages) => throw new NotSupportedException();

    public void DecodeBatch(ReadOnlySpan<sbyte> llrs, Span<byte> messages, Span<byte> workspace) =>
        throw new NotSupportedException();

    public double DecodeWithConfidence(ReadOnlySpan<float> llrs, Span<byte> message) =>
        throw new NotSupportedException();

    public double DecodeWithConfidence(ReadOnlySpan<float> llrs, Span<byte> message, Span<byte> workspace) =>
        throw new NotSupportedException();

    public void DecodeBatchWithConfidence(ReadOnlySpan<float> llrs, Span<byte> messages, Span<double> confidences) =>
        throw new NotSupportedException();

    public void DecodeBatchWithConfidence(
        ReadOnlySpan<float> llrs,
        Span<byte> messages,
        Span<double> confidences,
        Span<byte> workspace
    ) => throw new NotSupportedException();

    public bool TryDecode(ReadOnlySpan<float> llrs, Span<byte> message) => throw new NotSupportedException();

    public bool TryDecode(ReadOnlySpan<float> llrs, Span<byte> message, Span<byte> workspace) =>
        throw new NotSupportedException();

    public bool TryDecode(ReadOnlySpan<sbyte> llrs, Span<byte> message) => throw new NotSupportedException();

    public bool TryDecode(ReadOnlySpan<sbyte> llrs, Span<byte> message, Span<byte> workspace) =>
        throw new NotSupportedException();

    public bool TryDecodeHardBits(ReadOnlySpan<byte> codeword, Span<byte> message) => throw new NotSupportedException();

    public bool TryDecodeHardBits(ReadOnlySpan<byte> codeword, Span<byte> message, Span<byte> workspace) =>
        throw new NotSupportedException();

    public int TryDecodeBatch(ReadOnlySpan<float> llrs, Span<byte> messages, Span<bool> valid) =>
        throw new NotSupportedException();

    public int TryDecodeBatch(ReadOnlySpan<float> llrs, Span<byte> messages, Span<bool> valid, Span<byte> workspace) =>
        throw new NotSupportedException();

    public int TryDecodeBatch(ReadOnlySpan<sbyte> llrs, Span<byte> messages, Span<bool> valid) =>
        throw new NotSupportedException();

    public int TryDecodeBatch(ReadOnlySpan<sbyte> llrs, Span<byte> messages, Span<bool> valid, Span<byte> workspace) =>
        throw new NotSupportedException();

    public void Weigh(
        ReadOnlySpan<float> llrs,
        Span<byte> messages,
        Span<bool> valid,
        Span<double> confidences,
        Span<byte> workspace
    ) => throw new NotSupportedException();

    private void Count(int llrs, Reception reception)
    {
        Frames += llrs / Definition.N;
        LongFrames += reception.MostPaths > 32 ? llrs / Definition.N : 0;
        MostPaths = Math.Max(MostPaths, reception.MostPaths);
    }
}
