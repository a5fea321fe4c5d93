using static System.FormattableString;

namespace MeraGen;

/// <summary>Bytes of a message that could not be recovered, or not be verified.</summary>
public sealed class LostRange
{
    internal LostRange(long offset, long length) => (Offset, Length) = (offset, length);

    /// <summary>The first byte, counted from 0.</summary>
    public long Offset { get; }

    /// <summary>The number of bytes.</summary>
    public long Length { get; }

    internal long End => Offset + Length;

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Offset}-{End - 1}");
}
