namespace MeraGen.Samples;

/// <summary>What the header of a WAV or .npy file says.</summary>
/// <param name="Name">The kind of file.</param>
/// <param name="Format">How its samples are stored.</param>
/// <param name="Bytes">The length of the header.</param>
/// <param name="SampleBytes">The length of the samples, or null if they last until the input ends.</param>
/// <param name="TrailerBytes">The length of what follows them in the file.</param>
internal sealed record FileHeader(string Name, SampleFormat Format, int Bytes, long? SampleBytes, long TrailerBytes)
{
    public const int MostBytes = 1 << 20;

    /// <summary>Whether the bytes so far agree with the start of such a file.</summary>
    public static bool CouldStart(ReadOnlySpan<byte> bytes) =>
        WavHeader.CouldStart(bytes) || NpyHeader.CouldStart(bytes);

    /// <summary>Whether they are too many for that to be chance.</summary>
    public static bool IsCertain(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= (NpyHeader.CouldStart(bytes) ? NpyHeader.MagicBytes : WavHeader.MagicBytes);

    /// <summary>For bytes that could start a header. Returns null if more are needed.</summary>
    /// <exception cref="InvalidDataException">The header is broken, or its samples cannot be read.</exception>
    public static FileHeader? Parse(ReadOnlySpan<byte> bytes) =>
        NpyHeader.CouldStart(bytes) ? NpyHeader.Parse(bytes) : WavHeader.Parse(bytes);

    /// <summary>Whether the bytes from an offset on, as far as they go, are these.</summary>
    public static bool Agrees(ReadOnlySpan<byte> bytes, int offset, ReadOnlySpan<byte> magic)
    {
        ReadOnlySpan<byte> rest = bytes.Slice(Math.Min(offset, bytes.Length));
        return rest.StartsWith(magic) || magic.StartsWith(rest);
    }
}
