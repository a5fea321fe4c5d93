using System.Runtime.CompilerServices;

namespace MeraGen.Decoding.LongLists;

/// <summary>
/// Integers that order as path metrics do. Of those, only the exact metric's doubles can be negative.
/// </summary>
internal static unsafe class CostKey
{
    [MethodImpl(Jit.Inline)]
    public static long Of<T>(T* cost)
        where T : unmanaged =>
        sizeof(T) switch
        {
            sizeof(ushort) => *(ushort*)cost,
            sizeof(float) => *(int*)cost,
            _ => Mirror(*(long*)cost),
        };

    [MethodImpl(Jit.Inline)]
    public static T ToCost<T>(long key)
        where T : unmanaged
    {
        long bits = Mirror(key);
        return Unsafe.As<long, T>(ref bits);
    }

    /// <summary>Turns a sign and a magnitude into two's complement, and back.</summary>
    [MethodImpl(Jit.Inline)]
    private static long Mirror(long bits) => bits < 0 ? long.MinValue - bits : bits;
}
