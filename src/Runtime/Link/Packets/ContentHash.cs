using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using MeraGen.Framing;

namespace MeraGen.Packets;

/// <summary>
/// Tells bytes apart, to name a message or to know a repeat. A CRC cannot: it is linear, so all records of one length
/// that end in their own CRC share one. docs/message-formats.md defines this hash.
/// </summary>
internal struct ContentHash
{
    private ulong state;
    private ulong unfinishedWord;
    private long length;

    public readonly ulong Value
    {
        get
        {
            ulong ofWords = length % sizeof(ulong) == 0 ? state : SplitMix64.Output(state ^ unfinishedWord);
            return SplitMix64.Output(ofWords ^ (ulong)length);
        }
    }

    /// <summary>The default name of a message with these bytes.</summary>
    public readonly uint Name => (uint)Value & PacketFormat.LargestName;

    public static ContentHash Of(ReadOnlySpan<byte> bytes)
    {
        ContentHash hash = default;
        hash.Add(bytes);
        return hash;
    }

    [MethodImpl(Jit.Hot)]
    public void Add(ReadOnlySpan<byte> bytes)
    {
        for (; length % sizeof(ulong) != 0 && !bytes.IsEmpty; bytes = bytes.Slice(1))
        {
            Add(bytes[0]);
        }

        ulong hash = state;
        length += bytes.Length & -sizeof(ulong);
        for (; bytes.Length >= sizeof(ulong); bytes = bytes.Slice(sizeof(ulong)))
        {
            hash = SplitMix64.Output(hash ^ BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        state = hash;
        foreach (byte value in bytes)
        {
            Add(value);
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Add(byte value)
    {
        unfinishedWord |= (ulong)value << 8 * (int)(length++ & sizeof(ulong) - 1);
        if ((length & sizeof(ulong) - 1) == 0)
        {
            state = SplitMix64.Output(state ^ unfinishedWord);
            unfinishedWord = 0;
        }
    }
}
