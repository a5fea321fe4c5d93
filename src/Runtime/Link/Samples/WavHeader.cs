using static System.Buffers.Binary.BinaryPrimitives;
using static System.FormattableString;

namespace MeraGen.Samples;

/// <summary>Reads the chunks of a WAV file up to its samples. Either of two channels may hold the signal.</summary>
internal static class WavHeader
{
    public const string Name = "WAV";
    public const int MagicBytes = 12;
    public const int Pcm = 1;
    public const int IeeeFloat = 3;

    private const int ChunkHeaderBytes = 8;
    private const int Extensible = 0xFFFE;

    /// <summary>A program that writes to a pipe cannot know the length, and gives 0 or about 2³¹ or more.</summary>
    private const uint UnknownLength = 0x7FFF0000;

    public static bool CouldStart(ReadOnlySpan<byte> bytes) =>
        (FileHeader.Agrees(bytes, 0, "RIFF"u8) || FileHeader.Agrees(bytes, 0, "RF64"u8))
        && FileHeader.Agrees(bytes, 8, "WAVE"u8);

    /// <summary>Whether a name of four letters, digits or spaces comes first, or after a byte of padding.</summary>
    public static bool StartsChunk(byte[] bytes) =>
        bytes
            .Skip(bytes[0] == 0 ? 1 : 0)
            .Take(4)
            .All(value => value < 128 && (value is (byte)' ' or (byte)'_' || char.IsLetterOrDigit((char)value)));

    public static FileHeader? Parse(ReadOnlySpan<byte> bytes, SampleFormat given)
    {
        SampleFormat[]? formats = null;
        (long File, long Samples)? longLengths = null;
        for (long start = MagicBytes; start + ChunkHeaderBytes <= bytes.Length; )
        {
            ReadOnlySpan<byte> chunk = bytes.Slice((int)start);
            uint length = ReadUInt32LittleEndian(chunk.Slice(4));
            int contentStart = (int)start + ChunkHeaderBytes;
            if (chunk.StartsWith("data"u8))
            {
                // In RF64, a length of all ones stands for the one in the ds64 chunk.
                (long file, long samples) =
                    length == uint.MaxValue && longLengths is { } stated
                        ? stated
                        : (ReadUInt32LittleEndian(bytes.Slice(4)), length < UnknownLength ? length : 0);
                long trailer = ChunkHeaderBytes + file - contentStart - samples;
                SampleLayout layout = new(default, samples > 0 ? samples : null)
                {
                    TrailerBytes = samples > 0 && trailer is > 0 and <= FileHeader.MostBytes ? trailer : 0,
                };
                SampleFormat[] known = formats ?? throw Broken("its samples come before their format");
                return new(Name, contentStart, Array.ConvertAll(known, format => layout with { Format = format }));
            }

            bool isWhole = contentStart + length <= bytes.Length;
            if (chunk.StartsWith("fmt "u8) && isWhole)
            {
                formats = FormatsOf(chunk.Slice(ChunkHeaderBytes, (int)length), given);
            }
            else if (chunk.StartsWith("ds64"u8) && isWhole && length >= 2 * sizeof(long))
            {
                ReadOnlySpan<byte> lengths = chunk.Slice(ChunkHeaderBytes);
                longLengths = (ReadInt64LittleEndian(lengths), ReadInt64LittleEndian(lengths.Slice(sizeof(long))));
            }

            start = contentStart + (long)length + length % 2;
        }

        return null;
    }

    private static SampleFormat[] FormatsOf(ReadOnlySpan<byte> chunk, SampleFormat given)
    {
        if (chunk.Length < 16)
        {
            throw Broken("its format chunk is too short");
        }

        int encoding = ReadUInt16LittleEndian(chunk);
        int channels = ReadUInt16LittleEndian(chunk.Slice(2));
        int valueBytes = (ReadUInt16LittleEndian(chunk.Slice(14)) + 7) / 8;
        if (encoding == Extensible && chunk.Length >= 26)
        {
            encoding = ReadUInt16LittleEndian(chunk.Slice(24));
        }

        if (channels is not (1 or 2))
        {
            throw new InvalidDataException(
                Invariant($"The WAV file has {channels} channels; save the one that holds the signal as mono.")
            );
        }

        ValueKind kind = (encoding, valueBytes) switch
        {
            (Pcm, 1) when given.Kind == ValueKind.LowestBit && channels == 1 => ValueKind.LowestBit,
            (Pcm, 1) => ValueKind.Unsigned,
            (Pcm, 2 or 3 or 4) => ValueKind.Signed,
            (IeeeFloat, 4 or 8) => ValueKind.Float,
            _ => throw new InvalidDataException(
                Invariant($"The WAV file has encoding {encoding} with {8 * valueBytes} bits; ")
                    + "save it as PCM of 8 to 32 bits, or as floats."
            ),
        };

        // A value may have more room than bits. ALSA puts it in the low bytes, and others in the high ones.
        int room = ReadUInt16LittleEndian(chunk.Slice(12)) / channels;
        SampleFormat[] values =
            kind == ValueKind.Signed && room > valueBytes && room <= sizeof(int)
                ? [new(kind, valueBytes) { PaddingBytes = room - valueBytes }, new(kind, room)]
                : [new(kind, valueBytes)];
        return channels == 2 ? [.. values.SelectMany(format => format.EitherChannel())] : values;
    }

    private static InvalidDataException Broken(string cause) => new($"The WAV header is broken: {cause}.");
}
