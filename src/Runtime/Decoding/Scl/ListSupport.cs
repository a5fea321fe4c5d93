using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;

namespace MeraGen.Decoding.Scl;

/// <summary>
/// Which later interfaces a program has. One from the first release has none: its workspace and range suit only one
/// frame in floats. Reflection would add 300 kB to a native binary, and a type test allocates on older runtimes.
/// </summary>
internal static class ListSupport<TProgram>
    where TProgram : struct, ICodeProgram
{
    /// <summary>Under a short CRC, a pruned list must also say where it forks. One that forks nowhere does not exist.</summary>
    public static bool Prunes
    {
        [MethodImpl(Jit.Inline)]
        get => HasCriticalSet ? !CriticalBits.IsEmpty : HasPrunedList && ListStages.IsDecisive(default(TProgram).Crc);
    }

#if NET
    /// <summary>Whether the program has a list of several frames, and of 16-bit costs.</summary>
    public static bool SharesVectors
    {
        [MethodImpl(Jit.Inline)]
        get => default(TProgram) is IListProgram;
    }

    /// <summary>The JIT sees through the box, and makes none.</summary>
    public static ReadOnlySpan<byte> CriticalBits
    {
        [MethodImpl(Jit.Inline)]
        get => HasCriticalSet ? ((ICriticalSetProgram)(object)default(TProgram)).CriticalBits : default;
    }

    private static bool HasPrunedList
    {
        [MethodImpl(Jit.Inline)]
        get => default(TProgram) is IPrunedListProgram;
    }

    private static bool HasCriticalSet
    {
        [MethodImpl(Jit.Inline)]
        get => default(TProgram) is ICriticalSetProgram;
    }
#else
    private static readonly ICriticalSetProgram? Boxed = default(TProgram) as ICriticalSetProgram;

    public static bool SharesVectors
    {
        [MethodImpl(Jit.Inline)]
        get => typeof(IListProgram).IsAssignableFrom(typeof(TProgram));
    }

    public static ReadOnlySpan<byte> CriticalBits => Boxed is null ? default : Boxed.CriticalBits;

    private static bool HasPrunedList => typeof(IPrunedListProgram).IsAssignableFrom(typeof(TProgram));

    private static bool HasCriticalSet => Boxed is not null;
#endif
}
