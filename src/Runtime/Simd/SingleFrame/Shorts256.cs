#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using MeraGen.CompilerServices;

namespace MeraGen.Lanes.SingleFrame;

/// <summary>256-bit lanes of one frame of 16-bit costs, for <see cref="OneFrame{TProgram}"/>.</summary>
internal readonly unsafe struct Shorts256 : ILanes<Vector256<ushort>>
{
    public long Slot => sizeof(ushort);

    public long Stride => 32;

    public long ChildStride
    {
        [MethodImpl(Jit.Inline)]
        get => General.ChildStride;
    }

    private static Lanes256<ushort, B2, B32> General
    {
        [MethodImpl(Jit.Inline)]
        get => default;
    }

    [MethodImpl(Jit.Inline)]
    public long Row(int count) => General.Row(count);

    [MethodImpl(Jit.Inline)]
    public long OddChildren(long row, int entries) => General.OddChildren(row, entries);

    [MethodImpl(Jit.Inline)]
    public Vector256<ushort> Load(long address) => Avx.LoadVector256((ushort*)address);

    [MethodImpl(Jit.Inline)]
    public void Store(long address, Vector256<ushort> value) => Avx.Store((ushort*)address, value);

    [MethodImpl(Jit.Inline)]
    public void StorePair(long address, long row, Vector256<ushort> even, Vector256<ushort> odd) =>
        General.StorePair(address, row, even, odd);

    [MethodImpl(Jit.Inline)]
    public Vector256<ushort> CostOfZero(Vector256<ushort> channel) =>
        Avx2.Subtract(Avx2.Max(channel.AsInt16(), default).AsUInt16(), channel);

    [MethodImpl(Jit.Inline)]
    public Vector256<ushort> CostOfOne(Vector256<ushort> channel) => Avx2.Max(channel.AsInt16(), default).AsUInt16();

    [MethodImpl(Jit.Inline)]
    public Vector256<ushort> Both(Vector256<ushort> a, Vector256<ushort> b) => Avx2.AddSaturate(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector256<ushort> BothOutputs(Vector256<ushort> a, Vector256<ushort> b) => Avx2.Add(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector256<ushort> Either(Vector256<ushort> a, Vector256<ushort> b) => Avx2.Min(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector256<ushort> Beats(Vector256<ushort> a, Vector256<ushort> b) => General.Beats(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector256<ushort> Decide(long workspace, Vector256<ushort> zero, Vector256<ushort> one) => Beats(one, zero);

    [MethodImpl(Jit.Inline)]
    public Vector256<ushort> Parity(Vector256<ushort> a, Vector256<ushort> b) => Avx2.Xor(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector256<ushort> Pick(Vector256<ushort> bit, Vector256<ushort> ifOne, Vector256<ushort> ifZero) =>
        Avx2.BlendVariable(ifZero, ifOne, bit);

    [MethodImpl(Jit.Inline)]
    public Vector256<ushort> LlrOfParity(Vector256<ushort> a, Vector256<ushort> b) => General.LlrOfParity(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector256<ushort> LlrOfBoth(Vector256<ushort> flip, Vector256<ushort> a, Vector256<ushort> b) =>
        General.LlrOfBoth(flip, a, b);

    [MethodImpl(Jit.Inline)]
    public Vector256<ushort> IsNegative(Vector256<ushort> llr) => General.IsNegative(llr);

    [MethodImpl(Jit.Inline)]
    public bool Normalizes(int count) => General.Normalizes(count);

    [MethodImpl(Jit.Inline)]
    public Vector256<ushort> Norm(long workspace, Vector256<ushort> total) => total;

    [MethodImpl(Jit.Inline)]
    public Vector256<ushort> Normalize(Vector256<ushort> entry, Vector256<ushort> norm) => Avx2.Subtract(entry, norm);
}
#endif
