using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MeraGen.Samples;

/// <summary>Turns packed bits into the bytes of a signal, in any format that has a public name.</summary>
internal static class SampleWriter
{
    /// <summary>Writes whole units, from as many packed bits as they hold.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Write(SampleFormat format, ReadOnlySpan<byte> packed, Span<byte> bytes)
    {
        const long RealOne = 0x3F800000;
        const long RealMinusOne = 0xBF800000;
        bool inverted = format.IsInverted;
        switch (format)
        {
            case { Kind: ValueKind.PackedBits }:
                WritePacked(packed, bytes, format.IsMsbFirst, inverted);
                break;
            case { Kind: ValueKind.LowestBit }:
                WriteLevels<byte>(packed, bytes, 0, 1, inverted);
                break;
            case { Kind: ValueKind.Unsigned }:
                WriteLevels<byte>(packed, bytes, 255, 1, inverted);
                break;
            case { Kind: ValueKind.Signed, ValueBytes: 1 }:
                WriteLevels<sbyte>(packed, bytes, 127, -127, inverted);
                break;
            case { Kind: ValueKind.Signed }:
                WriteLevels<short>(packed, bytes, 32767, -32767, inverted);
                break;
            case { Axis: Axis.Real }:
                WriteLevels(packed, bytes, RealOne, RealMinusOne, inverted);
                break;
            case { ValueBytes: sizeof(float) }:
                WriteLevels(packed, bytes, 1f, -1f, inverted);
                break;
            default:
                WriteLevels(packed, bytes, 1d, -1d, inverted);
                break;
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void WritePacked(ReadOnlySpan<byte> packed, Span<byte> bytes, bool msbFirst, bool inverted)
    {
        int flips = inverted ? 0xFF : 0;
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)((msbFirst ? Symbols.Reversed(packed[i]) : packed[i]) ^ flips);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void WriteLevels<T>(ReadOnlySpan<byte> packed, Span<byte> bytes, T zero, T one, bool inverted)
        where T : unmanaged
    {
        ReadOnlySpan<T> levels = stackalloc T[] { inverted ? one : zero, inverted ? zero : one };
        Span<T> samples = MemoryMarshal.Cast<byte, T>(bytes);
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = levels[PackedBits.Bit(packed, i)];
        }
    }
}
