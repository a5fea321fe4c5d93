using MeraGen.Packets;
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

    private readonly Tally tally;

    internal MessageReport(Tally tally) => this.tally = tally;

    /// <summary>Whether exactly the bytes that were sent were written.</summary>
    public bool IsComplete => ReachedEnd && Lost.Count == 0 && !ChecksumFailed;

    /// <summary>The bytes that were written, lost ones included.</summary>
    public long Length { get; internal set; }

    /// <summary>
    /// The written bytes that are not to be trusted, ascending. Those of a lost frame are zeros, so that the rest keep
    /// their offsets.
    /// </summary>
    public IReadOnlyList<LostRange> Lost { get; internal set; } = [];

    /// <summary>
    /// Whether the end of the message arrived. If not, an unknown number of bytes after <see cref="Length"/> is lost
    /// too.
    /// </summary>
    public bool ReachedEnd { get; internal set; }

    /// <summary>
    /// The frames that were read, counting a last one that was cut short. A search does not count the noise between
    /// messages.
    /// </summary>
    public long Frames => tally.Frames;

    /// <summary>The frames that failed a check, or were cut short.</summary>
    public long DamagedFrames => tally.Damaged;

    /// <summary>
    /// The sound frames that were ignored: repeats, those that came too late, and those of another message.
    /// </summary>
    public long SurplusFrames => tally.Surplus;

    /// <summary>The frames that came after a later one, and were put back in place.</summary>
    public long ReorderedFrames => tally.Reordered;

    /// <summary>The lost frames that were rebuilt from repair packets.</summary>
    public long RepairedFrames => tally.Repaired;

    /// <summary>The channel bits that arrived wrong in the sound frames. Erased ones do not count.</summary>
    public long CorrectedBits => tally.Quality.CorrectedBits;

    /// <summary>
    /// An estimate of Es/N0 in dB from the sound frames, taken as BPSK. It is null for hard bits, and infinite without
    /// noise.
    /// </summary>
    public double? EsN0Db => tally.Quality.EsN0Db;

    /// <summary>In the report of a whole signal, the messages that followed the first. A repeat is none.</summary>
    public long FurtherMessages { get; private set; }

    internal bool ChecksumFailed { get; set; }

    /// <summary>Whether no packet of any message arrived.</summary>
    internal bool IsEmpty { get; set; }

    /// <summary>
    /// If nothing decoded: the conventions that were used, and others that work. Those are looked for only when they
    /// are wanted.
    /// </summary>
    internal (Conventions Given, Lazy<Conventions?> Working)? Remedy { get; set; }

    /// <summary>
    /// One line that says what was recovered, what was lost and why. If nothing decoded, this tries the likely causes,
    /// which can take seconds.
    /// </summary>
    public override string ToString() => Describe((working, given) => working.Describe(given));

    internal string Describe(Func<Conventions, Conventions, string> describeChange)
    {
        if (IsEmpty)
        {
            return "Nothing decoded"
                + Remedy switch
                {
                    null => ": the input holds no frame.",
                    ({ } given, { Value: { } working }) =>
                        $", but the start of the signal decodes with {describeChange(working, given)}.",
                    _ =>
                        ", and the start of the signal does not with another offset, sign, bit order, sample format, interleaving or format version. The code differs, the noise is too strong, or the message starts much later.",
                };
        }

        string ranges =
            string.Join(", ", Lost.Take(RangesShown))
            + (Lost.Count > RangesShown ? Invariant($" and {Lost.Count - RangesShown} more ranges") : "");
        string?[] parts =
        [
            IsComplete
                ? Invariant($"Recovered all {Length} bytes from {Frames} frames")
                : Invariant($"Recovered {Length - Lost.Sum(range => range.Length)} bytes from {Frames} frames"),
            Lost.Count == 0 ? null : "lost bytes " + ranges,
            ReachedEnd ? null : Invariant($"lost the end, from byte {Length} on"),
            ChecksumFailed ? "the message's checksum failed, so the frames come from different messages" : null,
            DamagedFrames == 0 ? null : Invariant($"{DamagedFrames} damaged"),
            RepairedFrames == 0 ? null : Invariant($"{RepairedFrames} repaired"),
            SurplusFrames == 0 ? null : Invariant($"{SurplusFrames} repeated, late or foreign, and ignored"),
            ReorderedFrames == 0 ? null : Invariant($"{ReorderedFrames} reordered"),
            CorrectedBits == 0 ? null : Invariant($"{CorrectedBits} bits corrected"),
            EsN0Db is { } decibels && !double.IsInfinity(decibels) ? Invariant($"Es/N0 {decibels:0.0} dB") : null,
            FurtherMessages == 0 ? null : "another message follows",
        ];
        return string.Join("; ", parts.OfType<string>()) + ".";
    }

    internal MessageReport ForWholeSignal(Tally total, long furtherMessages) =>
        new(total)
        {
            Length = Length,
            Lost = Lost,
            ReachedEnd = ReachedEnd,
            ChecksumFailed = ChecksumFailed,
            IsEmpty = IsEmpty,
            FurtherMessages = furtherMessages,
        };
}
