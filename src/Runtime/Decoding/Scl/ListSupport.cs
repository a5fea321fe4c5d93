using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;

namespace MeraGen.Decoding.Scl;

/// <summary>
/// Which later interfaces a program has. One from the first release has neither: its workspace and range suit only one
/// frame in floats. Reflection would add 300 kB to a native binary, and a type test allocates on older runtimes.
/// </summary>
internal static class ListSupport<TProgram>
    where TProgram : struct, ICodeProgram
{
#if NET
    public static bool SharesVectors
    {
        [MethodImpl(Jit.Inline)]
        get => default(TProgram) is IListProgram;
    }

    public static bool Prunes
    {
        [MethodImpl(Jit.Inline)]
        get => default(TProgram) is IPrunedListProgram;
    }
#else
    public static bool SharesVectors
    {
        [MethodImpl(Jit.Inline)]
        get => typeof(IListProgram).IsAssignableFrom(typeof(TProgram));
    }

    public static bool Prunes
    {
        [MethodImpl(Jit.Inline)]
        get => typeof(IPrunedListProgram).IsAssignableFrom(typeof(TProgram));
    }
#endif
}
