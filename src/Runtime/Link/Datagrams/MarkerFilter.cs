using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MeraGen.Datagrams;

/// <summary>Correlates the samples at an offset with the marker. It runs at every offset, so it works in vectors.</summary>
internal sealed class MarkerFilter(ReadOnlySpan<byte> marker)
{
    private readonly float[] symbols = Array.ConvertAll(PackedBits.Unpack(marker, 8 * marker.Length), bit =>
        bit ? -1f : 1
    );

    public int Bits => symbols.Length;

    /// <summary>Its sum is negative for an inverted marker.</summary>
    [MethodImpl(Jit.Inline)]
    public Match At(ReadOnlySpan<float> samples)
    {
        ReadOnlySpan<Vector<float>> known = MemoryMarshal.Cast<float, Vector<float>>(symbols.AsSpan());
        ReadOnlySpan<Vector<float>> received = MemoryMarshal.Cast<float, Vector<float>>(samples.Slice(0, Bits));
        Vector<float> sums = default;
        Vector<float> squares = default;
        for (int index = 0; index < known.Length; index++)
        {
            sums += known[index] * received[index];
            squares += received[index] * received[index];
        }

        return new(Bits, Vector.Dot(sums, Vector<float>.One), Vector.Dot(squares, Vector<float>.One));
    }
}
