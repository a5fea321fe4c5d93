using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using MeraGen.Framing;

namespace MeraGen.Reassembly;

/// <summary>A hash of each packet that a message has written, by which its repeat is known.</summary>
internal sealed class PacketDigests
{
    /// <summary>Later packets are not remembered, but for the last one.</summary>
    public const int MostBytes = 5 << 20;

    private readonly PacketStore digests = new(sizeof(ulong), budget: null);

    public long MemoryBytes => digests.MemoryBytes;

    public void Add(long number, ReadOnlySpan<byte> data, bool isLast)
    {
        if (MemoryBytes < MostBytes || isLast)
        {
            Span<byte> digest = stackalloc byte[sizeof(ulong)];
            BinaryPrimitives.WriteUInt64LittleEndian(digest, DigestOf(data));
            digests.Add(number, digest);
        }
    }

    /// <summary>Whether the packet of that number had these bytes, or null if none is remembered.</summary>
    public bool? Match(long number, ReadOnlySpan<byte> data) =>
        digests.TryGet(number, out ArraySegment<byte> digest)
            ? BinaryPrimitives.ReadUInt64LittleEndian(digest) == DigestOf(data)
            : null;

    /// <summary>
    /// Each word is mixed with its place, and none waits for another. The last may overlap the one before, since a
    /// packet has more than a word of data.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static ulong DigestOf(ReadOnlySpan<byte> data)
    {
        int last = data.Length - sizeof(ulong);
        ulong digest = SplitMix64.Output(BinaryPrimitives.ReadUInt64LittleEndian(data.Slice(last)), last);
        for (int start = 0; start < last; start += sizeof(ulong))
        {
            digest += SplitMix64.Output(BinaryPrimitives.ReadUInt64LittleEndian(data.Slice(start)), start);
        }

        return digest;
    }
}
