using static System.FormattableString;

namespace MeraGen;

/// <summary>Bytes of a message that could not be recovered.</summary>
public sealed class LostRange
{
    internal LostRange(long offset, long length) => (Offset, Length) = (offset, length);

    /// <summary>The first byte, counted from 0.</summary>
    public long Offset { get; }

    /// <summary>The number of bytes.</summary>
    public long Length { get; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Offset}-{Offset + Length - 1}");
}

/// <summary>What became of a message. Check <see cref="IsComplete"/> before you use the bytes.</summary>
public sealed class MessageReport
{
    private const int RangesShown = 8;

    internal MessageReport()
    {
    }

    /// <summary>Whether exactly the bytes that were sent were written.</summary>
    public bool IsComplete => ReachedEnd && Lost.Count == 0 && !ChecksumFailed;

    /// <summary>The bytes that were written, lost ones included.</summary>
    public long Length { get; internal set; }

    /// <summary>The written bytes that are not to be trusted, ascending. Those of a lost frame are zeros, so that the rest keep their offsets.</summary>
    public IReadOnlyList<LostRange> Lost { get; internal set; } = [];

    /// <summary>Whether the end of the message arrived. If not, an unknown number of bytes after <see cref="Length"/> is lost too.</summary>
    public bool ReachedEnd { get; internal set; }

    /// <summary>The frames that were read, counting a last one that was cut short.</summary>
    public long Frames { get; internal set; }

    /// <summary>The frames that failed a check, or were cut short.</summary>
    public long DamagedFrames { get; internal set; }

    /// <summary>The sound frames that were ignored: repeats, those that came too late, and those of another message.</summary>
    public long SurplusFrames { get; internal set; }

    /// <summary>The frames that came after a later one, and were put back in place.</summary>
    public long ReorderedFrames { get; internal set; }

    internal bool ChecksumFailed { get; set; }

    /// <summary>One line that says what was recovered, what was lost and why.</summary>
    public override string ToString()
    {
        if (DamagedFrames == Frames)
        {
            return Frames == 0
                ? "Nothing decoded: the input holds no frame."
                : Invariant($"Nothing decoded: all {Frames} frames failed. The likely causes are the opposite bit order (MSB first) and the opposite LLR sign; otherwise the code, the interleaving or the format differs, or the noise is too strong.");
        }

        string ranges = string.Join(", ", Lost.Take(RangesShown)) + (Lost.Count > RangesShown ? Invariant($" and {Lost.Count - RangesShown} more ranges") : "");
        string?[] parts =
        [
            IsComplete ? Invariant($"Recovered all {Length} bytes from {Frames} frames") : Invariant($"Recovered {Length - Lost.Sum(range => range.Length)} bytes from {Frames} frames"),
            Lost.Count == 0 ? null : "lost bytes " + ranges,
            ReachedEnd ? null : Invariant($"lost the end, from byte {Length} on"),
            ChecksumFailed ? "the message's checksum failed, so the frames come from different messages" : null,
            DamagedFrames == 0 ? null : Invariant($"{DamagedFrames} damaged"),
            SurplusFrames == 0 ? null : Invariant($"{SurplusFrames} repeated, late or foreign, and ignored"),
            ReorderedFrames == 0 ? null : Invariant($"{ReorderedFrames} reordered"),
        ];
        return string.Join("; ", parts.OfType<string>()) + ".";
    }
}
