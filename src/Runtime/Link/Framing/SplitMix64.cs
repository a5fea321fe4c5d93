using System.Runtime.CompilerServices;

namespace MeraGen.Framing;

/// <summary>The generator behind the scrambler and the default name. docs/message-formats.md defines it.</summary>
internal static class SplitMix64
{
    private const ulong Step = 0x9E3779B97F4A7C15;

    /// <summary>Output <paramref name="index"/>, from 0, of a generator in a given state.</summary>
    [MethodImpl(Jit.Inline)]
    public static ulong Output(ulong state, int index = 0)
    {
        ulong z = state + (ulong)(index + 1) * Step;
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
        z = (z ^ z >> 27) * 0x94D049BB133111EB;
        return z ^ z >> 31;
    }
}
