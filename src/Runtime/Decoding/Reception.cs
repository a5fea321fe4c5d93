namespace MeraGen.Decoding;

/// <summary>What a receiver of messages asks of a batch, beyond its messages.</summary>
internal readonly ref struct Reception
{
    /// <summary>Gets the codeword of each frame that passes.</summary>
    public Span<byte> Codewords { get; init; }

    /// <summary>Unless it is empty, no frame goes past <see cref="MostPaths"/>, and this marks those that would.</summary>
    public Span<bool> CutShort { get; init; }

    public int MostPaths { get; init; }
}
