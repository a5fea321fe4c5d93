using static System.FormattableString;

namespace MeraGen.Samples;

internal enum ValueKind
{
    PackedBits,
    LowestBit,
    Signed,

    /// <summary>The middle of the range stands for zero.</summary>
    Unsigned,
    Float,
}

/// <summary>Which values hold the signal, where they come as pairs of a real and an imaginary part.</summary>
internal enum Axis
{
    NoPairs,
    Real,
    Imaginary,
}

/// <summary>
/// How samples are stored. Each <see cref="SignalFormat"/> is one of these; file headers and the diagnosis know more.
/// </summary>
internal readonly record struct SampleFormat(ValueKind Kind, int ValueBytes, Axis Axis = Axis.NoPairs)
{
    public static IReadOnlyList<SignalFormat> Names { get; } =
    [.. Enumerable.Range(0, (int)SignalFormat.Float64 + 1).Select(value => (SignalFormat)value)];

    public bool IsMsbFirst { get; init; }

    public bool IsBigEndian { get; init; }

    public bool IsInverted { get; init; }

    /// <summary>The bytes after each value that hold nothing.</summary>
    public int PaddingBytes { get; init; }

    /// <summary>The level between the two symbols.</summary>
    public float Centre { get; init; }

    public bool IsSoft => Kind is not (ValueKind.PackedBits or ValueKind.LowestBit);

    /// <summary>The fewest bytes that hold a whole number of samples.</summary>
    public int UnitBytes => (Axis == Axis.NoPairs ? 1 : 2) * (ValueBytes + PaddingBytes);

    public int SamplesPerUnit => Kind == ValueKind.PackedBits ? 8 : 1;

    /// <summary>The samples in the whole units of so many bytes.</summary>
    public long SamplesIn(long bytes) => bytes / UnitBytes * SamplesPerUnit;

    /// <summary>The public name of this format, apart from its sign and bit order, if it has one.</summary>
    public SignalFormat? Name
    {
        get
        {
            SampleFormat plain = this with { IsMsbFirst = false, IsInverted = false };
            return Names.Where(name => Of(name) == plain).Cast<SignalFormat?>().FirstOrDefault();
        }
    }

    /// <summary>The ways to read two channels of such values, of which either may hold the signal.</summary>
    public SampleFormat[] EitherChannel() => [this with { Axis = Axis.Real }, this with { Axis = Axis.Imaginary }];

    public static SampleFormat Of(SignalFormat format) =>
        format switch
        {
            SignalFormat.Bits => new(ValueKind.PackedBits, 1),
            SignalFormat.Unpacked => new(ValueKind.LowestBit, 1),
            SignalFormat.Int8 => new(ValueKind.Signed, 1),
            SignalFormat.UInt8 => new(ValueKind.Unsigned, 1),
            SignalFormat.Int16 => new(ValueKind.Signed, 2),
            SignalFormat.Float32 => new(ValueKind.Float, 4),
            SignalFormat.Float64 => new(ValueKind.Float, 8),
            SignalFormat.Complex64 => new(ValueKind.Float, 4, Axis.Real),
            _ => throw new ArgumentOutOfRangeException(
                nameof(format),
                Invariant($"The format is {format}; use one of {string.Join(", ", Names)}.")
            ),
        };
}
