using System.Runtime.CompilerServices;

namespace MeraGen.Lanes;

internal static class MaxLog
{
    /// <summary>
    /// Bytes would saturate, so every table has its least cost taken off. Floats only lose digits as the costs of a frame add up,
    /// so every fourth level is enough.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static bool Normalizes<T>(int count) => typeof(T) == typeof(byte) || (count & 0x1110) != 0;
}
