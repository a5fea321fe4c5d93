using System.Globalization;
using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace MeraGen.Samples;

/// <summary>Reads the header of NumPy's .npy format. The rows of an array follow each other as one signal.</summary>
internal static class NpyHeader
{
    public const int MagicBytes = 6;

    private const int LengthOffset = MagicBytes + 2;

    private static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static bool CouldStart(ReadOnlySpan<byte> bytes) => FileHeader.Agrees(bytes, 0, Magic);

    public static FileHeader? Parse(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < LengthOffset + sizeof(uint))
        {
            return null;
        }

        bool isVersionOne = bytes[MagicBytes] == 1;
        int textStart = LengthOffset + (isVersionOne ? sizeof(ushort) : sizeof(uint));
        ReadOnlySpan<byte> lengthField = bytes.Slice(LengthOffset);
        long length = isVersionOne ? ReadUInt16LittleEndian(lengthField) : ReadUInt32LittleEndian(lengthField);
        if (textStart + length > bytes.Length)
        {
            return null;
        }

        // The text is a Python dictionary: {'descr': '<f4', 'fortran_order': False, 'shape': (3, 1024), }
        string text = Encoding.ASCII.GetString(bytes.Slice(textStart, (int)length).ToArray()).Replace('"', '\'');
        SampleFormat format = FormatOf(ValueOf(text, "descr"));
        long[] shape = ShapeOf(ValueOf(text, "shape"));
        if (ValueOf(text, "fortran_order").StartsWith("True", StringComparison.Ordinal) && shape.Count(n => n > 1) > 1)
        {
            throw new InvalidDataException(
                "The .npy array is stored by columns, so the order of its samples is unclear; "
                    + "save it with one dimension."
            );
        }

        double sampleBytes = shape.Aggregate((double)format.UnitBytes, (product, size) => product * size);
        return new(".npy", format, textStart + (int)length, sampleBytes < 1e15 ? (long)sampleBytes : null, 0);
    }

    /// <summary>The text from a key's value on.</summary>
    private static string ValueOf(string text, string key)
    {
        int keyStart = text.IndexOf($"'{key}'", StringComparison.Ordinal);
        int colon = keyStart < 0 ? -1 : text.IndexOf(':', keyStart);
        return colon >= 0 ? text.Substring(colon + 1).TrimStart() : throw Broken(key);
    }

    private static long[] ShapeOf(string value)
    {
        string[] sizes = value.Split(')')[0].Split(['(', ',', ' ', 'L'], StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(sizes, size =>
            long.TryParse(size, NumberStyles.None, CultureInfo.InvariantCulture, out long count)
                ? count
                : throw Broken("shape")
        );
    }

    private static SampleFormat FormatOf(string value)
    {
        // A record's type is a list, not a string.
        string type = value.FirstOrDefault() == '\'' ? value.Split('\'')[1] : "record";
        SampleFormat format = type.TrimStart('<', '>', '|', '=') switch
        {
            "b1" => new(ValueKind.LowestBit, 1),
            "i1" => new(ValueKind.Signed, 1),
            "i2" => new(ValueKind.Signed, 2),
            "i4" => new(ValueKind.Signed, 4),
            "i8" => new(ValueKind.Signed, 8),
            "u1" => new(ValueKind.Unsigned, 1),
            "u2" => new(ValueKind.Unsigned, 2),
            "f4" => new(ValueKind.Float, 4),
            "f8" => new(ValueKind.Float, 8),
            "c8" => new(ValueKind.Float, 4, Axis.Real),
            "c16" => new(ValueKind.Float, 8, Axis.Real),
            _ => throw new InvalidDataException(
                $"The .npy array has the type '{Shortened(type)}', which is not read; save it as float32."
            ),
        };
        return format with { IsBigEndian = format.ValueBytes > 1 && type[0] == '>' };
    }

    private static string Shortened(string text) => text.Substring(0, Math.Min(text.Length, 16));

    private static InvalidDataException Broken(string key) => new($"The .npy header is broken: it gives no {key}.");
}
