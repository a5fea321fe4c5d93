using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MeraGen.Lanes;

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
                WriteLevels<byte, B4>(packed, bytes, 0, 1, inverted);
                break;
            case { Kind: ValueKind.Unsigned }:
                WriteLevels<byte, B4>(packed, bytes, 255, 1, inverted);
                break;
            case { Kind: ValueKind.Signed, ValueBytes: 1 }:
                WriteLevels<sbyte, B4>(packed, bytes, 127, -127, inverted);
                break;
            case { Kind: ValueKind.Signed }:
                WriteLevels<short, B8>(packed, bytes, 32767, -32767, inverted);
                break;
            case { Axis: Axis.Real }:
                WriteLevels<long, B32>(packed, bytes, RealOne, RealMinusOne, inverted);
                break;
            case { ValueBytes: sizeof(float) }:
                WriteLevels<float, B16>(packed, bytes, 1f, -1f, inverted);
                break;
            default:
                WriteLevels<double, B32>(packed, bytes, 1d, -1d, inverted);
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

    /// <summary>Each half of a byte picks its four samples, a <typeparamref name="TFour"/>, from a table.</summary>
    [MethodImpl(Jit.Hot)]
    private static void WriteLevels<T, TFour>(ReadOnlySpan<byte> packed, Span<byte> bytes, T zero, T one, bool inverted)
        where T : unmanaged
        where TFour : unmanaged
    {
        Span<T> levels = stackalloc T[16 * 4];
        for (int i = 0; i < levels.Length; i++)
        {
            bool isOne = (i / 4 >> i % 4 & 1) != 0;
            levels[i] = isOne != inverted ? one : zero;
        }

        ReadOnlySpan<TFour> table = MemoryMarshal.Cast<T, TFour>(levels);
        Span<T> samples = MemoryMarshal.Cast<byte, T>(bytes);
        Span<TFour> fours = MemoryMarshal.Cast<T, TFour>(samples);
        for (int i = 0; i < samples.Length / 8; i++)
        {
            fours[2 * i] = table[packed[i] & 15];
            fours[2 * i + 1] = table[packed[i] >> 4];
        }

        for (int i = samples.Length / 8 * 8; i < samples.Length; i++)
        {
            samples[i] = levels[4 * PackedBits.Bit(packed, i)];
        }
    }
}
