using MeraGen.CompilerServices;

namespace MeraGen.Decoding;

internal class GeneratedCodec<TProgram> : ICodec
    where TProgram : struct, ICodeProgram
{
    public static readonly GeneratedCodec<TProgram> Instance = new();

    public CodeDefinition Definition => Engine.Definition<TProgram>();

    public int WorkspaceBytes => Pinning<TProgram>.Layout.ConfidenceBytes;

    public int BatchWorkspaceBytes => Pinning<TProgram>.Layout.BatchBytes;

    public void Encode(ReadOnlySpan<byte> message, Span<byte> codeword) => Engine.Encode<TProgram>(message, codeword);

    public void EncodeBatch(ReadOnlySpan<byte> messages, Span<byte> codewords) =>
        Engine.EncodeBatch<TProgram>(messages, codewords);

    public void Decode(ReadOnlySpan<float> llrs, Span<byte> message) =>
        Engine.Decode<TProgram, float>(llrs, message, default, pooled: true);

    public void Decode(ReadOnlySpan<float> llrs, Span<byte> message, Span<byte> workspace) =>
        Engine.Decode<TProgram, float>(llrs, message, workspace, pooled: false);

    public void Decode(ReadOnlySpan<sbyte> llrs, Span<byte> message) =>
        Engine.Decode<TProgram, sbyte>(llrs, message, default, pooled: true);

    public void Decode(ReadOnlySpan<sbyte> llrs, Span<byte> message, Span<byte> workspace) =>
        Engine.Decode<TProgram, sbyte>(llrs, message, workspace, pooled: false);

    public void DecodeHardBits(ReadOnlySpan<byte> codeword, Span<byte> message) =>
        Engine.DecodeHardBits<TProgram>(codeword, message, default, pooled: true);

    public void DecodeHardBits(ReadOnlySpan<byte> codeword, Span<byte> message, Span<byte> workspace) =>
        Engine.DecodeHardBits<TProgram>(codeword, message, workspace, pooled: false);

    public void DecodeBatch(ReadOnlySpan<float> llrs, Span<byte> messages) =>
        Engine.DecodeBatch<TProgram, float>(llrs, messages, default, pooled: true);

    public void DecodeBatch(ReadOnlySpan<float> llrs, Span<byte> messages, Span<byte> workspace) =>
        Engine.DecodeBatch<TProgram, float>(llrs, messages, workspace, pooled: false);

    public void DecodeBatch(ReadOnlySpan<sbyte> llrs, Span<byte> messages) =>
        Engine.DecodeBatch<TProgram, sbyte>(llrs, messages, default, pooled: true);

    public void DecodeBatch(ReadOnlySpan<sbyte> llrs, Span<byte> messages, Span<byte> workspace) =>
        Engine.DecodeBatch<TProgram, sbyte>(llrs, messages, workspace, pooled: false);

    public double DecodeWithConfidence(ReadOnlySpan<float> llrs, Span<byte> message) =>
        Engine.DecodeWithConfidence<TProgram>(llrs, message, default, pooled: true);

    public double DecodeWithConfidence(ReadOnlySpan<float> llrs, Span<byte> message, Span<byte> workspace) =>
        Engine.DecodeWithConfidence<TProgram>(llrs, message, workspace, pooled: false);

    public void DecodeBatchWithConfidence(ReadOnlySpan<float> llrs, Span<byte> messages, Span<double> confidences) =>
        Engine.DecodeBatchWithConfidence<TProgram>(llrs, messages, confidences, default, pooled: true);

    public void DecodeBatchWithConfidence(
        ReadOnlySpan<float> llrs,
        Span<byte> messages,
        Span<double> confidences,
        Span<byte> workspace
    ) => Engine.DecodeBatchWithConfidence<TProgram>(llrs, messages, confidences, workspace, pooled: false);
}

internal abstract class GeneratedCheckedCodec<TProgram> : GeneratedCodec<TProgram>, ICheckedCodec
    where TProgram : struct, ICodeProgram
{
    public bool TryDecode(ReadOnlySpan<float> llrs, Span<byte> message) =>
        Engine.TryDecode<TProgram, float>(llrs, message, default, pooled: true);

    public bool TryDecode(ReadOnlySpan<float> llrs, Span<byte> message, Span<byte> workspace) =>
        Engine.TryDecode<TProgram, float>(llrs, message, workspace, pooled: false);

    public bool TryDecode(ReadOnlySpan<sbyte> llrs, Span<byte> message) =>
        Engine.TryDecode<TProgram, sbyte>(llrs, message, default, pooled: true);

    public bool TryDecode(ReadOnlySpan<sbyte> llrs, Span<byte> message, Span<byte> workspace) =>
        Engine.TryDecode<TProgram, sbyte>(llrs, message, workspace, pooled: false);

    public bool TryDecodeHardBits(ReadOnlySpan<byte> codeword, Span<byte> message) =>
        Engine.TryDecodeHardBits<TProgram>(codeword, message, default, pooled: true);

    public bool TryDecodeHardBits(ReadOnlySpan<byte> codeword, Span<byte> message, Span<byte> workspace) =>
        Engine.TryDecodeHardBits<TProgram>(codeword, message, workspace, pooled: false);

    public int TryDecodeBatch(ReadOnlySpan<float> llrs, Span<byte> messages, Span<bool> valid) =>
        Engine.TryDecodeBatch<TProgram, float>(llrs, messages, valid, default, pooled: true);

    public int TryDecodeBatch(ReadOnlySpan<float> llrs, Span<byte> messages, Span<bool> valid, Span<byte> workspace) =>
        Engine.TryDecodeBatch<TProgram, float>(llrs, messages, valid, workspace, pooled: false);

    public int TryDecodeBatch(ReadOnlySpan<sbyte> llrs, Span<byte> messages, Span<bool> valid) =>
        Engine.TryDecodeBatch<TProgram, sbyte>(llrs, messages, valid, default, pooled: true);

    public int TryDecodeBatch(ReadOnlySpan<sbyte> llrs, Span<byte> messages, Span<bool> valid, Span<byte> workspace) =>
        Engine.TryDecodeBatch<TProgram, sbyte>(llrs, messages, valid, workspace, pooled: false);
}
