#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using MeraGen.CompilerServices;

namespace MeraGen.Lanes.SingleFrame;

/// <summary>512-bit lanes of one frame of floats, for <see cref="OneFrame{TProgram}"/>.</summary>
internal readonly unsafe struct Floats512 : ILanes<Vector512<float>>
{
    public long Slot => sizeof(float);

    public long Stride => 64;

    public long ChildStride
    {
        [MethodImpl(Jit.Inline)]
        get => General.ChildStride;
    }

    private static Lanes512<float, B4> General
    {
        [MethodImpl(Jit.Inline)]
        get => default;
    }

    [MethodImpl(Jit.Inline)]
    public long Row(int count) => General.Row(count);

    [MethodImpl(Jit.Inline)]
    public long OddChildren(long row, int entries) => General.OddChildren(row, entries);

    [MethodImpl(Jit.Inline)]
    public Vector512<float> Load(long address) => Avx512F.LoadVector512((float*)address);

    [MethodImpl(Jit.Inline)]
    public void Store(long address, Vector512<float> value) => Avx512F.Store((float*)address, value);

    [MethodImpl(Jit.Inline)]
    public void StorePair(long address, long row, Vector512<float> even, Vector512<float> odd) =>
        General.StorePair(address, row, even, odd);

    [MethodImpl(Jit.Inline)]
    public Vector512<float> CostOfZero(Vector512<float> channel) =>
        Avx512F.Subtract(Avx512F.Max(channel, default), channel);

    [MethodImpl(Jit.Inline)]
    public Vector512<float> CostOfOne(Vector512<float> channel) => Avx512F.Max(channel, default);

    [MethodImpl(Jit.Inline)]
    public Vector512<float> Both(Vector512<float> a, Vector512<float> b) => Avx512F.Add(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector512<float> BothOutputs(Vector512<float> a, Vector512<float> b) => Avx512F.Add(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector512<float> Either(Vector512<float> a, Vector512<float> b) => Avx512F.Min(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector512<float> Beats(Vector512<float> a, Vector512<float> b) => Avx512F.CompareLessThan(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector512<float> Decide(long workspace, Vector512<float> zero, Vector512<float> one) => Beats(one, zero);

    [MethodImpl(Jit.Inline)]
    public Vector512<float> Parity(Vector512<float> a, Vector512<float> b) => Avx512DQ.Xor(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector512<float> Pick(Vector512<float> bit, Vector512<float> ifOne, Vector512<float> ifZero) =>
        Vector512.ConditionalSelect(bit, ifOne, ifZero);

    [MethodImpl(Jit.Inline)]
    public Vector512<float> LlrOfParity(Vector512<float> a, Vector512<float> b) => General.LlrOfParity(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector512<float> LlrOfBoth(Vector512<float> flip, Vector512<float> a, Vector512<float> b) =>
        General.LlrOfBoth(flip, a, b);

    [MethodImpl(Jit.Inline)]
    public Vector512<float> IsNegative(Vector512<float> llr) => General.IsNegative(llr);

    [MethodImpl(Jit.Inline)]
    public bool Normalizes(int count) => General.Normalizes(count);

    [MethodImpl(Jit.Inline)]
    public Vector512<float> Norm(long workspace, Vector512<float> total) => total;

    [MethodImpl(Jit.Inline)]
    public Vector512<float> Normalize(Vector512<float> entry, Vector512<float> norm) => Avx512F.Subtract(entry, norm);
}
#endif
