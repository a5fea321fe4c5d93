using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MeraGen;

/// <summary>
/// The whole vectors at the start of a span, for a loop that leaves the rest to a scalar one. Where vectors would be
/// emulated, there are none.
/// </summary>
internal static class Vectors
{
    [MethodImpl(Jit.Inline)]
    public static ReadOnlySpan<Vector<T>> Of<T>(ReadOnlySpan<T> values)
        where T : struct => Vector.IsHardwareAccelerated ? MemoryMarshal.Cast<T, Vector<T>>(values) : default;

    [MethodImpl(Jit.Inline)]
    public static Span<Vector<T>> Of<T>(Span<T> values)
        where T : struct => Vector.IsHardwareAccelerated ? MemoryMarshal.Cast<T, Vector<T>>(values) : default;
}
