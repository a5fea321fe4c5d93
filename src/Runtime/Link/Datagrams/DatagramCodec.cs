using MeraGen.Datagrams;
using MeraGen.Samples;
using static System.FormattableString;

namespace MeraGen;

/// <summary>
/// Sends payloads of 0 to 1024 bytes, each as a burst at a rate of its own. The receiver needs to know neither the length
/// nor the rate. It is thread-safe. A positive LLR means 0, and a decoder that fails writes nothing.
/// </summary>
public sealed class DatagramCodec
{
    /// <summary>The longest payload.</summary>
    public const int MaxPayloadBytes = BodyCodec.MostPayloadBytes;

    private readonly BurstFormat format;
    private readonly bool isMsbFirst;

    /// <summary>Uses CRC-16, a list of 32 and no marker.</summary>
    public DatagramCodec()
        : this(new()) { }

    /// <summary>Uses the options as they are now.</summary>
    /// <exception cref="ArgumentException">There is no CRC, or an option is out of range.</exception>
    public DatagramCodec(DatagramOptions options)
    {
        if ((options ?? throw new ArgumentNullException(nameof(options))).Crc == CrcKind.None)
        {
            throw new ArgumentException("Crc is None, but a datagram needs a CRC to tell whether it has arrived.");
        }

        CodeRules.Require(
            new()
            {
                N = 1024,
                Crc = options.Crc,
                ListSize = options.ListSize,
            }
        );
        format = new(new(options.Crc, options.ListSize), options.Marker);
        isMsbFirst = options.MsbFirst;
    }

    /// <summary>The bytes that are sent for a payload.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The payload is past the limit, or the rate is none of the six.</exception>
    public int BurstBytes(int payloadBytes, CodeRate rate) =>
        format.Bytes(HeaderOf(payloadBytes, rate, nameof(payloadBytes)));

    /// <summary>The bytes of a workspace that serves every burst or body of up to so many bytes.</summary>
    public int WorkspaceBytes(int burstBytes) =>
        format.Bodies.WorkspaceBytes(Math.Max(1, Math.Min(burstBytes, BodyCodec.MostBodyBytes)));

    /// <summary>Writes a burst, and returns its bytes.</summary>
    /// <exception cref="ArgumentException">The payload is past the limit, or the burst has too little room.</exception>
    public int Encode(ReadOnlySpan<byte> payload, CodeRate rate, Span<byte> burst)
    {
        int bytes = format.Bytes(HeaderOf(payload.Length, rate, nameof(payload)));
        BufferChecks.RequireAtLeast(burst.Length, bytes, nameof(burst));
        format.Encode(payload, rate, burst);
        PutInOrder(burst.Slice(0, bytes));
        return bytes;
    }

    /// <summary>
    /// Fills a body, with no marker and no header, for two ends that know both lengths. It may have any length that holds
    /// the payload and its CRC, up to 16384 bytes.
    /// </summary>
    /// <exception cref="ArgumentException">A length is out of range.</exception>
    public void EncodeBody(ReadOnlySpan<byte> payload, Span<byte> body)
    {
        RequireBody(payload.Length, body.Length, bitsEach: 8, nameof(body));
        format.Bodies.Encode(payload, body);
        PutInOrder(body);
    }

    /// <summary>Decodes the burst at the start of the LLRs, which may run past it. It fails if <paramref name="payload"/> is too short.</summary>
    public bool TryDecode(ReadOnlySpan<float> llrs, Span<byte> payload, out int length) =>
        DecodeBurst(SoftBits.Of(llrs), payload, out length, default, pooled: true);

    /// <summary>The same in the given workspace, of <see cref="WorkspaceBytes"/>.</summary>
    public bool TryDecode(ReadOnlySpan<float> llrs, Span<byte> payload, out int length, Span<byte> workspace) =>
        DecodeBurst(SoftBits.Of(llrs), payload, out length, workspace, pooled: false);

    /// <summary>Decodes the burst at the start of the LLRs, which may run past it. It fails if <paramref name="payload"/> is too short.</summary>
    public bool TryDecode(ReadOnlySpan<sbyte> llrs, Span<byte> payload, out int length) =>
        DecodeBurst(SoftBits.Of(llrs), payload, out length, default, pooled: true);

    /// <summary>The same in the given workspace, of <see cref="WorkspaceBytes"/>.</summary>
    public bool TryDecode(ReadOnlySpan<sbyte> llrs, Span<byte> payload, out int length, Span<byte> workspace) =>
        DecodeBurst(SoftBits.Of(llrs), payload, out length, workspace, pooled: false);

    /// <summary>Decodes a burst of packed hard decisions, which corrects less.</summary>
    public bool TryDecodeHardBits(ReadOnlySpan<byte> burst, Span<byte> payload, out int length) =>
        DecodeBurst(SoftBits.OfHardBits(burst, isMsbFirst), payload, out length, default, pooled: true);

    /// <summary>The same in the given workspace, of <see cref="WorkspaceBytes"/>.</summary>
    public bool TryDecodeHardBits(ReadOnlySpan<byte> burst, Span<byte> payload, out int length, Span<byte> workspace) =>
        DecodeBurst(SoftBits.OfHardBits(burst, isMsbFirst), payload, out length, workspace, pooled: false);

    /// <summary>Decodes a body without a header. The two lengths are those of the spans.</summary>
    public bool TryDecodeBody(ReadOnlySpan<float> llrs, Span<byte> payload) =>
        DecodeBody(SoftBits.Of(llrs), llrs.Length, payload, default, pooled: true);

    /// <summary>The same in the given workspace, of <see cref="WorkspaceBytes"/>.</summary>
    public bool TryDecodeBody(ReadOnlySpan<float> llrs, Span<byte> payload, Span<byte> workspace) =>
        DecodeBody(SoftBits.Of(llrs), llrs.Length, payload, workspace, pooled: false);

    /// <summary>Decodes a body without a header. The two lengths are those of the spans.</summary>
    public bool TryDecodeBody(ReadOnlySpan<sbyte> llrs, Span<byte> payload) =>
        DecodeBody(SoftBits.Of(llrs), llrs.Length, payload, default, pooled: true);

    /// <summary>The same in the given workspace, of <see cref="WorkspaceBytes"/>.</summary>
    public bool TryDecodeBody(ReadOnlySpan<sbyte> llrs, Span<byte> payload, Span<byte> workspace) =>
        DecodeBody(SoftBits.Of(llrs), llrs.Length, payload, workspace, pooled: false);

    /// <summary>Starts a receiver for live samples, which calls <paramref name="onDatagram"/> as each is decoded.</summary>
    public DatagramReceiver CreateReceiver(Action<Datagram> onDatagram) =>
        new(format, isMsbFirst, onDatagram ?? throw new ArgumentNullException(nameof(onDatagram)));

    private static Header HeaderOf(int payloadBytes, CodeRate rate, string name)
    {
        RequirePayload(payloadBytes, name);
        return rate is >= CodeRate.Quarter and <= CodeRate.SevenEighths
            ? new(payloadBytes, rate)
            : throw new ArgumentOutOfRangeException(
                nameof(rate),
                Invariant($"The rate is {rate}, which is no CodeRate.")
            );
    }

    private static void RequirePayload(int bytes, string name)
    {
        if (bytes is < 0 or > MaxPayloadBytes)
        {
            throw new ArgumentOutOfRangeException(
                name,
                Invariant(
                    $"The payload has {bytes} bytes, but a datagram takes 0 to {MaxPayloadBytes}. MessageCodec takes any length."
                )
            );
        }
    }

    /// <summary>The body's length is in bytes or in LLRs.</summary>
    private void RequireBody(int payloadBytes, int length, int bitsEach, string name)
    {
        RequirePayload(payloadBytes, "payload");
        int least = (payloadBytes + (format.Bodies.CrcBits + 7) / 8) * 8 / bitsEach;
        int most = BodyCodec.MostBodyBytes * 8 / bitsEach;
        if (length < least || length > most)
        {
            throw new ArgumentException(
                Invariant(
                    $"The length of {name} is {length}, but must be from {least} to {most} for this payload and its CRC."
                ),
                name
            );
        }
    }

    private void PutInOrder(Span<byte> bits)
    {
        for (int index = 0; isMsbFirst && index < bits.Length; index++)
        {
            bits[index] = Symbols.Reversed(bits[index]);
        }
    }

    private bool DecodeBody(SoftBits body, int llrs, Span<byte> payload, Span<byte> workspace, bool pooled)
    {
        int bytes = BufferChecks.RequireFrames(llrs, 8, nameof(llrs));
        RequireBody(payload.Length, llrs, bitsEach: 1, nameof(llrs));
        BufferChecks.RequireAtLeast(workspace.Length, pooled ? 0 : WorkspaceBytes(bytes), nameof(workspace));
        return format.Bodies.TryDecode(body, 0, bytes, payload, workspace);
    }

    private bool DecodeBurst(SoftBits burst, Span<byte> payload, out int length, Span<byte> workspace, bool pooled)
    {
        int longest = Math.Min(burst.Bytes, BurstBytes(Math.Min(payload.Length, MaxPayloadBytes), CodeRate.Quarter));
        BufferChecks.RequireAtLeast(workspace.Length, pooled ? 0 : WorkspaceBytes(longest), nameof(workspace));
        length = 0;
        int headerBytes = Math.Min(burst.Bytes - format.Marker.Length, Header.LongestBytes);
        if (headerBytes < Header.ShortestBytes)
        {
            return false;
        }

        Span<float> samples = stackalloc float[8 * headerBytes];
        burst.CopyTo(format.Marker.Length, samples);
        foreach (ref float sample in samples)
        {
            sample = HeaderSearch.Bounded(sample);
        }

        Span<Candidate> candidates = stackalloc Candidate[HeaderSearch.MostCandidates];
        foreach ((Header header, _) in candidates.Slice(0, HeaderSearch.Run(samples, marker: default, candidates)))
        {
            bool fits = header.PayloadBytes <= payload.Length && format.Bytes(header) <= burst.Bytes;
            if (fits && format.TryDecode(burst, header, payload, workspace))
            {
                length = header.PayloadBytes;
                return true;
            }
        }

        return false;
    }
}
