using MeraGen.Decoding.SC;

namespace MeraGen.Decoding;

/// <summary>What a receiver needs of a generated code with a CRC, beyond its public methods.</summary>
internal interface IReceivingCodec
{
    /// <summary>Decodes a batch whose sizes are right.</summary>
    void Receive(ReadOnlySpan<sbyte> llrs, Span<byte> messages, Span<bool> valid, Reception reception);

    void Receive(ReadOnlySpan<float> llrs, Span<byte> messages, Span<bool> valid, Reception reception);

    /// <summary>Gives both verdicts and confidences, since a frame that passes its CRC by chance can also have 0.</summary>
    void Weigh(
        ReadOnlySpan<float> llrs,
        Span<byte> messages,
        Span<bool> valid,
        Span<double> confidences,
        Span<byte> workspace
    );

    /// <summary>See <see cref="OffsetScanner{TProgram, TSlot}.Scan"/>.</summary>
    void Scan(
        ReadOnlySpan<sbyte> samples,
        ReadOnlySpan<sbyte> negated,
        ReadOnlySpan<int> entries,
        Span<OffsetResult> results
    );
}
