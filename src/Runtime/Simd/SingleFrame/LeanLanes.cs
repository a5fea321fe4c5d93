// The project compiles a copy of this file for each type of vector, with FLOATS or SHORTS defined, and BITS128, BITS256
// or BITS512. A generic struct would cost the JIT the very time that these lanes are there to save.
#if NET && (FLOATS || SHORTS)
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MeraGen.CompilerServices;
// Each instruction set inherits the narrower ones, so one name reaches every width.
#if FLOATS
using Isa = System.Runtime.Intrinsics.X86.Avx512DQ;
using T = float;
#else
using Isa = System.Runtime.Intrinsics.X86.Avx2;
using T = ushort;
#endif

#if FLOATS && BITS128
namespace MeraGen.Lanes.SingleFrame.Floats128;

using V = Vector128<float>;
#elif FLOATS && BITS256
namespace MeraGen.Lanes.SingleFrame.Floats256;

using V = Vector256<float>;
#elif FLOATS
namespace MeraGen.Lanes.SingleFrame.Floats512;

using V = Vector512<float>;
#elif BITS128
namespace MeraGen.Lanes.SingleFrame.Shorts128;

using V = Vector128<ushort>;
#else
namespace MeraGen.Lanes.SingleFrame.Shorts256;

using V = Vector256<ushort>;
#endif

/// <summary>
/// Lanes for <see cref="OneFrame{TProgram}"/>, of which <typeparamref name="TStride"/> bytes are in use.
/// <typeparamref name="TBlock"/> is the widest vector of the decoder.
/// </summary>
internal readonly unsafe struct LeanLanes<TStride, TBlock> : ILanes<V>
    where TStride : unmanaged
    where TBlock : unmanaged
{
#if FLOATS && BITS128
    private static Lanes128<float, B4, TStride, TBlock> General => default;

    [MethodImpl(Jit.Inline)]
    public V Load(long address) =>
        sizeof(TStride) == 4 ? Isa.LoadScalarVector128((float*)address)
        : sizeof(TStride) == 8 ? Isa.LoadAndDuplicateToVector128((double*)address).AsSingle()
        : Isa.LoadVector128((float*)address);
#elif FLOATS && BITS256
    private static Lanes256<float, B4, TBlock> General => default;

    [MethodImpl(Jit.Inline)]
    public V Load(long address) => Isa.LoadVector256((float*)address);
#elif FLOATS
    private static Lanes512<float, B4> General => default;

    [MethodImpl(Jit.Inline)]
    public V Load(long address) => Isa.LoadVector512((float*)address);
#elif BITS128
    private static Lanes128<ushort, B2, TStride, TBlock> General => default;

    [MethodImpl(Jit.Inline)]
    public V Load(long address) =>
        sizeof(TStride) == 2 ? Isa.BroadcastScalarToVector128((ushort*)address)
        : sizeof(TStride) == 4 ? Isa.LoadScalarVector128((uint*)address).AsUInt16()
        : sizeof(TStride) == 8 ? Isa.LoadScalarVector128((ulong*)address).AsUInt16()
        : Isa.LoadVector128((ushort*)address);
#else
    private static Lanes256<ushort, B2, TBlock> General => default;

    [MethodImpl(Jit.Inline)]
    public V Load(long address) => Isa.LoadVector256((ushort*)address);
#endif

    public long Slot => sizeof(T);

    public long Stride => sizeof(TStride);

    public long ChildStride
    {
        [MethodImpl(Jit.Inline)]
        get => General.ChildStride;
    }

#if FLOATS
    [MethodImpl(Jit.Inline)]
    public V CostOfZero(V channel) => Isa.Subtract(Isa.Max(channel, default), channel);

    [MethodImpl(Jit.Inline)]
    public V CostOfOne(V channel) => Isa.Max(channel, default);

    [MethodImpl(Jit.Inline)]
    public V Both(V a, V b) => Isa.Add(a, b);

    [MethodImpl(Jit.Inline)]
    public V Beats(V a, V b) => Isa.CompareLessThan(a, b);
#else
    [MethodImpl(Jit.Inline)]
    public V CostOfZero(V channel) => Isa.Subtract(Isa.Max(channel.AsInt16(), default).AsUInt16(), channel);

    [MethodImpl(Jit.Inline)]
    public V CostOfOne(V channel) => Isa.Max(channel.AsInt16(), default).AsUInt16();

    [MethodImpl(Jit.Inline)]
    public V Both(V a, V b) => Isa.AddSaturate(a, b);

    [MethodImpl(Jit.Inline)]
    public V Beats(V a, V b) => General.Beats(a, b);
#endif

#if !BITS128
    [MethodImpl(Jit.Inline)]
    public void Store(long address, V value) => Isa.Store((T*)address, value);
#elif SHORTS
    [MethodImpl(Jit.Inline)]
    public void Store(long address, V value) => General.Store(address, value);
#else
    [MethodImpl(Jit.Inline)]
    public void Store(long address, V value)
    {
        if (sizeof(TStride) == 4)
        {
            Isa.StoreScalar((float*)address, value);
        }
        else if (sizeof(TStride) == 8)
        {
            // With AVX-512, .NET 8 encodes a wrong offset for Sse.StoreLow.
            Isa.StoreScalar((double*)address, value.AsDouble());
        }
        else
        {
            Isa.Store((float*)address, value);
        }
    }
#endif

#if BITS512
    [MethodImpl(Jit.Inline)]
    public V Pick(V bit, V ifOne, V ifZero) => Vector512.ConditionalSelect(bit, ifOne, ifZero);
#else
    [MethodImpl(Jit.Inline)]
    public V Pick(V bit, V ifOne, V ifZero) => Isa.BlendVariable(ifZero, ifOne, bit);
#endif

    [MethodImpl(Jit.Inline)]
    public V BothOutputs(V a, V b) => Isa.Add(a, b);

    [MethodImpl(Jit.Inline)]
    public V Either(V a, V b) => Isa.Min(a, b);

    [MethodImpl(Jit.Inline)]
    public V Decide(long workspace, V zero, V one) => Beats(one, zero);

    [MethodImpl(Jit.Inline)]
    public V Parity(V a, V b) => Isa.Xor(a, b);

    [MethodImpl(Jit.Inline)]
    public V Norm(long workspace, V total) => total;

    [MethodImpl(Jit.Inline)]
    public V Normalize(V entry, V norm) => Isa.Subtract(entry, norm);

    [MethodImpl(Jit.Inline)]
    public long Row(int count) => General.Row(count);

    [MethodImpl(Jit.Inline)]
    public long OddChildren(long row, int entries) => General.OddChildren(row, entries);

    [MethodImpl(Jit.Inline)]
    public void StorePair(long address, long row, V even, V odd) => General.StorePair(address, row, even, odd);

    [MethodImpl(Jit.Inline)]
    public V LlrOfParity(V a, V b) => General.LlrOfParity(a, b);

    [MethodImpl(Jit.Inline)]
    public V LlrOfBoth(V flip, V a, V b) => General.LlrOfBoth(flip, a, b);

    [MethodImpl(Jit.Inline)]
    public V IsNegative(V llr) => General.IsNegative(llr);

    [MethodImpl(Jit.Inline)]
    public bool Normalizes(int count) => General.Normalizes(count);
}
#endif
