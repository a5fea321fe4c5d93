using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MeraGen.Samples;

/// <summary>
/// Converts between the bytes of a signal and our conventions: packed bits going out, and floats coming in, positive
/// for 0.
/// </summary>
internal readonly struct SampleFormat(SignalFormat kind, bool msbFirst, bool inverted)
{
    private const int UnsignedZero = 128;

    public SignalFormat Kind => kind;

    public bool MsbFirst => msbFirst;

    public bool Inverted => inverted;

    public bool IsSoft => kind is not (SignalFormat.Bits or SignalFormat.Unpacked);

    /// <summary>The fewest bytes that hold a whole number of samples.</summary>
    public int UnitBytes =>
        kind switch
        {
            SignalFormat.Float32 => 4,
            SignalFormat.Complex64 => 8,
            _ => 1,
        };

    public int SamplesPerUnit => kind == SignalFormat.Bits ? 8 : 1;

    /// <summary>Reads whole units.</summary>
    [MethodImpl(Jit.Hot)]
    public void Read(ReadOnlySpan<byte> bytes, Span<float> samples)
    {
        ReadOnlySpan<float> floats = MemoryMarshal.Cast<byte, float>(bytes);
        switch (kind)
        {
            case SignalFormat.Bits:
                Symbols.Of(msbFirst ? Array.ConvertAll(bytes.ToArray(), Reversed) : bytes, samples);
                break;
            case SignalFormat.Float32:
                floats.CopyTo(samples);
                break;
            case SignalFormat.Complex64:
                for (int i = 0; i < samples.Length; i++)
                {
                    samples[i] = floats[2 * i];
                }

                break;
            case SignalFormat.Unpacked:
                for (int i = 0; i < samples.Length; i++)
                {
                    samples[i] = 1 - 2 * (bytes[i] & 1);
                }

                break;
            default:
                Widen(
                    MemoryMarshal.Cast<byte, sbyte>(bytes),
                    kind == SignalFormat.UInt8 ? sbyte.MinValue : (sbyte)0,
                    samples
                );
                break;
        }

        if (inverted)
        {
            Symbols.Negate(samples);
        }
    }

    /// <summary>Writes whole units, from as many packed bits as they hold.</summary>
    [MethodImpl(Jit.Hot)]
    public void Write(ReadOnlySpan<byte> packed, Span<byte> bytes)
    {
        int flip = inverted ? 1 : 0;
        if (kind == SignalFormat.Bits)
        {
            for (int i = 0; i < bytes.Length; i++)
            {
                bytes[i] = (byte)((msbFirst ? Reversed(packed[i]) : packed[i]) ^ -flip);
            }
        }
        else if (UnitBytes == 1)
        {
            (int zero, int one) = kind switch
            {
                SignalFormat.Unpacked => (0, 1),
                SignalFormat.Int8 => (sbyte.MaxValue, -sbyte.MaxValue),
                _ => (UnsignedZero + sbyte.MaxValue, UnsignedZero - sbyte.MaxValue),
            };
            for (int i = 0; i < bytes.Length; i++)
            {
                bytes[i] = (byte)(zero + (one - zero) * (PackedBits.Bit(packed, i) ^ flip));
            }
        }
        else
        {
            bytes.Clear();
            Span<float> floats = MemoryMarshal.Cast<byte, float>(bytes);
            for (int i = 0, place = 0, step = UnitBytes / sizeof(float); place < floats.Length; i++, place += step)
            {
                floats[place] = 1 - 2 * (PackedBits.Bit(packed, i) ^ flip);
            }
        }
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
            (target[4 * i], target[4 * i + 1]) = (Vector.ConvertToSingle(first), Vector.ConvertToSingle(second));
            (target[4 * i + 2], target[4 * i + 3]) = (Vector.ConvertToSingle(third), Vector.ConvertToSingle(fourth));
        }

        for (int i = source.Length * Vector<sbyte>.Count; i < bytes.Length; i++)
        {
            samples[i] = (sbyte)(bytes[i] ^ flipped);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static byte Reversed(byte bits) => (byte)((bits * 0x80200802UL & 0x0884422110UL) * 0x0101010101UL >> 32);
}
