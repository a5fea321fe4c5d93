using System.Runtime.CompilerServices;

namespace MeraGen.Datagrams;

/// <summary>
/// Gives the wire and the whitening of each bit of a body, in the order of sending. The wires come in a fixed random
/// order, which ends early to puncture some, and starts again to repeat some.
/// </summary>
internal struct BodyOrder(BodyCode body)
{
    private readonly uint wires = (uint)body.Code.N;
    private readonly uint mask = (uint)body.Code.Size - 1;
    private readonly int shift = (body.Code.Layers + 1) / 2;
    private uint count;
    private uint state = unchecked((uint)(body.PayloadBytes << 16 | body.BodyBytes) * 0x9E3779B9);

    [MethodImpl(Jit.Inline)]
    public int NextWire()
    {
        uint wire;
        do
        {
            wire = count++ * 0x9E37 + 0x79B9 & mask;
            wire = (wire ^ wire >> shift) * 0x85EB & mask;
            wire ^= wire >> shift;
        } while (wire >= wires);
        return (int)wire;
    }

    /// <summary>The whitening of the next eight bits, from Marsaglia's xorshift generator.</summary>
    [MethodImpl(Jit.Inline)]
    public byte NextWhitening()
    {
        state ^= state << 13;
        state ^= state >> 17;
        state ^= state << 5;
        return (byte)(state >> 24);
    }
}
