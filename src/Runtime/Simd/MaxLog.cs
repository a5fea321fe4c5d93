using System.Runtime.CompilerServices;

namespace MeraGen.Lanes;

internal static class MaxLog
{
    [MethodImpl(Jit.Inline)]
    public static bool Normalizes<T>(int count) =>
        (count & (typeof(T) == typeof(byte) ? CostRange.CountsForBytes : CostRange.CountsForWider)) != 0;
}
