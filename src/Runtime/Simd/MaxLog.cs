using System.Runtime.CompilerServices;

namespace MeraGen.Lanes;

internal static class MaxLog
{
    /// <summary>
    /// Costs add up on the way to the root, where bytes would saturate and floats would lose digits. Taking off the
    /// least cost at every third level is enough for bytes, and at every fourth for floats.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static bool Normalizes<T>(int count) => (count & (typeof(T) == typeof(byte) ? 0x4924 : 0x1110)) != 0;
}
