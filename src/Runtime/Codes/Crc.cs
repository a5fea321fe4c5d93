using System.Runtime.CompilerServices;

namespace MeraGen;

/// <summary>
/// A reflected CRC over any number of bits, least significant first. Each has a non-zero initial value and no final XOR.
/// A final XOR of ones would make a message of as many ones as the CRC has bits valid in a frame of nothing but ones.
/// </summary>
internal readonly struct Crc(int bits, uint polynomial, uint initial)
{
    public int Bits => bits;

    public uint Initial => initial;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Crc Of(CrcKind kind) => kind switch
    {
        CrcKind.Crc8 => new(8, 0xE0, 0xFF),
        CrcKind.Crc16 => new(16, 0x8408, 0xFFFF),
        CrcKind.Crc24 => new(24, 0xDA6000, 0xAAAAAA),
        CrcKind.Crc32 => new(32, 0xEDB88320, 0xFFFFFFFF),
        _ => default,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Append(uint state, bool bit) => (state >> 1) ^ ((state & 1) != 0 != bit ? polynomial : 0);

    public uint Compute(IEnumerable<bool> message) => message.Aggregate(initial, Append);

    /// <summary>The entry of a byte-at-a-time table.</summary>
    public uint TableEntry(byte index) => Enumerable.Repeat(false, 8).Aggregate((uint)index, Append);
}
