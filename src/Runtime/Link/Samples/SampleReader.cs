using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MeraGen.Samples;

/// <summary>Turns whole units of a signal into samples, positive for 0.</summary>
internal static class SampleReader
{
    /// <summary>For units of one byte. Hard bits become ±1, and the centre is left to <see cref="Recentre"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public static void ReadBytes(SampleFormat format, ReadOnlySpan<byte> bytes, Span<sbyte> samples)
    {
        switch (format.Kind)
        {
            case ValueKind.PackedBits:
                Symbols.Of(bytes, format.IsMsbFirst, samples);
                break;
            case ValueKind.Signed:
                bytes.CopyTo(MemoryMarshal.AsBytes(samples));
                break;
            default:
                ReadUnsigned(MemoryMarshal.Cast<byte, sbyte>(bytes), format.IsSoft, samples);
                break;
        }

        if (format.IsInverted)
        {
            Symbols.Negate(samples);
        }
    }

    /// <summary>For units of more than one byte.</summary>
    [MethodImpl(Jit.Hot)]
    public static void ReadFloats(SampleFormat format, ReadOnlySpan<byte> bytes, Span<float> samples)
    {
        if (
            format is { Kind: ValueKind.Float, ValueBytes: sizeof(float), UnitBytes: sizeof(float), IsBigEndian: false }
        )
        {
            MemoryMarshal.Cast<byte, float>(bytes).CopyTo(samples);
        }
        else
        {
            ReadOneByOne(format, bytes, samples);
        }

        if (format.IsInverted)
        {
            Symbols.Negate(samples);
        }

        Recentre(format, samples);
    }

    /// <summary>Moves the level between the two symbols to zero.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Recentre(SampleFormat format, Span<float> samples)
    {
        float centre = format.IsInverted ? -format.Centre : format.Centre;
        for (int i = 0; centre != 0 && i < samples.Length; i++)
        {
            samples[i] -= centre;
        }
    }

    /// <summary>Soft values have 128 for zero, and a hard bit is the lowest.</summary>
    [MethodImpl(Jit.Hot)]
    private static void ReadUnsigned(ReadOnlySpan<sbyte> bytes, bool isSoft, Span<sbyte> samples)
    {
        ReadOnlySpan<Vector<sbyte>> source = Vectors.Of(bytes);
        Span<Vector<sbyte>> target = Vectors.Of(samples);
        for (int i = 0; i < source.Length; i++)
        {
            Vector<sbyte> bits = source[i] & Vector<sbyte>.One;
            target[i] = isSoft ? source[i] ^ new Vector<sbyte>(sbyte.MinValue) : Vector<sbyte>.One - bits - bits;
        }

        for (int i = source.Length * Vector<sbyte>.Count; i < bytes.Length; i++)
        {
            samples[i] = (sbyte)(isSoft ? bytes[i] ^ sbyte.MinValue : 1 - 2 * (bytes[i] & 1));
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void ReadOneByOne(SampleFormat format, ReadOnlySpan<byte> bytes, Span<float> samples)
    {
        int start = format.Axis == Axis.Imaginary ? format.UnitBytes / 2 : 0;
        for (int i = 0; i < samples.Length; i++, start += format.UnitBytes)
        {
            ulong bits = TopAligned(bytes.Slice(start, format.ValueBytes), format.IsBigEndian);
            samples[i] = ValueOf(bits, format.Kind, format.ValueBytes);
        }
    }

    /// <summary>The bytes of a value, with the most significant at the top of 64 bits, as far as they fit.</summary>
    [MethodImpl(Jit.Inline)]
    private static ulong TopAligned(ReadOnlySpan<byte> value, bool isBigEndian)
    {
        if (!isBigEndian && value.Length == sizeof(uint))
        {
            return (ulong)MemoryMarshal.Read<uint>(value) << 32;
        }

        if (!isBigEndian && value.Length == sizeof(ulong))
        {
            return MemoryMarshal.Read<ulong>(value);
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
        int unused = 64 - 8 * valueBytes;
        uint upperHalf = (uint)(topAligned >> 32);
        return kind switch
        {
            ValueKind.LowestBit => 1 - 2 * (int)(topAligned >> unused & 1),
            ValueKind.Signed => (long)topAligned >> unused,
            ValueKind.Unsigned => ((long)topAligned ^ long.MinValue) >> unused,
            _ when valueBytes == sizeof(float) => Unsafe.As<uint, float>(ref upperHalf),
            _ when valueBytes == sizeof(double) => (float)BitConverter.Int64BitsToDouble((long)topAligned),
#if NET
            _ when valueBytes == sizeof(ushort) => (float)BitConverter.UInt16BitsToHalf((ushort)(upperHalf >> 16)),
#endif
            _ => OtherFloat(topAligned, valueBytes),
        };
    }

    /// <summary>For IEEE floats of 2 and 16 bytes, and those of the x87, whose 10 bytes spell out the leading 1.</summary>
    private static float OtherFloat(ulong topAligned, int valueBytes)
    {
        int exponentBits = valueBytes == 2 ? 5 : 15;
        int largest = (1 << exponentBits) - 1;
        int exponent = (int)(topAligned >> 63 - exponentBits) & largest;
        ulong fraction = topAligned << 1 + exponentBits;
        bool hasLeadingOne = valueBytes == 10;
        double significand =
            fraction * Math.Pow(2, hasLeadingOne ? -63 : -64) + (hasLeadingOne || exponent == 0 ? 0 : 1);
        double magnitude = significand * Math.Pow(2, Math.Max(exponent, 1) - largest / 2);
        if (exponent == largest)
        {
            magnitude = significand == 1 ? double.PositiveInfinity : double.NaN;
        }

        return (float)((long)topAligned < 0 ? -magnitude : magnitude);
    }
}
