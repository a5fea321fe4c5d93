#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using MeraGen.CompilerServices;

namespace MeraGen.Lanes.SingleFrame;

/// <summary>256-bit lanes of one frame of floats, for <see cref="OneFrame{TProgram}"/>.</summary>
internal readonly unsafe struct Floats256<TBlock> : ILanes<Vector256<float>>
    where TBlock : unmanaged
{
    public long Slot => sizeof(float);

    public long Stride => 32;

    public long ChildStride
    {
        [MethodImpl(Jit.Inline)]
        get => General.ChildStride;
    }

    private static Lanes256<float, B4, TBlock> General
    {
        [MethodImpl(Jit.Inline)]
        get => default;
    }

    [MethodImpl(Jit.Inline)]
    public long Row(int count) => General.Row(count);

    [MethodImpl(Jit.Inline)]
    public long OddChildren(long row, int entries) => General.OddChildren(row, entries);

    [MethodImpl(Jit.Inline)]
    public Vector256<float> Load(long address) => Avx.LoadVector256((float*)address);

    [MethodImpl(Jit.Inline)]
    public void Store(long address, Vector256<float> value) => Avx.Store((float*)address, value);

    [MethodImpl(Jit.Inline)]
    public void StorePair(long address, long row, Vector256<float> even, Vector256<float> odd) =>
        General.StorePair(address, row, even, odd);

    [MethodImpl(Jit.Inline)]
    public Vector256<float> CostOfZero(Vector256<float> channel) => Avx.Subtract(Avx.Max(channel, default), channel);

    [MethodImpl(Jit.Inline)]
    public Vector256<float> CostOfOne(Vector256<float> channel) => Avx.Max(channel, default);

    [MethodImpl(Jit.Inline)]
    public Vector256<float> Both(Vector256<float> a, Vector256<float> b) => Avx.Add(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector256<float> BothOutputs(Vector256<float> a, Vector256<float> b) => Avx.Add(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector256<float> Either(Vector256<float> a, Vector256<float> b) => Avx.Min(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector256<float> Beats(Vector256<float> a, Vector256<float> b) => Avx.CompareLessThan(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector256<float> Decide(long workspace, Vector256<float> zero, Vector256<float> one) => Beats(one, zero);

    [MethodImpl(Jit.Inline)]
    public Vector256<float> Parity(Vector256<float> a, Vector256<float> b) => Avx.Xor(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector256<float> Pick(Vector256<float> bit, Vector256<float> ifOne, Vector256<float> ifZero) =>
        Avx.BlendVariable(ifZero, ifOne, bit);

    [MethodImpl(Jit.Inline)]
    public Vector256<float> LlrOfParity(Vector256<float> a, Vector256<float> b) => General.LlrOfParity(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector256<float> LlrOfBoth(Vector256<float> flip, Vector256<float> a, Vector256<float> b) =>
        General.LlrOfBoth(flip, a, b);

    [MethodImpl(Jit.Inline)]
    public Vector256<float> IsNegative(Vector256<float> llr) => General.IsNegative(llr);

    [MethodImpl(Jit.Inline)]
    public bool Normalizes(int count) => General.Normalizes(count);

    [MethodImpl(Jit.Inline)]
    public Vector256<float> Norm(long workspace, Vector256<float> total) => total;

    [MethodImpl(Jit.Inline)]
    public Vector256<float> Normalize(Vector256<float> entry, Vector256<float> norm) => Avx.Subtract(entry, norm);
}
#endif
