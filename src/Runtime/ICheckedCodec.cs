namespace MeraGen;

/// <summary>
/// A code with a CRC. Its <c>Decode</c> methods throw <see cref="InvalidDataException"/> if the check fails.
/// </summary>
/// <remarks>Only MeraGen implements this interface, which may gain members.</remarks>
public interface ICheckedCodec : ICodec
{
    /// <summary>Decodes N LLRs, and says whether the CRC held.</summary>
    bool TryDecode(ReadOnlySpan<float> llrs, Span<byte> message);

    /// <summary>Decodes N LLRs in the given workspace, and says whether the CRC held.</summary>
    bool TryDecode(ReadOnlySpan<float> llrs, Span<byte> message, Span<byte> workspace);

    /// <summary>Decodes N LLRs, and says whether the CRC held.</summary>
    bool TryDecode(ReadOnlySpan<sbyte> llrs, Span<byte> message);

    /// <summary>Decodes N LLRs in the given workspace, and says whether the CRC held.</summary>
    bool TryDecode(ReadOnlySpan<sbyte> llrs, Span<byte> message, Span<byte> workspace);

    /// <summary>Decodes N packed hard decisions, and says whether the CRC held.</summary>
    bool TryDecodeHardBits(ReadOnlySpan<byte> codeword, Span<byte> message);

    /// <summary>Decodes N packed hard decisions in the given workspace, and says whether the CRC held.</summary>
    bool TryDecodeHardBits(ReadOnlySpan<byte> codeword, Span<byte> message, Span<byte> workspace);

    /// <summary>Decodes frames that lie back to back, and returns how many passed their CRC.</summary>
    int TryDecodeBatch(ReadOnlySpan<float> llrs, Span<byte> messages, Span<bool> valid);

    /// <summary>
    /// Decodes frames that lie back to back in the given workspace, and returns how many passed their CRC.
    /// </summary>
    int TryDecodeBatch(ReadOnlySpan<float> llrs, Span<byte> messages, Span<bool> valid, Span<byte> workspace);

    /// <summary>Decodes frames that lie back to back, and returns how many passed their CRC.</summary>
    int TryDecodeBatch(ReadOnlySpan<sbyte> llrs, Span<byte> messages, Span<bool> valid);

    /// <summary>
    /// Decodes frames that lie back to back in the given workspace, and returns how many passed their CRC.
    /// </summary>
    int TryDecodeBatch(ReadOnlySpan<sbyte> llrs, Span<byte> messages, Span<bool> valid, Span<byte> workspace);
}
