namespace MeraGen;

/// <summary>The 64-bit FNV-1a hash, which is the same on every runtime.</summary>
internal static class Fnv
{
    public static ulong Hash(byte[] bytes, ulong hash = 0xCBF29CE484222325)
    {
        foreach (byte value in bytes)
        {
            hash = unchecked((hash ^ value) * 0x100000001B3);
        }

        return hash;
    }
}
