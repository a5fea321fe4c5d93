using MeraGen.CompilerServices;

namespace MeraGen.Lanes;

/// <summary>
/// Max-log lanes, with the further arithmetic that the exact metric is built from. Bytes and ushorts are saturating
/// costs. Floats and doubles are non-negative costs, which order like their bit patterns. Nothing is fused, so that
/// every width rounds alike.
/// </summary>
internal interface IArithmetic<TV> : ILanes<TV>
    where TV : struct
{
    /// <summary>Repeats the low bits of <paramref name="bits"/> in every lane.</summary>
    TV Splat(long bits);

    /// <summary>Chooses bit by bit, where <see cref="ILanes{T}.Pick"/> may look at only one bit of each byte.</summary>
    TV SelectBits(TV mask, TV ifOne, TV ifZero);

    /// <summary>Shifts each 64 bits of the vector.</summary>
    TV ShiftRight(TV value, int bits);

    TV ShiftLeft(TV value, int bits);

    TV And(TV a, TV b);

    TV Multiply(TV a, TV b);

    TV Divide(TV a, TV b);

    /// <summary>Floats must not be negative. They are compared by their bits, so NaN is the largest.</summary>
    TV Max(TV a, TV b);

    /// <summary>For 16- and 32-bit lanes: 0, 1, 2 and so on, as integers.</summary>
    TV LaneNumbers();

    /// <summary>For 16- and 32-bit lanes: the bit that says whether two values have the same pattern.</summary>
    TV Same(TV a, TV b);

    /// <summary>
    /// Gives each byte the one whose offset differs in the bits of <paramref name="offsets"/>, an even number below the
    /// stride.
    /// </summary>
    TV Exchange(TV value, int offsets);

    /// <summary>For 16-bit lanes: reads a byte for each.</summary>
    TV LoadBytes(long address);

    /// <summary>For 16-bit lanes: writes the low byte of each.</summary>
    void StoreBytes(long address, TV value);

    /// <summary>For 16-bit and float lanes: reads a signed byte for each.</summary>
    TV LoadSigned(long address);

    /// <summary>For bytes: the magnitudes of signed values, up to 128.</summary>
    TV Magnitude(TV values);

    /// <summary>For bytes: signed values times a factor below 256, in 256ths, rounded half up.</summary>
    TV Scale(TV values, int factor);

    /// <summary>For bytes: adds them to wider sums, which only <see cref="Total"/> can read.</summary>
    TV AddBytes(TV sums, TV values);

    uint Total(TV sums);

    /// <summary>The top bit of each lane.</summary>
    ulong SignBits(TV value);
}

/// <summary>Moves values between lanes.</summary>
internal interface IShuffles<TV> : IArithmetic<TV>
    where TV : struct
{
    /// <summary>Loads 16 bytes for each 128-bit part, <paramref name="stride"/> bytes apart.</summary>
    TV LoadParts(long address, long stride);

    /// <summary>Interleaves the low halves of each 128-bit part.</summary>
    TV ZipLow(TV a, TV b);

    /// <summary>Interleaves the high halves of each 128-bit part.</summary>
    TV ZipHigh(TV a, TV b);
}
