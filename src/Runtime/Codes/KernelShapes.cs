using System.Runtime.CompilerServices;

namespace MeraGen;

/// <summary>
/// Numbers the kernels that serve every frozen set, and their arguments. The generator derives those kernels when the
/// runtime is built, and a code without a declaration calls them.
/// </summary>
internal static class KernelShapes
{
    /// <summary>The first of up to three outputs.</summary>
    public const int Outputs = 0;

    /// <summary>The children's tables, or the channel.</summary>
    public const int Source = 3;

    /// <summary>For a trace, the first of the three inputs that are decided.</summary>
    public const int Decided = 4;

    /// <summary>
    /// The first partial sums. Each level that a kernel spans has the two that its children lack, and then input 0,
    /// which the periodic boundary wraps around to.
    /// </summary>
    public const int Known = 7;
    public const int KnownOfLevel = 3;
    public const int Wrapped = 2;

    public const int Arguments = Known + 3 * KnownOfLevel;

    /// <summary>In so many phases at the end of a MERA sub-circuit, a kernel meets the boundary.</summary>
    public const int LastPhases = 5;

    /// <summary>This size has every shape that a larger one has.</summary>
    public const int GeneralSize = 16;

    /// <summary>Sub-circuits up to this size are computed straight from the channel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int LargestFromChannel(Circuit circuit) => circuit.IsMera ? 8 : 4;

    /// <summary>The first number of a circuit's shapes.</summary>
    public static int FirstOf(Circuit circuit) =>
        circuit.Wraps ? 4 * GeneralSize
        : circuit.IsMera ? 2 * GeneralSize
        : 0;

    /// <summary>Only a kernel that reads the channel spans several levels.</summary>
    public static int ArgumentsOf(int shape) => (shape & GeneralSize) == 0 ? Arguments : Known + KnownOfLevel;

    /// <summary>The number of a shape, from <see cref="FirstOf"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(Circuit circuit, int size, int phase) =>
        size <= LargestFromChannel(circuit) ? size + phase
        : circuit.IsMera && phase >= size - LastPhases ? 2 * GeneralSize + phase - size
        : GeneralSize + (circuit.IsMera && phase == 0 ? 2 : phase & 1);
}
