using MeraGen.Reference;

namespace MeraGen;

/// <summary>
/// Interprets any <see cref="CodeDefinition"/> at run time, in O(N log N) for each path. It is plain and slow, it allocates, and
/// generated code is tested against it. An instance is thread-safe. Bits are packed least significant first; a positive LLR means 0.
/// </summary>
public sealed class ReferenceCodec
{
    /// <summary>Makes a codec for <paramref name="definition"/>.</summary>
    public ReferenceCodec(CodeDefinition definition) => Definition = definition ?? throw new ArgumentNullException(nameof(definition));

    /// <summary>The code.</summary>
    public CodeDefinition Definition { get; }

    /// <summary>Encodes a message of exactly <see cref="CodeDefinition.MessageBytes"/> bytes into <see cref="CodeDefinition.CodewordBytes"/>.</summary>
    /// <exception cref="ArgumentException">The input has the wrong length, or the output is too short.</exception>
    public void Encode(ReadOnlySpan<byte> message, Span<byte> codeword)
    {
        Sizes.RequireExactly(message.Length, Definition.MessageBytes, nameof(message));
        Sizes.RequireAtLeast(codeword.Length, Definition.CodewordBytes, nameof(codeword));
        PackedBits.Pack(new ReferenceEncoder(Definition).Encode(PackedBits.Unpack(message, Definition.K)), Definition.N, codeword);
    }

    /// <summary>Decodes exactly N LLRs. NaN counts as erased, infinity as certain, and a tie decides 0.</summary>
    /// <exception cref="ArgumentException">The input has the wrong length, or the output is too short.</exception>
    /// <exception cref="InvalidDataException">The code has a CRC, and it failed.</exception>
    public void Decode(ReadOnlySpan<float> llrs, Span<byte> message)
    {
        if (!DecodeFrame(llrs, message))
        {
            throw Sizes.FailedCheck();
        }
    }

    /// <summary>Decodes like <see cref="Decode"/>, and says whether the CRC held. If it did not, the message is the best guess.</summary>
    /// <exception cref="ArgumentException">The input has the wrong length, or the output is too short.</exception>
    /// <exception cref="InvalidOperationException">The code has no CRC.</exception>
    public bool TryDecode(ReadOnlySpan<float> llrs, Span<byte> message) => Definition.Crc != CrcKind.None
        ? DecodeFrame(llrs, message)
        : throw new InvalidOperationException("This code has no CRC, so it cannot tell whether a frame was decoded. Call Decode.");

    private bool DecodeFrame(ReadOnlySpan<float> llrs, Span<byte> message)
    {
        Sizes.RequireExactly(llrs.Length, Definition.N, nameof(llrs));
        Sizes.RequireAtLeast(message.Length, Definition.MessageBytes, nameof(message));
        double[] channel = [.. llrs.ToArray().Select(llr => float.IsNaN(llr) ? 0.0 : llr)];
        ReferenceEncoder encoder = new(Definition);
        bool hasCrc = Definition.Crc != CrcKind.None;
        List<bool[]> payloads = Candidates(hasCrc ? 1 : Definition.ListSize);
        if (Definition.ListSize > 1 && !payloads.Any(encoder.HasValidCrc) && channel.Any(llr => llr != channel[0]))
        {
            payloads = Candidates(Definition.ListSize);
        }

        bool[]? valid = payloads.Find(encoder.HasValidCrc);
        PackedBits.Pack(valid ?? payloads[0], Definition.K, message);
        return valid is not null;

        List<bool[]> Candidates(int listSize) => [.. ListDecoder.Decode(Definition, channel, listSize).Select(encoder.PayloadOf)];
    }
}
