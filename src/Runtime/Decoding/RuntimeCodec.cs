using MeraGen.Decoding;
using MeraGen.Decoding.AnyCode;
using MeraGen.Decoding.SC;
using static System.FormattableString;

namespace MeraGen;

/// <summary>
/// A fast codec for a code that is known only at run time. It emits no code, and is thread-safe. A declaration is faster
/// still. Without a CRC, every frame passes.
/// </summary>
public sealed class RuntimeCodec : ICheckedCodec, IReceivingCodec
{
    private readonly RuntimeCode code;

    /// <summary>Takes any code with an N of up to 32768.</summary>
    /// <exception cref="ArgumentException">The code is longer.</exception>
    public RuntimeCodec(CodeDefinition definition)
    {
        Definition = definition ?? throw new ArgumentNullException(nameof(definition));
        if (definition.N > CodeRules.MaxGeneratedLength)
        {
            throw new ArgumentException(
                Invariant($"N is {definition.N}; use at most {CodeRules.MaxGeneratedLength}, or ReferenceCodec."),
                nameof(definition)
            );
        }

        code = RuntimeCode.Of(definition);
    }

    /// <inheritdoc/>
    public CodeDefinition Definition { get; }

    /// <inheritdoc/>
    public int WorkspaceBytes => Engine.WorkspaceBytes;

    /// <inheritdoc/>
    public int BatchWorkspaceBytes => Engine.BatchWorkspaceBytes;

    /// <summary>The engine, set to this code for the call that follows.</summary>
    private ReceivingCodec<RuntimeProgram> Engine
    {
        get
        {
            RuntimeProgram.Choose(code);
            return ReceivingCodec<RuntimeProgram>.CheckedInstance;
        }
    }

    /// <inheritdoc/>
    public void Encode(ReadOnlySpan<byte> message, Span<byte> codeword) => Engine.Encode(message, codeword);

    /// <inheritdoc/>
    public void EncodeBatch(ReadOnlySpan<byte> messages, Span<byte> codewords) =>
        Engine.EncodeBatch(messages, codewords);

    /// <inheritdoc/>
    public void Decode(ReadOnlySpan<float> llrs, Span<byte> message) => Engine.Decode(llrs, message);

    /// <inheritdoc/>
    public void Decode(ReadOnlySpan<float> llrs, Span<byte> message, Span<byte> workspace) =>
        Engine.Decode(llrs, message, workspace);

    /// <inheritdoc/>
    public void Decode(ReadOnlySpan<sbyte> llrs, Span<byte> message) => Engine.Decode(llrs, message);

    /// <inheritdoc/>
    public void Decode(ReadOnlySpan<sbyte> llrs, Span<byte> message, Span<byte> workspace) =>
        Engine.Decode(llrs, message, workspace);

    /// <inheritdoc/>
    public void DecodeHardBits(ReadOnlySpan<byte> codeword, Span<byte> message) =>
        Engine.DecodeHardBits(codeword, message);

    /// <inheritdoc/>
    public void DecodeHardBits(ReadOnlySpan<byte> codeword, Span<byte> message, Span<byte> workspace) =>
        Engine.DecodeHardBits(codeword, message, workspace);

    /// <inheritdoc/>
    public void DecodeBatch(ReadOnlySpan<float> llrs, Span<byte> messages) => Engine.DecodeBatch(llrs, messages);

    /// <inheritdoc/>
    public void DecodeBatch(ReadOnlySpan<float> llrs, Span<byte> messages, Span<byte> workspace) =>
        Engine.DecodeBatch(llrs, messages, workspace);

    /// <inheritdoc/>
    public void DecodeBatch(ReadOnlySpan<sbyte> llrs, Span<byte> messages) => Engine.DecodeBatch(llrs, messages);

    /// <inheritdoc/>
    public void DecodeBatch(ReadOnlySpan<sbyte> llrs, Span<byte> messages, Span<byte> workspace) =>
        Engine.DecodeBatch(llrs, messages, workspace);

    /// <inheritdoc/>
    public double DecodeWithConfidence(ReadOnlySpan<float> llrs, Span<byte> message) =>
        Engine.DecodeWithConfidence(llrs, message);

    /// <inheritdoc/>
    public double DecodeWithConfidence(ReadOnlySpan<float> llrs, Span<byte> message, Span<byte> workspace) =>
        Engine.DecodeWithConfidence(llrs, message, workspace);

    /// <inheritdoc/>
    public void DecodeBatchWithConfidence(ReadOnlySpan<float> llrs, Span<byte> messages, Span<double> confidences) =>
        Engine.DecodeBatchWithConfidence(llrs, messages, confidences);

    /// <inheritdoc/>
    public void DecodeBatchWithConfidence(
        ReadOnlySpan<float> llrs,
        Span<byte> messages,
        Span<double> confidences,
        Span<byte> workspace
    ) => Engine.DecodeBatchWithConfidence(llrs, messages, confidences, workspace);

    /// <inheritdoc/>
    public bool TryDecode(ReadOnlySpan<float> llrs, Span<byte> message) => Engine.TryDecode(llrs, message);

    /// <inheritdoc/>
    public bool TryDecode(ReadOnlySpan<float> llrs, Span<byte> message, Span<byte> workspace) =>
        Engine.TryDecode(llrs, message, workspace);

    /// <inheritdoc/>
    public bool TryDecode(ReadOnlySpan<sbyte> llrs, Span<byte> message) => Engine.TryDecode(llrs, message);

    /// <inheritdoc/>
    public bool TryDecode(ReadOnlySpan<sbyte> llrs, Span<byte> message, Span<byte> workspace) =>
        Engine.TryDecode(llrs, message, workspace);

    /// <inheritdoc/>
    public bool TryDecodeHardBits(ReadOnlySpan<byte> codeword, Span<byte> message) =>
        Engine.TryDecodeHardBits(codeword, message);

    /// <inheritdoc/>
    public bool TryDecodeHardBits(ReadOnlySpan<byte> codeword, Span<byte> message, Span<byte> workspace) =>
        Engine.TryDecodeHardBits(codeword, message, workspace);

    /// <inheritdoc/>
    public int TryDecodeBatch(ReadOnlySpan<float> llrs, Span<byte> messages, Span<bool> valid) =>
        Engine.TryDecodeBatch(llrs, messages, valid);

    /// <inheritdoc/>
    public int TryDecodeBatch(ReadOnlySpan<float> llrs, Span<byte> messages, Span<bool> valid, Span<byte> workspace) =>
        Engine.TryDecodeBatch(llrs, messages, valid, workspace);

    /// <inheritdoc/>
    public int TryDecodeBatch(ReadOnlySpan<sbyte> llrs, Span<byte> messages, Span<bool> valid) =>
        Engine.TryDecodeBatch(llrs, messages, valid);

    /// <inheritdoc/>
    public int TryDecodeBatch(ReadOnlySpan<sbyte> llrs, Span<byte> messages, Span<bool> valid, Span<byte> workspace) =>
        Engine.TryDecodeBatch(llrs, messages, valid, workspace);

    /// <summary>
    /// Runs the whole list, and returns how many of its distinct paths pass the CRC. Their messages lie back to back,
    /// the best first. A cost is the sum of the magnitudes of the LLRs that the codeword contradicts, which is −ln of
    /// its likelihood up to a constant. Both outputs need room for the whole list.
    /// </summary>
    public int DecodeCandidates(ReadOnlySpan<float> llrs, Span<byte> messages, Span<double> costs)
    {
        RuntimeProgram.Choose(code);
        return SoftOutput<RuntimeProgram>.DecodeCandidates(llrs, messages, costs, default, pooled: true);
    }

    /// <summary>Gives the list's candidates in the given workspace.</summary>
    public int DecodeCandidates(ReadOnlySpan<float> llrs, Span<byte> messages, Span<double> costs, Span<byte> workspace)
    {
        RuntimeProgram.Choose(code);
        return SoftOutput<RuntimeProgram>.DecodeCandidates(llrs, messages, costs, workspace, pooled: false);
    }

    /// <summary>
    /// Runs the whole list on N true LLRs, writes an a-posteriori LLR for each codeword bit, and returns the message's
    /// confidence. If no path passes the CRC, that is 0, and the posteriors are the LLRs given.
    /// </summary>
    public double DecodeSoft(ReadOnlySpan<float> llrs, Span<byte> message, Span<float> posteriors) =>
        DecodeSoft(llrs, message, posteriors, default, pooled: true).Confidence;

    /// <summary>Gives the a-posteriori LLRs in the given workspace, and returns the confidence.</summary>
    public double DecodeSoft(
        ReadOnlySpan<float> llrs,
        Span<byte> message,
        Span<float> posteriors,
        Span<byte> workspace
    ) => DecodeSoft(llrs, message, posteriors, workspace, pooled: false).Confidence;

    internal (double Confidence, bool IsValid) DecodeSoft(
        ReadOnlySpan<float> llrs,
        Span<byte> message,
        Span<float> posteriors,
        Span<byte> workspace,
        bool pooled
    )
    {
        RuntimeProgram.Choose(code);
        return SoftOutput<RuntimeProgram>.DecodeSoft(llrs, message, posteriors, workspace, pooled);
    }

    void IReceivingCodec.Receive(
        ReadOnlySpan<sbyte> llrs,
        Span<byte> messages,
        Span<bool> valid,
        Reception reception
    ) => Engine.Receive(llrs, messages, valid, reception);

    void IReceivingCodec.Receive(
        ReadOnlySpan<float> llrs,
        Span<byte> messages,
        Span<bool> valid,
        Reception reception
    ) => Engine.Receive(llrs, messages, valid, reception);

    void IReceivingCodec.Weigh(
        ReadOnlySpan<float> llrs,
        Span<byte> messages,
        Span<bool> valid,
        Span<double> confidences,
        Span<byte> workspace
    ) => Engine.Weigh(llrs, messages, valid, confidences, workspace);

    void IReceivingCodec.Scan(
        ReadOnlySpan<sbyte> samples,
        ReadOnlySpan<sbyte> negated,
        ReadOnlySpan<int> entries,
        Span<OffsetResult> results
    ) => Engine.Scan(samples, negated, entries, results);
}
