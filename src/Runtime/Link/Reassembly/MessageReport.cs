using System.Runtime.CompilerServices;
using MeraGen.Reassembly;
using static System.FormattableString;

namespace MeraGen;

/// <summary>What became of a message. Check <see cref="IsComplete"/> before you use the bytes.</summary>
public sealed class MessageReport
{
    private const int RangesShown = 8;

    /// <summary>
    /// Not in <see cref="Exception.Data"/>, which on .NET Framework takes only what can be serialized.
    /// </summary>
    private static readonly ConditionalWeakTable<Exception, MessageReport> OfExceptions = new();

    private readonly Tally tally;
    private readonly LossCauses causes;
    private long framesOfOthers;

    internal MessageReport(Tally tally, LossCauses causes)
    {
        this.tally = tally;
        this.causes = causes;
    }

    /// <summary>Whether exactly the bytes that were sent were written.</summary>
    public bool IsComplete => ReachedEnd && Lost.Count == 0 && !causes.ChecksumFailed;

    /// <summary>The bytes that were written, lost ones included.</summary>
    public long Length { get; internal set; }

    /// <summary>
    /// The written bytes that are not to be trusted, ascending. Those of a lost frame are zeros, so that the rest keep
    /// their offsets.
    /// </summary>
    public IReadOnlyList<LostRange> Lost { get; internal set; } = [];

    /// <summary>
    /// The other written bytes that no check covers, ascending: they came in sound packets, but may be another
    /// message's. That is all of an incomplete message in format 1, or of one that shares its name in format 2.
    /// </summary>
    public IReadOnlyList<LostRange> Unverified => MayBeMixed && !IsComplete ? [.. RangesNotLost()] : [];

    /// <summary>
    /// Whether the end of the message arrived. If not, an unknown number of bytes after <see cref="Length"/> is lost
    /// too.
    /// </summary>
    public bool ReachedEnd { get; internal set; }

    /// <summary>
    /// The offset of the first byte that arrived. It is 0 unless the start of the message was missed.
    /// </summary>
    public long JoinedAt { get; internal set; }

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
    public long SurplusFrames => Math.Max(IgnoredFrames, framesOfOthers);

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

    /// <summary>In the report of a whole signal, the messages that followed the first.</summary>
    public long FurtherMessages { get; private set; }

    /// <summary>
    /// In the report of a whole signal, how often a message came again and was not delivered again. See
    /// <c>MessageOptions.KeepRepeats</c>.
    /// </summary>
    public long Repeats { get; private set; }

    /// <summary>The sound frames that no message took.</summary>
    internal long IgnoredFrames => tally.Surplus;

    internal bool MayBeMixed { get; set; }

    /// <summary>Whether a stop left samples that had arrived undecoded.</summary>
    internal bool IsCutShort { get; set; }

    /// <summary>Whether no packet of any message arrived.</summary>
    internal bool IsEmpty { get; private set; }

    /// <summary>
    /// For a whole signal, what is wrong with the part that did not decode: sentences, or null if nothing was found.
    /// It is looked for only when it is wanted.
    /// </summary>
    internal Func<OptionSpeller, string?>? Diagnose { get; set; }

    /// <summary>
    /// What a call had recovered and written when it was cancelled or its input failed, or null for another exception.
    /// </summary>
    /// <param name="exception">What a decoding method of <see cref="MessageCodec"/> threw.</param>
    public static MessageReport? FromException(Exception exception)
    {
        _ = exception ?? throw new ArgumentNullException(nameof(exception));
        return OfExceptions.TryGetValue(exception, out MessageReport? report) ? report : null;
    }

    /// <summary>
    /// One line that says what was recovered, what was lost and why. If nothing decoded, this tries the likely causes,
    /// which takes time in proportion to the signal, and about two seconds at most.
    /// </summary>
    public override string ToString() => Describe(SpellInCode);

    /// <summary>The first message's fate, if there was one, with the counts of the whole signal.</summary>
    internal static MessageReport OfSignal(
        MessageReport? first,
        Tally total,
        long furtherMessages,
        long repeats,
        long framesOfOthers
    ) =>
        new(total, first?.causes ?? new())
        {
            IsEmpty = first is null,
            Length = first?.Length ?? 0,
            Lost = first?.Lost ?? [],
            ReachedEnd = first?.ReachedEnd ?? false,
            JoinedAt = first?.JoinedAt ?? 0,
            MayBeMixed = first?.MayBeMixed ?? false,
            FurtherMessages = furtherMessages,
            Repeats = repeats,
            framesOfOthers = framesOfOthers,
        };

    internal void AttachTo(Exception exception)
    {
        // A stream may throw the same exception on every read.
        lock (OfExceptions)
        {
            OfExceptions.Remove(exception);
            OfExceptions.Add(exception, this);
        }
    }

    internal string Describe(OptionSpeller spell)
    {
        string? diagnosis = Diagnose?.Invoke(spell);
        if (IsEmpty)
        {
            return diagnosis ?? "Nothing decoded.";
        }

        IEnumerable<string> reasons = IsComplete ? [] : causes.Describe(spell);
        string summary = string.Join("; ", [.. DescribeBytes(), .. reasons, .. DescribeFrames(spell)]) + ".";
        return diagnosis is null ? summary : $"{summary} {diagnosis}";
    }

    private static string SpellInCode(string option, object? value) =>
        value switch
        {
            null => option,
            bool isSet => isSet ? $"{option} = true" : $"{option} = false",
            _ => Invariant($"{option} = {value}"),
        };

    private IEnumerable<LostRange> RangesNotLost()
    {
        long start = 0;
        foreach (LostRange lost in Lost.Append(new(Length, 0)))
        {
            if (lost.Offset > start)
            {
                yield return new(start, lost.Offset - start);
            }

            start = lost.End;
        }
    }

    private IEnumerable<string> DescribeBytes()
    {
        long received = Length - Lost.Sum(range => range.Length);
        if (IsComplete)
        {
            yield return Invariant($"Recovered all {Length} bytes from {Frames} frames");
        }
        else if (MayBeMixed && received > 0)
        {
            yield return Invariant($"Received {received} unverified bytes from {Frames} frames, ")
                + "which may mix several messages";
        }
        else
        {
            yield return Invariant($"Recovered {received} bytes from {Frames} frames");
        }

        if (JoinedAt > 0)
        {
            yield return Invariant($"joined at byte {JoinedAt}");
        }

        if (Lost.Count > 0)
        {
            string more = Lost.Count > RangesShown ? Invariant($" and {Lost.Count - RangesShown} more ranges") : "";
            yield return "lost bytes " + string.Join(", ", Lost.Take(RangesShown)) + more;
        }

        if (!ReachedEnd)
        {
            yield return Invariant($"lost the end, from byte {Length} on");
        }
    }

    private IEnumerable<string> DescribeFrames(OptionSpeller spell)
    {
        (long Count, string What)[] counts =
        [
            (DamagedFrames, "damaged"),
            (RepairedFrames, "repaired"),
            (SurplusFrames, "repeated, late or foreign, and ignored"),
            (ReorderedFrames, "reordered"),
            (CorrectedBits, "bits corrected"),
        ];
        foreach ((long count, string what) in counts.Where(item => item.Count > 0))
        {
            yield return Invariant($"{count} {what}");
        }

        if (EsN0Db is { } decibels && !double.IsInfinity(decibels))
        {
            yield return Invariant($"Es/N0 {decibels:0.0} dB");
        }

        if (Repeats > 0)
        {
            string repeats = Repeats == 1 ? "1 repeat was" : Invariant($"{Repeats} repeats were");
            yield return $"{repeats} left out, which {spell("KeepRepeats", true)} delivers";
        }

        if (FurtherMessages > 0)
        {
            yield return "another message follows";
        }
    }
}
