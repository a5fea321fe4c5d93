using System.Runtime.CompilerServices;

namespace MeraGen.Decoding.Scl;

/// <summary>Reads a path metric, which is a 16-bit integer, a float or a double.</summary>
internal static unsafe class PathCost
{
    [MethodImpl(Jit.Inline)]
    public static double Of<T>(T* cost)
        where T : unmanaged
    {
        if (typeof(T) == typeof(ushort))
        {
            return *(ushort*)cost;
        }

        return typeof(T) == typeof(float) ? *(float*)cost : *(double*)cost;
    }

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
