using MeraGen.Decoding.SC;

namespace MeraGen.Decoding;

/// <summary>What the search for frames needs of a generated code with a CRC.</summary>
internal interface IScanningCodec
{
    /// <summary>See <see cref="OffsetScanner{TProgram, TSlot}.Scan"/>.</summary>
    void Scan(
        ReadOnlySpan<sbyte> samples,
        ReadOnlySpan<sbyte> negated,
        ReadOnlySpan<int> entries,
        Span<OffsetResult> results
    );
}
