using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;

namespace MeraGen.Decoding.SC;

/// <summary>
/// Says how clear a frame of bytes must be for SC to guess past frozen positions. A guess can break a tie otherwise
/// than the usual steps, so only the frame's own spread counts, and never how its neighbours fared.
/// </summary>
internal static class GuessGate<TProgram>
    where TProgram : struct, ICodeProgram
{
    /// <summary>The spread below which many guesses pay, or 0 if the program has no such decoder.</summary>
    public static int ForMany
    {
        [MethodImpl(Jit.Inline)]
        get => Exists ? Program.SpreadForManyGuesses : 0;
    }

    public static int ForFew
    {
        [MethodImpl(Jit.Inline)]
        get => Exists ? Program.SpreadForFewGuesses : 0;
    }

#if NET
    public static bool Exists
    {
        [MethodImpl(Jit.Inline)]
        get => default(TProgram) is IGuessingProgram;
    }

    /// <summary>The JIT sees through the box, and makes none.</summary>
    private static IGuessingProgram Program
    {
        [MethodImpl(Jit.Inline)]
        get => (IGuessingProgram)(object)default(TProgram);
    }
#else
    private static readonly IGuessingProgram? Boxed = default(TProgram) as IGuessingProgram;

    public static bool Exists => Boxed is not null;

    private static IGuessingProgram Program => Boxed!;
#endif
}
