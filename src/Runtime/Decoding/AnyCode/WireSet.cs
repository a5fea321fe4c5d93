using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MeraGen.Decoding.AnyCode;

/// <summary>A bit for each wire of a circuit. The bits past its end are all set, so that every search ends.</summary>
internal readonly struct WireSet
{
    private readonly ulong[] words;

    private WireSet(ulong[] words, int size)
    {
        this.words = words;
        words[size / 64] |= ulong.MaxValue << size % 64;
    }

    public ulong this[int word] => words[word];

    /// <summary>Takes a bit for each of the <paramref name="n"/> positions, and leaves out the wires that are not sent.</summary>
    public static WireSet Of(ReadOnlySpan<byte> positions, int n, int punctured)
    {
        int size = Circuit.SizeFor(n);
        ulong[] words = new ulong[size / 64 + 1];
        PackedBits.Copy(positions, 0, MemoryMarshal.AsBytes(words.AsSpan()), punctured, positions.IsEmpty ? 0 : n);
        return new(words, size);
    }

    /// <summary>The wires that are not in this set, or that are in another.</summary>
    public WireSet ComplementOr(WireSet other, int size)
    {
        ulong[] result = new ulong[words.Length];
        for (int word = 0; word < words.Length; word++)
        {
            result[word] = ~words[word] | other.words[word];
        }

        return new(result, size);
    }

    [MethodImpl(Jit.Inline)]
    public bool Contains(int wire) => (words[wire >> 6] >> wire & 1) != 0;

    /// <summary>The first wire of the set from a given one on, or the size of the circuit.</summary>
    [MethodImpl(Jit.Inline)]
    public int Next(int wire)
    {
        int word = wire >> 6;
        ulong bits = words[word] & ulong.MaxValue << wire;
        while (bits == 0)
        {
            bits = words[++word];
        }

        return 64 * word + BitCount.TrailingZeros(bits);
    }
}
