using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MeraGen.Samples;

/// <summary>Turns the bytes of a signal into floats, positive for 0.</summary>
internal static class SampleReader
{
    /// <summary>Reads whole units.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Read(SampleFormat format, ReadOnlySpan<byte> bytes, Span<float> samples)
    {
        ReadValues(format, bytes, samples);
        for (int i = 0; format.Centre != 0 && i < samples.Length; i++)
        {
            samples[i] -= format.Centre;
        }

        if (format.IsInverted)
        {
            Symbols.Negate(samples);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void ReadValues(SampleFormat format, ReadOnlySpan<byte> bytes, Span<float> samples)
    {
        switch (format)
        {
            case { Kind: ValueKind.PackedBits }:
                Symbols.Of(format.IsMsbFirst ? Array.ConvertAll(bytes.ToArray(), Symbols.Reversed) : bytes, samples);
                break;
            case { Kind: ValueKind.LowestBit }:
                for (int i = 0; i < samples.Length; i++)
                {
                    samples[i] = 1 - 2 * (bytes[i] & 1);
                }

                break;
            case { UnitBytes: 1 }:
                sbyte flipped = format.Kind == ValueKind.Unsigned ? sbyte.MinValue : (sbyte)0;
                Widen(MemoryMarshal.Cast<byte, sbyte>(bytes), flipped, samples);
                break;
            case { Kind: ValueKind.Float, UnitBytes: sizeof(float), IsBigEndian: false }:
                MemoryMarshal.Cast<byte, float>(bytes).CopyTo(samples);
                break;
            default:
                ReadOneByOne(format, bytes, samples);
                break;
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void ReadOneByOne(SampleFormat format, ReadOnlySpan<byte> bytes, Span<float> samples)
    {
        int start = format.Axis == Axis.Imaginary ? format.ValueBytes : 0;
        for (int i = 0; i < samples.Length; i++, start += format.UnitBytes)
        {
            ulong bits = TopAligned(bytes.Slice(start, format.ValueBytes), format.IsBigEndian);
            samples[i] = ValueOf(bits, format.Kind, format.ValueBytes);
        }
    }

    /// <summary>The bytes of a value, with the most significant at the top of 64 bits.</summary>
    [MethodImpl(Jit.Inline)]
    private static ulong TopAligned(ReadOnlySpan<byte> value, bool isBigEndian)
    {
        if (!isBigEndian && value.Length == sizeof(uint))
        {
            return (ulong)MemoryMarshal.Read<uint>(value) << 32;
        }

        ulong bits = 0;
        for (int i = 0; i < value.Length; i++)
        {
            bits = bits >> 8 | (ulong)value[isBigEndian ? value.Length - 1 - i : i] << 56;
        }

        return bits;
    }

    [MethodImpl(Jit.Inline)]
    private static float ValueOf(ulong topAligned, ValueKind kind, int valueBytes)
    {
        if (kind != ValueKind.Float)
        {
            long signed = (long)topAligned ^ (kind == ValueKind.Unsigned ? long.MinValue : 0);
            return signed >> 64 - 8 * valueBytes;
        }

        uint upperHalf = (uint)(topAligned >> 32);
        return valueBytes == sizeof(float)
            ? Unsafe.As<uint, float>(ref upperHalf)
            : (float)BitConverter.Int64BitsToDouble((long)topAligned);
    }

    [MethodImpl(Jit.Hot)]
    private static void Widen(ReadOnlySpan<sbyte> bytes, sbyte flipped, Span<float> samples)
    {
        ReadOnlySpan<Vector<sbyte>> source = Vector.IsHardwareAccelerated
            ? MemoryMarshal.Cast<sbyte, Vector<sbyte>>(bytes)
            : default;
        Span<Vector<float>> target = MemoryMarshal.Cast<float, Vector<float>>(samples);
        for (int i = 0; i < source.Length; i++)
        {
            Vector.Widen(source[i] ^ new Vector<sbyte>(flipped), out Vector<short> low, out Vector<short> high);
            Vector.Widen(low, out Vector<int> first, out Vector<int> second);
            Vector.Widen(high, out Vector<int> third, out Vector<int> fourth);
            target[4 * i] = Vector.ConvertToSingle(first);
            target[4 * i + 1] = Vector.ConvertToSingle(second);
            target[4 * i + 2] = Vector.ConvertToSingle(third);
            target[4 * i + 3] = Vector.ConvertToSingle(fourth);
        }

        for (int i = source.Length * Vector<sbyte>.Count; i < bytes.Length; i++)
        {
            samples[i] = (sbyte)(bytes[i] ^ flipped);
        }
    }
}
