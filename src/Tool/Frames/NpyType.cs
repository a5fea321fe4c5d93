using System.Numerics;
using System.Runtime.InteropServices;

namespace MeraGen.Tool.Frames;

/// <summary>The type of an array's values, by NumPy's letter: b, i, u or f.</summary>
internal readonly record struct NpyType(char Kind, int Bytes, bool IsBigEndian)
{
    public static NpyType Of(string name, RowShape shape) =>
        name.TrimStart('<', '>', '|', '=') switch
        {
            ['b' or 'u', ..] when !shape.AreBits => throw shape.Wrong(
                "the array has no sign, but an LLR is positive for 0 and negative for 1; for hard bits, save 1.0 - 2 * bits"
            ),
            ("b1" or "i1" or "i2" or "i4" or "i8" or "u1" or "u2" or "u4" or "u8" or "f2" or "f4" or "f8")
            and var plain => new(plain[0], plain[1] - '0', name[0] == '>'),
            _ => throw shape.Wrong(
                $"the array has the type '{string.Concat(name.Take(16))}'; save real numbers, such as float32"
            ),
        };

    /// <summary>It may turn the bytes round in place.</summary>
    public void Convert(Span<byte> stored, Span<float> values)
    {
        for (int start = 0; IsBigEndian && start < stored.Length; start += Bytes)
        {
            stored.Slice(start, Bytes).Reverse();
        }

        // An unsigned array holds bits, and no other value reads as 0 or 1 when it is taken as signed.
        Converter convert = (Kind, Bytes) switch
        {
            ('f', 2) => Convert<Half>,
            ('f', 4) => Convert<float>,
            ('f', _) => Convert<double>,
            (_, 2) => Convert<short>,
            (_, 4) => Convert<int>,
            _ => Convert<long>,
        };
        convert(stored, values);
    }

    private delegate void Converter(ReadOnlySpan<byte> stored, Span<float> values);

    private static void Convert<T>(ReadOnlySpan<byte> stored, Span<float> values)
        where T : unmanaged, INumberBase<T>
    {
        ReadOnlySpan<T> typed = MemoryMarshal.Cast<byte, T>(stored);
        for (int i = 0; i < typed.Length; i++)
        {
            values[i] = float.CreateTruncating(typed[i]);
        }
    }
}
