using System.ComponentModel;
using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics.X86;
#endif

namespace MeraGen.CompilerServices;

/// <summary>For generated code only. Moves bits between a message and the unfrozen positions of a word.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Bits
{
    /// <summary>
    /// Spreads the low bits of <paramref name="value"/> over the set bits of <paramref name="mask"/>.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static ulong Scatter(ulong value, ulong mask) =>
#if NET
        Bmi2.X64.IsSupported && BitInstructions.AreFast
            ? Bmi2.X64.ParallelBitDeposit(value, mask)
            :
#endif
            MoveRuns(value, mask, gather: false);

    /// <summary>Collects the bits of <paramref name="value"/> at the set bits of <paramref name="mask"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public static ulong Gather(ulong value, ulong mask) =>
#if NET
        Bmi2.X64.IsSupported && BitInstructions.AreFast
            ? Bmi2.X64.ParallelBitExtract(value, mask)
            :
#endif
            MoveRuns(value, mask, gather: true);

    [MethodImpl(Jit.Hot)]
    private static ulong MoveRuns(ulong value, ulong mask, bool gather)
    {
        ulong result = 0;
        for (int moved = 0; mask != 0; )
        {
            ulong lowest = mask & (0 - mask);
            ulong run = mask & ~(mask + lowest);
            int distance = BitCount.Of(lowest - 1) - moved;
            result |= gather ? (value & run) >> distance : value << distance & run;
            moved += BitCount.Of(run);
            mask ^= run;
        }

        return result;
    }
}
