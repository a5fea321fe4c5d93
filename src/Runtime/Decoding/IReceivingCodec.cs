using MeraGen.Decoding.SC;

namespace MeraGen.Decoding;

/// <summary>What a receiver of messages needs of a generated code with a CRC, beyond its public methods.</summary>
internal interface IReceivingCodec
{
    /// <summary>
    /// Decodes a batch whose sizes are right, and also writes the codeword of each frame that passes.
    /// </summary>
    void Receive(ReadOnlySpan<sbyte> llrs, Span<byte> messages, Span<bool> valid, Span<byte> codewords);

    /// <summary>See <see cref="OffsetScanner{TProgram, TSlot}.Scan"/>.</summary>
    void Scan(
        ReadOnlySpan<sbyte> samples,
        ReadOnlySpan<sbyte> negated,
        ReadOnlySpan<int> entries,
        Span<OffsetResult> results
    );
}
