using MeraGen.CompilerServices;
using MeraGen.Decoding;
using MeraGen.Reassembly;
using MeraGen.Samples;
using static System.FormattableString;

namespace MeraGen.Diagnosis;

/// <summary>Puts a diagnosis into words. The diagnosis runs once, when it is first asked for.</summary>
internal sealed class Advice
{
    private readonly Conventions given;
    private readonly string? headerName;
    private readonly string? foreignHeader;
    private readonly long start;
    private readonly CancellationToken cancellation;
    private readonly Lazy<(Guess Guess, Conventions Working)?> finding;

    /// <param name="codec">The code.</param>
    /// <param name="given">How the signal was read.</param>
    /// <param name="source">The signal, which has ended.</param>
    /// <param name="isOfRest">Whether a part of it decoded.</param>
    /// <param name="cancellation">Ends the diagnosis, with what it has found by then.</param>
    public Advice(
        ICheckedCodec codec,
        Conventions given,
        SampleSource source,
        bool isOfRest,
        CancellationToken cancellation
    )
    {
        ReadOnlyMemory<byte> bytes = source.Undecoded.Bytes;
        this.given = given;
        this.cancellation = cancellation;
        headerName = source.Header?.Name;
        foreignHeader = ForeignHeaders.KindOf(bytes.Span);
        start = source.Undecoded.Start;
        finding = new(() =>
        {
            if (codec is not IReceivingCodec || cancellation.IsCancellationRequested)
            {
                return null;
            }

            SignalDiagnosis diagnosis = new(codec, given, bytes, cancellation);
            Guess? guess = isOfRest ? diagnosis.OfRest() : diagnosis.OfStart(hasHeader: headerName is not null);
            return guess is null ? null : (guess, diagnosis.ConventionsOf(guess));
        });
    }

    /// <summary>For a signal in which nothing decoded.</summary>
    public string OfStart(OptionSpeller spell)
    {
        string header = foreignHeader is null
            ? ""
            : $" The input starts like {foreignHeader}, which is not read; save it as WAV, .npy or raw samples.";
        if (finding.Value is ({ } guess, { } working) && HowItDecodes(guess, working, spell) is { Length: > 0 } how)
        {
            return $"Nothing decoded, but the start of the signal decodes {how}.{header}";
        }

        if (foreignHeader is not null || cancellation.IsCancellationRequested)
        {
            return "Nothing decoded." + header;
        }

        string formats = headerName is null ? "bit orders, sample formats" : $"readings of the {headerName} samples";
        return "Nothing decoded, and no cause was found. The start of the signal was tried with other offsets, "
            + $"signs, {formats}, "
            + "complex pairs, levels, byte slips, interleavings and format versions. Three causes cannot be tested. "
            + "The code differs, or the noise is too strong, or the message starts much later.";
    }

    /// <summary>For what followed the last packet; null if no more of it decodes in any way.</summary>
    public string? OfRest(OptionSpeller spell)
    {
        if (finding.Value is not ({ } guess, { } working))
        {
            return null;
        }

        return guess.Reading.Slip > 0
            ? Invariant($"After byte {start} of the samples, the stream has slipped by part of a sample: ")
                + Invariant($"more decodes once {Bytes(guess.Reading.Slip)} dropped there.")
            : Invariant($"After byte {start} of the samples, more decodes with {spell("Search", true)}.");
    }

    private static string Bytes(int count) => count == 1 ? "1 byte is" : Invariant($"{count} bytes are");

    private static string TypeOf(SampleFormat format)
    {
        string kind = format.Kind switch
        {
            ValueKind.Float => "floats",
            ValueKind.Unsigned => "unsigned integers",
            _ => "signed integers",
        };
        return Invariant($"{(format.IsBigEndian ? "big-endian " : "")}{8 * format.ValueBytes}-bit {kind}");
    }

    /// <summary>The format that the samples have once the user has mended them.</summary>
    private static SampleFormat Mended(SampleFormat format)
    {
        SampleFormat centred = format with { Centre = 0, IsBigEndian = false };
        SampleFormat onRealAxis = centred with { Axis = format.Axis == Axis.NoPairs ? Axis.NoPairs : Axis.Real };
        return onRealAxis.Name is null ? centred with { Axis = Axis.NoPairs } : onRealAxis;
    }

    private string HowItDecodes(Guess guess, Conventions working, OptionSpeller spell)
    {
        Conventions mended = working with { Format = Mended(working.Format) };
        IEnumerable<(string Option, object Value)> changes = mended.ChangesFrom(given);
        if (headerName is not null && mended.Format.IsSoft)
        {
            changes = changes.Where(change => change.Value is not SignalFormat);
        }

        string options = string.Join(" and ", changes.Select(change => spell(change.Option, change.Value)));
        string?[] parts = [MendingOf(guess.Reading), options.Length > 0 ? $"with {options}" : null];
        return string.Join(", and then ", parts.OfType<string>());
    }

    /// <summary>What is wrong with the samples that no option can put right, and what to do about it.</summary>
    private string? MendingOf(Reading reading)
    {
        SampleFormat format = reading.Format;
        if (reading.Slip > 0)
        {
            return $"once its first {Bytes(reading.Slip)} dropped, since the stream has slipped by part of a sample";
        }

        if (format.Centre != 0)
        {
            return Invariant(
                $"once {format.Centre:G3} is subtracted from each sample, since its levels have that offset"
            );
        }

        bool isAsGiven = format == given.Format with { IsInverted = false };
        return format switch
        {
            { Axis: Axis.Imaginary } =>
                $"from the imaginary axis of its complex pairs of {TypeOf(format)}, once that is "
                    + (Mended(format).Axis == Axis.Real ? "swapped with the real one" : "taken alone"),
            _ when reading.IsNamed || isAsGiven => null,
            { Axis: Axis.Real } => $"as complex pairs of {TypeOf(format)}, once their real parts are taken alone",
            _ when Mended(format).Name is { } name => $"as {TypeOf(format)}, once those are converted to {name}",
            _ => $"as {TypeOf(format)}, once those are converted to a format that is read",
        };
    }
}
