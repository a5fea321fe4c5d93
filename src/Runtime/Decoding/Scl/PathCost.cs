using System.Runtime.CompilerServices;
using MeraGen.Decoding.Llrs;

namespace MeraGen.Decoding.Scl;

/// <summary>Reads a path metric, which is a 16-bit integer, a float or a double.</summary>
internal static unsafe class PathCost
{
    [MethodImpl(Jit.Inline)]
    public static double Of<T>(T* cost)
        where T : unmanaged =>
        Costs<T>.AreExact ? *(double*)cost
        : Costs<T>.AreFloats ? *(float*)cost
        : *(ushort*)cost;

    [MethodImpl(Jit.Inline)]
    public static double Least<T>(T* costs, int count)
        where T : unmanaged
    {
        double least = Of(costs);
        for (int path = 1; path < count; path++)
        {
            least = Of(costs + path) < least ? Of(costs + path) : least;
        }

        return least;
    }
}
