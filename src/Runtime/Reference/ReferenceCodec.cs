using MeraGen.Reference;

namespace MeraGen;

/// <summary>
/// Interprets any <see cref="CodeDefinition"/> at run time, in O(N log N) for each path. It is plain and slow, it
/// allocates, and generated code is tested against it. An instance is thread-safe. Bits are packed least significant
/// first; a positive LLR means 0.
/// </summary>
public sealed class ReferenceCodec
{
    /// <summary>Makes a codec for <paramref name="definition"/>.</summary>
    public ReferenceCodec(CodeDefinition definition) =>
        Definition = definition ?? throw new ArgumentNullException(nameof(definition));

    /// <summary>The code.</summary>
    public CodeDefinition Definition { get; }

    /// <summary>
    /// Encodes a message of exactly <see cref="CodeDefinition.MessageBytes"/> bytes into
    /// <see cref="CodeDefinition.CodewordBytes"/>.
    /// </summary>
    /// <exception cref="ArgumentException">The input has the wrong length, or the output is too short.</exception>
    public void Encode(ReadOnlySpan<byte> message, Span<byte> codeword)
    {
        BufferChecks.RequireExactly(message.Length, Definition.MessageBytes, nameof(message));
        BufferChecks.RequireAtLeast(codeword.Length, Definition.CodewordBytes, nameof(codeword));
        PackedBits.Pack(
            new ReferenceEncoder(Definition).Encode(PackedBits.Unpack(message, Definition.K)),
            Definition.N,
            codeword
        );
    }

    /// <summary>Decodes exactly N LLRs. NaN counts as erased, infinity as certain, and a tie decides 0.</summary>
    /// <exception cref="ArgumentException">The input has the wrong length, or the output is too short.</exception>
    /// <exception cref="InvalidDataException">The code has a CRC, and it failed.</exception>
    public void Decode(ReadOnlySpan<float> llrs, Span<byte> message)
    {
        if (!DecodeFrame(llrs, message))
        {
            float[] negated = Array.ConvertAll(llrs.ToArray(), llr => -llr);
            throw BufferChecks.FailedCheck(
                BufferChecks.PassIsTelling(Definition.Crc, Definition.ListSize)
                    && DecodeFrame(negated, new byte[Definition.MessageBytes])
            );
        }
    }

    /// <summary>
    /// Decodes like <see cref="Decode"/>, and says whether the CRC held. If it did not, the message is the best guess.
    /// </summary>
    /// <exception cref="ArgumentException">The input has the wrong length, or the output is too short.</exception>
    /// <exception cref="InvalidOperationException">The code has no CRC.</exception>
    public bool TryDecode(ReadOnlySpan<float> llrs, Span<byte> message) =>
        Definition.Crc != CrcKind.None
            ? DecodeFrame(llrs, message)
            : throw new InvalidOperationException(
                "This code has no CRC, so it cannot tell whether a frame was decoded. Call Decode."
            );

    /// <summary>Without a CRC, every frame passes.</summary>
    internal bool DecodeFrame(ReadOnlySpan<float> llrs, Span<byte> message)
    {
        BufferChecks.RequireExactly(llrs.Length, Definition.N, nameof(llrs));
        BufferChecks.RequireAtLeast(message.Length, Definition.MessageBytes, nameof(message));
        double[] channel = [.. llrs.ToArray().Select(llr => float.IsNaN(llr) ? 0.0 : llr)];
        ReferenceEncoder encoder = new(Definition);
        StoppingRule rule = new(Definition, channel);
        Survivor? valid = null;
        foreach (int paths in rule.Stages)
        {
            (List<Survivor> survivors, List<DroppedPath> dropped) = ListDecoder.Decode(Definition, channel, paths);
            valid = survivors.Find(path => encoder.HasValidCrc(encoder.PayloadOf(path.Inputs)));
            PackedBits.Pack(encoder.PayloadOf((valid ?? survivors[0]).Inputs), Definition.K, message);
            if (valid is not null && (paths == Definition.ListSize || rule.Accepts(valid, dropped)))
            {
                break;
            }
        }

        return valid is not null;
    }
}
