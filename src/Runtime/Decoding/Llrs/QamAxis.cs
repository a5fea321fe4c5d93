using static System.FormattableString;

namespace MeraGen.Decoding.Llrs;

/// <summary>
/// One axis of a square QAM constellation of unit energy, with the Gray labels of 3GPP TS 38.211. Its first bit is the
/// sign.
/// </summary>
internal readonly struct QamAxis
{
    public QamAxis(int bitsPerSymbol) =>
        Bits = bitsPerSymbol is 2 or 4 or 6 or 8
            ? bitsPerSymbol / 2
            : throw new ArgumentOutOfRangeException(
                nameof(bitsPerSymbol),
                Invariant($"bitsPerSymbol is {bitsPerSymbol}; use 2, 4, 6 or 8, for QPSK to 256-QAM.")
            );

    public int Bits { get; }

    /// <summary>Half the distance between two neighbouring levels.</summary>
    public double Unit => Math.Sqrt(1.5 / ((1 << 2 * Bits) - 1));

    /// <summary>The level, in units, of a label whose first bit is its lowest.</summary>
    public int Level(int label)
    {
        int level = 0;
        for (int bit = Bits - 1; bit >= 0; bit--)
        {
            level = (1 - 2 * (label >> bit & 1)) * ((1 << Bits - 1 - bit) - level);
        }

        return level;
    }

    /// <summary>
    /// For a value in units and each bit, the squared distance to the nearest level with a 1, less that to the nearest
    /// with a 0. After a bit, the axis folds at its border, and looks like one with half the levels.
    /// </summary>
    public void Gaps(double value, Span<double> gaps)
    {
        for (int bit = 0, levels = 1 << Bits - 1; bit < Bits; bit++, levels /= 2)
        {
            double magnitude = Math.Abs(value);
            double nearest = 2 * Math.Min(Math.Floor(magnitude / 2), levels - 1) + 1;
            double gap = (nearest + 1) * (2 * magnitude + 1 - nearest);
            gaps[bit] = value < 0 ? -gap : gap;
            value = levels - magnitude;
        }
    }
}
