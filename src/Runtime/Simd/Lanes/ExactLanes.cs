using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;

namespace MeraGen.Lanes;

/// <summary>The exact metric on probabilities: as few operations as max-log, but with a limited range.</summary>
internal struct Probabilities;

/// <summary>
/// The exact metric on costs: slower, with no limit of range, and the costs of a list's paths can be compared.
/// </summary>
internal struct LogSums;

/// <summary>The exact metric, in <see cref="Probabilities"/> or <see cref="LogSums"/>, on lanes of doubles.</summary>
internal readonly struct ExactLanes<TDomain, TL, TV> : ILanes<TV>
    where TL : struct, IArithmetic<TV>
    where TV : struct
{
    /// <summary>The product of two such entries is still a normal double.</summary>
    private const double Floor = 1e-150;

    /// <summary>
    /// A table whose total is this small is scaled up so far that entries held at the floor could come to matter.
    /// Its lane is marked in the header, and that frame is decoded again in <see cref="LogSums"/>.
    /// </summary>
    private const double Suspect = 1e-30;

    public long Slot => default(TL).Slot;

    public long Stride => default(TL).Stride;

    public long ChildStride => default(TL).ChildStride;

    [MethodImpl(Jit.Inline)]
    public long Row(int count) => default(TL).Row(count);

    [MethodImpl(Jit.Inline)]
    public long OddChildren(long row, int entries) => default(TL).OddChildren(row, entries);

    [MethodImpl(Jit.Inline)]
    public TV Load(long address) => default(TL).Load(address);

    [MethodImpl(Jit.Inline)]
    public void Store(long address, TV value) => default(TL).Store(address, value);

    [MethodImpl(Jit.Inline)]
    public void StorePair(long address, long row, TV even, TV odd) => default(TL).StorePair(address, row, even, odd);

    [MethodImpl(Jit.Inline)]
    public TV Parity(TV a, TV b) => default(TL).Parity(a, b);

    [MethodImpl(Jit.Inline)]
    public TV Pick(TV bit, TV ifOne, TV ifZero) => default(TL).Pick(bit, ifOne, ifZero);

    // A channel value is then e^−|LLR| with the sign of the LLR.
    [MethodImpl(Jit.Inline)]
    public TV CostOfZero(TV channel) =>
        typeof(TDomain) == typeof(LogSums)
            ? default(TL).CostOfZero(channel)
            : default(TL).Pick(
                default(TL).Beats(channel, default),
                default(TL).Parity(channel, default(TL).Splat(long.MinValue)),
                Exponentials<TL, TV>.Constant(1)
            );

    [MethodImpl(Jit.Inline)]
    public TV CostOfOne(TV channel) =>
        typeof(TDomain) == typeof(LogSums)
            ? default(TL).CostOfOne(channel)
            : default(TL).Pick(default(TL).Beats(channel, default), Exponentials<TL, TV>.Constant(1), channel);

    [MethodImpl(Jit.Inline)]
    public TV Both(TV a, TV b) =>
        typeof(TDomain) == typeof(LogSums) ? default(TL).Both(a, b) : default(TL).Multiply(a, b);

    [MethodImpl(Jit.Inline)]
    public TV BothOutputs(TV a, TV b) => Both(a, b);

    [MethodImpl(Jit.Inline)]
    public TV Either(TV a, TV b) =>
        typeof(TDomain) == typeof(LogSums) ? Exponentials<TL, TV>.LogSum(a, b) : default(TL).Both(a, b);

    [MethodImpl(Jit.Inline)]
    public TV Beats(TV a, TV b) =>
        typeof(TDomain) == typeof(LogSums) ? default(TL).Beats(a, b) : default(TL).Beats(b, a);

    [MethodImpl(Jit.Inline)]
    public TV Decide(long workspace, TV zero, TV one)
    {
        if (typeof(TDomain) == typeof(Probabilities))
        {
            Watched(workspace, Either(zero, one));
        }

        return Beats(one, zero);
    }

    // Steps on LLRs are only planned for max-log.
    public TV LlrOfParity(TV a, TV b) => throw new NotSupportedException();

    public TV LlrOfBoth(TV flip, TV a, TV b) => throw new NotSupportedException();

    public TV IsNegative(TV llr) => throw new NotSupportedException();

    // Every second level is enough: what underflows in between would be raised to the floor, and a small total stays
    // small.
    [MethodImpl(Jit.Inline)]
    public bool Normalizes(int count) => typeof(TDomain) != typeof(LogSums) && (count & 0x5554) != 0;

    [MethodImpl(Jit.Inline)]
    public TV Norm(long workspace, TV total) =>
        default(TL).Divide(Exponentials<TL, TV>.Constant(1), Watched(workspace, total));

    [MethodImpl(Jit.Inline)]
    public TV Normalize(TV entry, TV norm) =>
        default(TL).Max(default(TL).Multiply(entry, norm), Exponentials<TL, TV>.Constant(Floor));

    [MethodImpl(Jit.Inline)]
    private static unsafe TV Watched(long workspace, TV total)
    {
        TL lanes = default;
        ulong suspects = lanes.SignBits(lanes.Beats(total, Exponentials<TL, TV>.Constant(Suspect)));
        if (suspects != 0)
        {
            *Exact.Suspects(workspace) |= suspects;
        }

        return total;
    }
}

internal static class Exact
{
    /// <summary>The header word with a bit for each lane that ran out of range.</summary>
    [MethodImpl(Jit.Inline)]
    public static unsafe ulong* Suspects(long workspace) => (ulong*)workspace - 1;
}
