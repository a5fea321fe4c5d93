using System.Runtime.CompilerServices;

#if NET
[module: SkipLocalsInit]

#endif

namespace MeraGen;

internal static class Jit
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>
    /// AggressiveOptimization, which netstandard2.0 does not name: the first call already runs optimized code.
    /// </summary>
    public const MethodImplOptions Hot = (MethodImplOptions)512;

    /// <summary>
    /// For a loop over lanes. Inlined itself, it would leave .NET 8 no budget to inline their operations.
    /// </summary>
    public const MethodImplOptions Loop = Hot | MethodImplOptions.NoInlining;
}
