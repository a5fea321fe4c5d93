using MeraGen.Samples;

namespace MeraGen.Diagnosis;

/// <summary>
/// Lists the ways in which other programs store samples, each with its doubt. Several often decode the same bytes,
/// since the top of a value is itself a value; then the doubt decides.
/// </summary>
internal sealed class Readings(SampleFormat givenFormat, ReadOnlyMemory<byte> bytes)
{
    /// <summary>The doubt of one option that was set wrongly, of a slip, or of pairs that were not expected.</summary>
    public const int SmallDoubt = 2;

    private const int OtherAxis = 3;
    private const int OtherType = 4;
    private const int Exotic = 5;
    private const int Examined = 1 << 14;

    private static readonly SampleFormat[] ExoticTypes =
    [
        new(ValueKind.Signed, 2) { IsBigEndian = true },
        new(ValueKind.Float, 4) { IsBigEndian = true },
        new(ValueKind.Unsigned, 2),
        new(ValueKind.Signed, 4),
    ];

    private readonly SampleFormat given = givenFormat with { IsInverted = false };
    private readonly SampleBuffer buffer = new(givenFormat);

    public Reading AsGiven => new(given, 0, 0);

    public IEnumerable<Reading> SlipsOfGiven => SlipsOf(AsGiven);

    /// <summary>All but the other types of value, which a header rules out.</summary>
    public List<Reading> UnderHeader()
    {
        List<Reading> plain = [AsGiven];
        if (given.UnitBytes == 1 && given.IsSoft)
        {
            plain.Add(new(SampleFormat.Of(SignalFormat.Unpacked), 0, OtherType));
        }

        return [.. plain, .. PairsOf(AsGiven), .. SlipsOfGiven, .. Centred(AsGiven)];
    }

    public List<Reading> All()
    {
        SampleFormat msbFirst = SampleFormat.Of(SignalFormat.Bits) with { IsMsbFirst = true };
        SampleFormat[] others = [.. SampleFormat.Names.Select(SampleFormat.Of).Append(msbFirst).Except([given])];
        Reading[] named = [AsGiven, .. others.Select(format => new Reading(format, 0, DoubtOfNamed(format)))];
        Reading[] soft = [.. named.Where(reading => reading.Format.IsSoft)];
        return
        [
            .. named,
            .. soft.SelectMany(PairsOf),
            .. soft.SelectMany(SlipsOf),
            .. soft.SelectMany(Centred),
            .. ExoticTypes.Select(format => new Reading(format, 0, Exotic)),
        ];
    }

    /// <summary>
    /// Whether a reading that no option asks for only gives the signs of the stated format again, as integers do those
    /// of floats. What decodes then is the stated format, whose magnitudes were at fault.
    /// </summary>
    public bool HasSignsOfGiven(Reading reading)
    {
        if (
            reading.IsNamed
            || reading.Slip > 0
            || reading.Format == given
            || reading.Format.UnitBytes != given.UnitBytes
        )
        {
            return false;
        }

        float[] stated = SamplesOf(given);
        return stated.Zip(SamplesOf(reading.Format), (one, other) => one < 0 == other < 0).All(agrees => agrees);
    }

    private static IEnumerable<Reading> SlipsOf(Reading reading) =>
        Enumerable
            .Range(1, reading.Format.UnitBytes - 1)
            .Select(slip => reading with { Slip = slip, Doubt = reading.Doubt + SmallDoubt });

    private int DoubtOfNamed(SampleFormat format) =>
        format.Kind == given.Kind && format.ValueBytes == given.ValueBytes ? SmallDoubt : OtherType;

    private IEnumerable<Reading> PairsOf(Reading single)
    {
        SampleFormat real = single.Format with { Axis = Axis.Real };
        SampleFormat imaginary = single.Format with { Axis = Axis.Imaginary };
        if (!real.IsSoft)
        {
            yield break;
        }

        bool isPairAlready = single.Format.Axis != Axis.NoPairs;
        int doubt = single.Doubt + (isPairAlready ? 0 : SmallDoubt);
        if (!isPairAlready)
        {
            yield return new(real, 0, doubt + DoubtOfPair(real, imaginary));
        }

        // The second of two signed bytes is the top of an Int16, which decodes as it is.
        if (real is not { Kind: ValueKind.Signed, ValueBytes: 1 })
        {
            yield return new(imaginary, 0, doubt + OtherAxis + DoubtOfPair(imaginary, real));
        }
    }

    /// <summary>
    /// The other part of a true pair is weaker noise. The low bytes of a wider value are stronger, or wild.
    /// </summary>
    private int DoubtOfPair(SampleFormat signal, SampleFormat other)
    {
        double ratio = PowerOf(other) / PowerOf(signal);
        return ratio switch
        {
            < 1e-3 => 0,
            <= 1.1 => -SmallDoubt,
            _ => OtherType,
        };
    }

    private double PowerOf(SampleFormat format) => SamplesOf(format).Sum(sample => (double)sample * sample);

    /// <summary>The same format about the middle of its two levels, if that is far from zero.</summary>
    private IEnumerable<Reading> Centred(Reading reading)
    {
        float[] samples = Array.FindAll(SamplesOf(reading.Format), sample => Math.Abs(sample) <= float.MaxValue);
        if (!reading.Format.IsSoft || samples.Length == 0)
        {
            yield break;
        }

        // The plain mean leans towards the commoner level, so this moves to the middle of the means on both sides.
        double centre = samples.Average(sample => (double)sample);
        double spread = 0;
        for (int round = 0; round < 3; round++)
        {
            double low = samples.Where(sample => sample <= centre).Average(sample => (double?)sample) ?? centre;
            double high = samples.Where(sample => sample > centre).Average(sample => (double?)sample) ?? centre;
            centre = (low + high) / 2;
            spread = (high - low) / 2;
        }

        if (Math.Abs(centre) > spread / 5)
        {
            yield return new(reading.Format with { Centre = (float)centre }, 0, reading.Doubt + Exotic);
        }
    }

    private float[] SamplesOf(SampleFormat format)
    {
        new Reading(format, 0, 0).ReadInto(buffer, bytes.Span, Examined);
        return buffer.ToFloats(0, Examined);
    }
}
