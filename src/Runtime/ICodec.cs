namespace MeraGen;

/// <summary>
/// A code as an object: pass <c>Link.Codec</c>, or a <c>RuntimeCodec</c>. The methods are those of a generated
/// type, and thread-safe. Bits are packed least significant first; a positive LLR means 0.
/// </summary>
/// <remarks>Only MeraGen implements this interface, which may gain members.</remarks>
public interface ICodec
{
    /// <summary>The code, with its sizes.</summary>
    CodeDefinition Definition { get; }

    /// <summary>The bytes that a single frame's workspace needs.</summary>
    int WorkspaceBytes { get; }

    /// <summary>The bytes that a batch's workspace needs, for any number of frames.</summary>
    int BatchWorkspaceBytes { get; }

    /// <summary>Encodes one message.</summary>
    void Encode(ReadOnlySpan<byte> message, Span<byte> codeword);

    /// <summary>Encodes messages that lie back to back.</summary>
    void EncodeBatch(ReadOnlySpan<byte> messages, Span<byte> codewords);

    /// <summary>Decodes N LLRs.</summary>
    void Decode(ReadOnlySpan<float> llrs, Span<byte> message);

    /// <summary>Decodes N LLRs in the given workspace.</summary>
    void Decode(ReadOnlySpan<float> llrs, Span<byte> message, Span<byte> workspace);

    /// <summary>Decodes N LLRs.</summary>
    void Decode(ReadOnlySpan<sbyte> llrs, Span<byte> message);

    /// <summary>Decodes N LLRs in the given workspace.</summary>
    void Decode(ReadOnlySpan<sbyte> llrs, Span<byte> message, Span<byte> workspace);

    /// <summary>Decodes N packed hard decisions.</summary>
    void DecodeHardBits(ReadOnlySpan<byte> codeword, Span<byte> message);

    /// <summary>Decodes N packed hard decisions in the given workspace.</summary>
    void DecodeHardBits(ReadOnlySpan<byte> codeword, Span<byte> message, Span<byte> workspace);

    /// <summary>Decodes frames that lie back to back.</summary>
    void DecodeBatch(ReadOnlySpan<float> llrs, Span<byte> messages);

    /// <summary>Decodes frames that lie back to back in the given workspace.</summary>
    void DecodeBatch(ReadOnlySpan<float> llrs, Span<byte> messages, Span<byte> workspace);

    /// <summary>Decodes frames that lie back to back.</summary>
    void DecodeBatch(ReadOnlySpan<sbyte> llrs, Span<byte> messages);

    /// <summary>Decodes frames that lie back to back in the given workspace.</summary>
    void DecodeBatch(ReadOnlySpan<sbyte> llrs, Span<byte> messages, Span<byte> workspace);

    /// <summary>
    /// Decodes N true LLRs, and returns the probability that the message is right. That is 0 if the CRC fails.
    /// </summary>
    double DecodeWithConfidence(ReadOnlySpan<float> llrs, Span<byte> message);

    /// <summary>Decodes N true LLRs in the given workspace, and returns the confidence.</summary>
    double DecodeWithConfidence(ReadOnlySpan<float> llrs, Span<byte> message, Span<byte> workspace);

    /// <summary>Decodes frames of true LLRs that lie back to back, and writes a confidence for each.</summary>
    void DecodeBatchWithConfidence(ReadOnlySpan<float> llrs, Span<byte> messages, Span<double> confidences);

    /// <summary>Decodes frames of true LLRs in the given workspace, and writes a confidence for each.</summary>
    void DecodeBatchWithConfidence(
        ReadOnlySpan<float> llrs,
        Span<byte> messages,
        Span<double> confidences,
        Span<byte> workspace
    );
}
