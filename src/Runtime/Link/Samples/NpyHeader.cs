using System.Globalization;
using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace MeraGen.Samples;

/// <summary>What a .npy header says. The type is NumPy's name for it, such as <c>&lt;f4</c>.</summary>
internal sealed record NpyArray(string Type, long[] Shape, bool IsByColumns);

/// <summary>
/// Reads the header of NumPy's .npy format. The rows of an array follow each other as one signal, but either of two
/// columns may also hold it alone.
/// </summary>
internal static class NpyHeader
{
    public const int MagicBytes = 6;

    /// <summary>So many bytes tell the length of the header.</summary>
    public const int SizeBytes = LengthOffset + sizeof(uint);

    private const int LengthOffset = MagicBytes + 2;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static bool CouldStart(ReadOnlySpan<byte> bytes) => FileHeader.Agrees(bytes, 0, Magic);

    public static FileHeader? Parse(ReadOnlySpan<byte> bytes, SampleFormat given)
    {
        if (bytes.Length < SizeBytes || LengthOf(bytes) > bytes.Length)
        {
            return null;
        }

        NpyArray array = ArrayOf(bytes);
        return new(
            ".npy",
            (int)LengthOf(bytes),
            [.. FormatsOf(array.Type, given).SelectMany(format => LayoutsOf(format, array.Shape, array.IsByColumns))]
        );
    }

    /// <summary>The bytes of the whole header, from the first <see cref="SizeBytes"/>.</summary>
    public static long LengthOf(ReadOnlySpan<byte> bytes) =>
        TextStart(bytes)
        + (long)(
            bytes[MagicBytes] == 1
                ? ReadUInt16LittleEndian(bytes.Slice(LengthOffset))
                : ReadUInt32LittleEndian(bytes.Slice(LengthOffset))
        );

    /// <summary>The text is a Python dictionary: <c>{'descr': '&lt;f4', 'fortran_order': False, 'shape': (3, 1024), }</c>.</summary>
    public static NpyArray ArrayOf(ReadOnlySpan<byte> header)
    {
        byte[] bytes = header.Slice(0, (int)LengthOf(header)).Slice(TextStart(header)).ToArray();
        string text = Encoding.ASCII.GetString(bytes).Replace('"', '\'');

        // A record's type is a list, not a string.
        string type = ValueOf(text, "descr");
        long[] shape = ShapeOf(ValueOf(text, "shape"));
        return new(
            type.FirstOrDefault() == '\'' ? type.Split('\'')[1] : "record",
            shape,
            ValueOf(text, "fortran_order").StartsWith("True", StringComparison.Ordinal) && shape.Count(n => n > 1) > 1
        );
    }

    private static int TextStart(ReadOnlySpan<byte> bytes) =>
        LengthOffset + (bytes[MagicBytes] == 1 ? sizeof(ushort) : sizeof(uint));

    private static SampleLayout[] LayoutsOf(SampleFormat format, long[] shape, bool isByColumns)
    {
        double size = shape.Aggregate((double)format.UnitBytes, (product, count) => product * count);
        SampleLayout whole = new(format, size < 1e15 ? (long)size : null);
        bool hasTwoColumns = shape.Length == 2 && shape[1] == 2 && format is { IsSoft: true, Axis: Axis.NoPairs };
        return (hasTwoColumns, isByColumns) switch
        {
            (false, false) => [whole],
            (true, false) => [.. format.EitherChannel().Select(column => whole with { Format = column }), whole],
            (true, true) when whole.Bytes / 2 is { } half =>
            [
                new(format, half) { TrailerBytes = half },
                new(format, half) { LeadBytes = half },
            ],
            _ when format.Kind == ValueKind.PackedBits => [],
            _ => throw new InvalidDataException(
                "The .npy array is stored by columns, so the order of its samples is unclear; "
                    + "save it with one dimension."
            ),
        };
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

    private static SampleFormat[] FormatsOf(string type, SampleFormat given)
    {
        string name = type.TrimStart('<', '>', '|', '=');
        _ = int.TryParse(
            name.Remove(0, Math.Min(1, name.Length)),
            NumberStyles.None,
            CultureInfo.InvariantCulture,
            out int bytes
        );
        SampleFormat[] formats = (name.FirstOrDefault(), bytes) switch
        {
            ('b', 1) => [new(ValueKind.LowestBit, 1)],
            ('i' or 'u', 1 or 2 or 4 or 8) when given.Kind == ValueKind.LowestBit => [new(ValueKind.LowestBit, bytes)],

            // What packbits returns has the type of soft bytes.
            ('u', 1) when given.Kind == ValueKind.PackedBits => [new(ValueKind.Unsigned, 1), given],
            ('u', 1 or 2 or 4 or 8) => [new(ValueKind.Unsigned, bytes)],
            ('i', 1 or 2 or 4 or 8) => [new(ValueKind.Signed, bytes)],
            ('f', 2 or 4 or 8 or 12 or 16) => Floats(bytes, Axis.NoPairs),
            ('c', 8 or 16 or 24 or 32) => Floats(bytes / 2, Axis.Real),
            _ => throw new InvalidDataException(
                $"The .npy array has the type '{Shortened(type)}', which is no number; save it as float32."
            ),
        };
        return Array.ConvertAll(formats, format =>
            format with
            {
                IsBigEndian = format.ValueBytes > 1 && type[0] == '>',
            }
        );
    }

    /// <summary>A long double is the x87's 10 bytes with padding, or on other processors an IEEE float of 16.</summary>
    private static SampleFormat[] Floats(int bytes, Axis axis)
    {
        const int X87Bytes = 10;
        SampleFormat ieee = new(ValueKind.Float, bytes, axis);
        SampleFormat x87 = ieee with { ValueBytes = X87Bytes, PaddingBytes = bytes - X87Bytes };
        return bytes switch
        {
            12 => [x87],
            16 => [x87, ieee],
            _ => [ieee],
        };
    }

    private static string Shortened(string text) => text.Substring(0, Math.Min(text.Length, 16));

    private static InvalidDataException Broken(string key) => new($"The .npy header is broken: it gives no {key}.");
}
