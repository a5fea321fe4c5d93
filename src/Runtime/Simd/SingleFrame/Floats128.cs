#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using MeraGen.CompilerServices;

namespace MeraGen.Lanes.SingleFrame;

/// <summary>Rows of 4, 8 or 16 bytes of one frame of floats, for <see cref="OneFrame{TProgram}"/>.</summary>
internal readonly unsafe struct Floats128<TStride, TBlock> : ILanes<Vector128<float>>
    where TStride : unmanaged
    where TBlock : unmanaged
{
    public long Slot => sizeof(float);

    public long Stride => sizeof(TStride);

    public long ChildStride
    {
        [MethodImpl(Jit.Inline)]
        get => General.ChildStride;
    }

    private static Lanes128<float, B4, TStride, TBlock> General
    {
        [MethodImpl(Jit.Inline)]
        get => default;
    }

    [MethodImpl(Jit.Inline)]
    public long Row(int count) => General.Row(count);

    [MethodImpl(Jit.Inline)]
    public long OddChildren(long row, int entries) => General.OddChildren(row, entries);

    [MethodImpl(Jit.Inline)]
    public Vector128<float> Load(long address) =>
        sizeof(TStride) == 4 ? Sse.LoadScalarVector128((float*)address)
        : sizeof(TStride) == 8 ? Sse3.LoadAndDuplicateToVector128((double*)address).AsSingle()
        : Sse.LoadVector128((float*)address);

    [MethodImpl(Jit.Inline)]
    public void Store(long address, Vector128<float> value)
    {
        if (sizeof(TStride) == 4)
        {
            Sse.StoreScalar((float*)address, value);
        }
        else if (sizeof(TStride) == 8)
        {
            // With AVX-512, .NET 8 encodes a wrong offset for Sse.StoreLow.
            Sse2.StoreScalar((double*)address, value.AsDouble());
        }
        else
        {
            Sse.Store((float*)address, value);
        }
    }

    [MethodImpl(Jit.Inline)]
    public void StorePair(long address, long row, Vector128<float> even, Vector128<float> odd) =>
        General.StorePair(address, row, even, odd);

    [MethodImpl(Jit.Inline)]
    public Vector128<float> CostOfZero(Vector128<float> channel) => Sse.Subtract(Sse.Max(channel, default), channel);

    [MethodImpl(Jit.Inline)]
    public Vector128<float> CostOfOne(Vector128<float> channel) => Sse.Max(channel, default);

    [MethodImpl(Jit.Inline)]
    public Vector128<float> Both(Vector128<float> a, Vector128<float> b) => Sse.Add(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector128<float> BothOutputs(Vector128<float> a, Vector128<float> b) => Sse.Add(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector128<float> Either(Vector128<float> a, Vector128<float> b) => Sse.Min(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector128<float> Beats(Vector128<float> a, Vector128<float> b) => Sse.CompareLessThan(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector128<float> Decide(long workspace, Vector128<float> zero, Vector128<float> one) => Beats(one, zero);

    [MethodImpl(Jit.Inline)]
    public Vector128<float> Parity(Vector128<float> a, Vector128<float> b) => Sse.Xor(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector128<float> Pick(Vector128<float> bit, Vector128<float> ifOne, Vector128<float> ifZero) =>
        Sse41.BlendVariable(ifZero, ifOne, bit);

    [MethodImpl(Jit.Inline)]
    public Vector128<float> LlrOfParity(Vector128<float> a, Vector128<float> b) => General.LlrOfParity(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector128<float> LlrOfBoth(Vector128<float> flip, Vector128<float> a, Vector128<float> b) =>
        General.LlrOfBoth(flip, a, b);

    [MethodImpl(Jit.Inline)]
    public Vector128<float> IsNegative(Vector128<float> llr) => General.IsNegative(llr);

    [MethodImpl(Jit.Inline)]
    public bool Normalizes(int count) => General.Normalizes(count);

    [MethodImpl(Jit.Inline)]
    public Vector128<float> Norm(long workspace, Vector128<float> total) => total;

    [MethodImpl(Jit.Inline)]
    public Vector128<float> Normalize(Vector128<float> entry, Vector128<float> norm) => Sse.Subtract(entry, norm);
}
#endif
