namespace MeraGen.Samples;

/// <summary>One way in which a file may hold its samples.</summary>
/// <param name="Format">How they are stored.</param>
/// <param name="Bytes">Their length, or null if they last until the input ends.</param>
internal sealed record SampleLayout(SampleFormat Format, long? Bytes)
{
    /// <summary>The bytes between the header and the samples.</summary>
    public long LeadBytes { get; init; }

    /// <summary>The bytes that follow the samples in their file.</summary>
    public long TrailerBytes { get; init; }
}

/// <summary>What the header of a file of samples says.</summary>
/// <param name="Name">The kind of file.</param>
/// <param name="Bytes">The length of the header.</param>
/// <param name="Layouts">Those that it leaves open, such as either channel. The likeliest comes first.</param>
internal sealed record FileHeader(string Name, int Bytes, SampleLayout[] Layouts)
{
    public const int MostBytes = 1 << 20;

    /// <summary>Whether the bytes so far agree with the start of such a file.</summary>
    public static bool CouldStart(ReadOnlySpan<byte> bytes) =>
        WavHeader.CouldStart(bytes) || NpyHeader.CouldStart(bytes);

    /// <summary>Whether they are too many for that to be chance.</summary>
    public static bool IsCertain(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= (NpyHeader.CouldStart(bytes) ? NpyHeader.MagicBytes : WavHeader.MagicBytes);

    /// <summary>
    /// For bytes that could start a header. Returns null if more are needed. Only the <paramref name="given"/> format
    /// can say that integers are hard bits.
    /// </summary>
    /// <exception cref="InvalidDataException">The header is broken, or its samples cannot be read.</exception>
    public static FileHeader? Parse(ReadOnlySpan<byte> bytes, SampleFormat given) =>
        NpyHeader.CouldStart(bytes) ? NpyHeader.Parse(bytes, given) : WavHeader.Parse(bytes, given);

    /// <summary>Whether the bytes from an offset on, as far as they go, are these.</summary>
    public static bool Agrees(ReadOnlySpan<byte> bytes, int offset, ReadOnlySpan<byte> magic)
    {
        ReadOnlySpan<byte> rest = bytes.Slice(Math.Min(offset, bytes.Length));
        return rest.StartsWith(magic) || magic.StartsWith(rest);
    }
}
