using System.Runtime.CompilerServices;

namespace MeraGen;

/// <summary>
/// What keeps costs within their types. Costs add up on the way to the root, so some levels take off their least. The
/// generator, the runtime and exported C must agree on which. A level of 2^d sub-circuits has the depth d.
/// </summary>
internal static class CostRange
{
    /// <summary>A bit for each count of sub-circuits at which SC normalizes bytes, and a list rebases them.</summary>
    public const int CountsForBytes = 1 << 2 | 1 << 5 | 1 << 8 | 1 << 11 | 1 << 14;

    /// <summary>The same for SC in 16 bits, which would saturate, and in floats, which would lose digits.</summary>
    public const int CountsForWider = 1 << 4 | 1 << 8 | 1 << 12;

    /// <summary>The most levels that a list rebases, in bytes and in 16 bits.</summary>
    public const int ByteLevels = 4;
    public const int ShortLevels = 3;

    /// <summary>Below a rate of 1/16, a decision sums so many weak LLRs that 8 bits cannot hold both it and them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool SuitsBytes(int n, int k) => 16 * k >= n;

    /// <summary>A pruned list has tables of bytes, whose sums overflow in longer codes.</summary>
    public static bool SuitsPruning(int n, int k) => SuitsBytes(n, k) && n <= 16384;

    public static bool RebasesBytes(int depth) => (CountsForBytes >> depth & 1) != 0;

    /// <summary>
    /// The best path contradicts at most about half of the outputs, each at up to 128, so 1024 of them fit 16 bits.
    /// Rebasing starts at half that size to leave room for the other paths. What is left grows with the root of the
    /// size, so every second level is enough.
    /// </summary>
    public static bool RebasesShorts(int depth, int subCircuitSize) =>
        depth >= 2 && subCircuitSize is 512 or 2048 or 8192;

    /// <summary>Numbers the levels that rebase bytes, from the root down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ByteLevelAt(int depth) => depth / 3;

    /// <summary>Gives each level that rebases 16 bits a number of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ShortLevelAt(int depth) => depth / 2 % ShortLevels;
}
