namespace MeraGen.Datagrams;

/// <summary>The parts of a burst: a marker if one is wanted, a header and a body. Bits are packed least significant first.</summary>
internal sealed class BurstFormat(BodyCodec bodies, bool hasMarker)
{
    public BodyCodec Bodies => bodies;

    /// <summary>It has as many ones as zeros, and is unlike itself at every shift.</summary>
    public ReadOnlySpan<byte> Marker =>
        hasMarker ? [0x8F, 0xCE, 0x21, 0xA4, 0xB2, 0xC5, 0x4D, 0x97] : default(ReadOnlySpan<byte>);

    public int BodyStart(Header header) => Marker.Length + header.Bytes;

    public int BodyBytes(Header header) => header.BodyBytes(bodies.CrcBits);

    public int Bytes(Header header) => BodyStart(header) + BodyBytes(header);

    /// <summary>The body comes first, so that the burst may take the payload's place.</summary>
    public void Encode(ReadOnlySpan<byte> payload, CodeRate rate, Span<byte> burst)
    {
        Header header = new(payload.Length, rate);
        bodies.Encode(payload, burst.Slice(BodyStart(header), BodyBytes(header)));
        Marker.CopyTo(burst);
        header.Word.CopyTo(burst.Slice(Marker.Length));
    }

    public bool TryDecode(SoftBits burst, Header header, Span<byte> payload, Span<byte> workspace) =>
        bodies.TryDecode(burst, BodyStart(header), BodyBytes(header), payload.Slice(0, header.PayloadBytes), workspace);
}
