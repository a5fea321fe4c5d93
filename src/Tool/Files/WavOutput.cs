using MeraGen.Samples;

namespace MeraGen.Tool.Files;

/// <summary>A WAV file with one sample for each bit. Past 4 GiB it is RF64, whose lengths take a spare chunk.</summary>
internal sealed class WavOutput(SignalFormat? asked, int rate) : ISampleFile
{
    public const int DefaultRate = 48_000;

    /// <summary>The bytes a second must fit 32 bits.</summary>
    public const int HighestRate = 500_000_000;

    private const int HeaderBytes = 82;
    private const int LongLengthsBytes = 28;

    /// <summary>The format has no hard bits, and no signed bytes.</summary>
    public SignalFormat Format { get; } =
        asked switch
        {
            null or SignalFormat.Bits or SignalFormat.Unpacked => SignalFormat.Int16,
            SignalFormat.Int8 => SignalFormat.UInt8,
            { } other => other,
        };

    /// <summary>An unknown length is all ones, which readers take for the rest of a pipe.</summary>
    public byte[] Header(long? sampleBytes)
    {
        SampleFormat samples = SampleFormat.Of(Format);
        long? fileBytes = HeaderBytes - 8 + sampleBytes + sampleBytes % 2;
        bool isLong = fileBytes >= uint.MaxValue;
        using MemoryStream header = new();
        using BinaryWriter writer = new(header);
        Chunk(isLong ? "RF64"u8 : "RIFF"u8, isLong ? null : fileBytes);
        writer.Write("WAVE"u8);

        Chunk(isLong ? "ds64"u8 : "JUNK"u8, LongLengthsBytes);
        writer.Write(isLong ? fileBytes!.Value : 0);
        writer.Write(isLong ? sampleBytes!.Value : 0);
        writer.Write(isLong ? sampleBytes!.Value / samples.UnitBytes : 0);
        writer.Write(0);

        Chunk("fmt "u8, 18);
        writer.Write((short)(samples.Kind == ValueKind.Float ? WavHeader.IeeeFloat : WavHeader.Pcm));
        writer.Write((short)(samples.UnitBytes / samples.ValueBytes));
        writer.Write(rate);
        writer.Write((uint)((long)rate * samples.UnitBytes));
        writer.Write((short)samples.UnitBytes);
        writer.Write((short)(8 * samples.ValueBytes));
        writer.Write((short)0);

        Chunk("data"u8, isLong ? null : sampleBytes);
        return header.ToArray();

        void Chunk(ReadOnlySpan<byte> name, long? length)
        {
            writer.Write(name);
            writer.Write((uint)(length ?? uint.MaxValue));
        }
    }

    /// <summary>Each chunk has an even length.</summary>
    public byte[] Trailer(long sampleBytes) => new byte[sampleBytes % 2];
}
