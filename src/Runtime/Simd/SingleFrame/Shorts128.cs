#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using MeraGen.CompilerServices;

namespace MeraGen.Lanes.SingleFrame;

/// <summary>Rows of 2, 4, 8 or 16 bytes of one frame of 16-bit costs, for <see cref="OneFrame{TProgram}"/>.</summary>
internal readonly unsafe struct Shorts128<TStride> : ILanes<Vector128<ushort>>
    where TStride : unmanaged
{
    public long Slot => sizeof(ushort);

    public long Stride => sizeof(TStride);

    public long ChildStride
    {
        [MethodImpl(Jit.Inline)]
        get => General.ChildStride;
    }

    private static Lanes128<ushort, B2, TStride, B32> General
    {
        [MethodImpl(Jit.Inline)]
        get => default;
    }

    [MethodImpl(Jit.Inline)]
    public long Row(int count) => General.Row(count);

    [MethodImpl(Jit.Inline)]
    public long OddChildren(long row, int entries) => General.OddChildren(row, entries);

    [MethodImpl(Jit.Inline)]
    public Vector128<ushort> Load(long address) =>
        sizeof(TStride) == 2 ? Avx2.BroadcastScalarToVector128((ushort*)address)
        : sizeof(TStride) == 4 ? Sse2.LoadScalarVector128((uint*)address).AsUInt16()
        : sizeof(TStride) == 8 ? Sse2.LoadScalarVector128((ulong*)address).AsUInt16()
        : Sse2.LoadVector128((ushort*)address);

    [MethodImpl(Jit.Inline)]
    public void Store(long address, Vector128<ushort> value) => General.Store(address, value);

    [MethodImpl(Jit.Inline)]
    public void StorePair(long address, long row, Vector128<ushort> even, Vector128<ushort> odd) =>
        General.StorePair(address, row, even, odd);

    [MethodImpl(Jit.Inline)]
    public Vector128<ushort> CostOfZero(Vector128<ushort> channel) => General.CostOfZero(channel);

    [MethodImpl(Jit.Inline)]
    public Vector128<ushort> CostOfOne(Vector128<ushort> channel) => General.CostOfOne(channel);

    [MethodImpl(Jit.Inline)]
    public Vector128<ushort> Both(Vector128<ushort> a, Vector128<ushort> b) => Sse2.AddSaturate(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector128<ushort> BothOutputs(Vector128<ushort> a, Vector128<ushort> b) => Sse2.Add(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector128<ushort> Either(Vector128<ushort> a, Vector128<ushort> b) => Sse41.Min(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector128<ushort> Beats(Vector128<ushort> a, Vector128<ushort> b) => General.Beats(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector128<ushort> Decide(long workspace, Vector128<ushort> zero, Vector128<ushort> one) => Beats(one, zero);

    [MethodImpl(Jit.Inline)]
    public Vector128<ushort> Parity(Vector128<ushort> a, Vector128<ushort> b) => Sse2.Xor(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector128<ushort> Pick(Vector128<ushort> bit, Vector128<ushort> ifOne, Vector128<ushort> ifZero) =>
        Sse41.BlendVariable(ifZero, ifOne, bit);

    [MethodImpl(Jit.Inline)]
    public Vector128<ushort> LlrOfParity(Vector128<ushort> a, Vector128<ushort> b) => General.LlrOfParity(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector128<ushort> LlrOfBoth(Vector128<ushort> flip, Vector128<ushort> a, Vector128<ushort> b) =>
        General.LlrOfBoth(flip, a, b);

    [MethodImpl(Jit.Inline)]
    public Vector128<ushort> IsNegative(Vector128<ushort> llr) => General.IsNegative(llr);

    [MethodImpl(Jit.Inline)]
    public bool Normalizes(int count) => General.Normalizes(count);

    [MethodImpl(Jit.Inline)]
    public Vector128<ushort> Norm(long workspace, Vector128<ushort> total) => total;

    [MethodImpl(Jit.Inline)]
    public Vector128<ushort> Normalize(Vector128<ushort> entry, Vector128<ushort> norm) => Sse2.Subtract(entry, norm);
}
#endif
