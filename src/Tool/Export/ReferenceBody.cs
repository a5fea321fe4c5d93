using MeraGen.Datagrams;
using MeraGen.Decoding.AnyCode;

namespace MeraGen.Tool.Export;

/// <summary>Decodes a datagram's body with the reference, whose ties the C shares.</summary>
internal static class ReferenceBody
{
    public static CodeDefinition CodeOf(BodyCode body)
    {
        RuntimeCode code = body.Code;
        CodeOptions options = new()
        {
            N = code.N,
            K = code.K,
            Crc = code.Crc,
            ListSize = code.ListSize,
        };
        return new(options, (0, Enumerable.Range(0, code.N).Where(wire => PackedBits.Get(code.FrozenBits, wire))));
    }

    /// <summary>The payload, or null if its CRC fails. The code is the body's, with any list.</summary>
    public static byte[]? Decode(BodyCode body, CodeDefinition code, float[] llrs)
    {
        float[] wires = new float[code.N];
        BodyOrder order = new(body);
        foreach (float[] ofByte in llrs.Chunk(8))
        {
            int whitening = order.NextWhitening();
            for (int bit = 0; bit < 8; bit++)
            {
                wires[order.NextWire()] += (whitening >> bit & 1) == 0 ? ofByte[bit] : -ofByte[bit];
            }
        }

        byte[] payload = new byte[body.PayloadBytes];
        return new ReferenceCodec(code).TryDecode(wires, payload) ? payload : null;
    }
}
