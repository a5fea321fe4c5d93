using MeraGen.CompilerServices;

namespace MeraGen.Lanes;

/// <summary>
/// Max-log lanes, with the further arithmetic that the exact metric is built from. Bytes are saturating costs. Floats and doubles
/// are non-negative costs, which order like their bit patterns. Nothing is fused, so that every width rounds alike.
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

    TV Multiply(TV a, TV b);

    TV Divide(TV a, TV b);

    TV Max(TV a, TV b);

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

    /// <summary>Picks 32-bit words by index, or zero for an index out of range.</summary>
    TV Permute(TV words, TV indices);
}
