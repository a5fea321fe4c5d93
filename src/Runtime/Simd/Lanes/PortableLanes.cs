#if !NET
using System.Numerics;
using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;

namespace MeraGen.Lanes;

/// <summary>
/// Max-log lanes of bytes, 16-bit integers or floats for runtimes that have only <see cref="Vector{T}"/>. It has one
/// width and does not saturate, so a row of <typeparamref name="TStride"/> bytes is repeated or read past its end, and
/// sums are bounded first.
/// </summary>
internal readonly unsafe struct PortableLanes<T, TSlot, TStride> : ILanes<Vector<byte>>
    where T : unmanaged
    where TSlot : unmanaged
    where TStride : unmanaged
{
    public long Slot => sizeof(TSlot);

    public long Stride
    {
        [MethodImpl(Jit.Inline)]
        get => IsNarrow ? sizeof(TStride) : Vector<byte>.Count;
    }

    public long ChildStride
    {
        [MethodImpl(Jit.Inline)]
        get => IsNarrow ? 2 * sizeof(TStride) : Vector<byte>.Count;
    }

    private static bool IsNarrow
    {
        [MethodImpl(Jit.Inline)]
        get => sizeof(TStride) < Vector<byte>.Count;
    }

    [MethodImpl(Jit.Inline)]
    public long Row(int count) => IsNarrow ? sizeof(TStride) : (long)count * sizeof(TSlot);

    [MethodImpl(Jit.Inline)]
    public long OddChildren(long row, int entries) => IsNarrow ? sizeof(TStride) : row * entries;

    [MethodImpl(Jit.Inline)]
    public Vector<byte> Load(long address) =>
        sizeof(TStride) == 2 ? Vector.AsVectorByte(new Vector<ushort>(*(ushort*)address))
        : sizeof(TStride) == 4 ? Vector.AsVectorByte(new Vector<int>(*(int*)address))
        : sizeof(TStride) == 8 ? Vector.AsVectorByte(new Vector<long>(*(long*)address))
        : Unsafe.ReadUnaligned<Vector<byte>>((void*)address);

    [MethodImpl(Jit.Inline)]
    public void Store(long address, Vector<byte> value)
    {
        if (sizeof(TStride) == 2)
        {
            *(ushort*)address = (ushort)Vector.AsVectorInt32(value)[0];
        }
        else if (sizeof(TStride) == 4)
        {
            *(int*)address = Vector.AsVectorInt32(value)[0];
        }
        else if (IsNarrow)
        {
            *(long*)address = Vector.AsVectorInt64(value)[0];
            if (sizeof(TStride) == 16)
            {
                *(long*)(address + 8) = Vector.AsVectorInt64(value)[1];
            }
        }
        else
        {
            Unsafe.WriteUnaligned((void*)address, value);
        }
    }

    [MethodImpl(Jit.Inline)]
    public void StorePair(long address, long row, Vector<byte> even, Vector<byte> odd)
    {
        Store(address, even);
        Store(address + row, odd);
    }

    [MethodImpl(Jit.Inline)]
    public Vector<byte> CostOfZero(Vector<byte> channel) => Normalize(CostOfOne(channel), channel);

    [MethodImpl(Jit.Inline)]
    public Vector<byte> CostOfOne(Vector<byte> channel) =>
        sizeof(T) == 1 ? Vector.AsVectorByte(Vector.Max(Vector.AsVectorSByte(channel), Vector<sbyte>.Zero))
        : sizeof(T) == 2 ? Vector.AsVectorByte(Vector.Max(Vector.AsVectorInt16(channel), Vector<short>.Zero))
        : Vector.AsVectorByte(Vector.Max(Vector.AsVectorInt32(channel), Vector<int>.Zero));

    [MethodImpl(Jit.Inline)]
    public Vector<byte> Both(Vector<byte> a, Vector<byte> b) =>
        sizeof(T) == 1 ? a + Vector.Min(b, ~a)
        : sizeof(T) == 2
            ? Vector.AsVectorByte(
                Vector.AsVectorUInt16(a) + Vector.Min(Vector.AsVectorUInt16(b), Vector.AsVectorUInt16(~a))
            )
        : Vector.AsVectorByte(Vector.AsVectorSingle(a) + Vector.AsVectorSingle(b));

    [MethodImpl(Jit.Inline)]
    public Vector<byte> BothOutputs(Vector<byte> a, Vector<byte> b) =>
        sizeof(T) == 1 ? a + b
        : sizeof(T) == 2 ? Vector.AsVectorByte(Vector.AsVectorUInt16(a) + Vector.AsVectorUInt16(b))
        : Vector.AsVectorByte(Vector.AsVectorSingle(a) + Vector.AsVectorSingle(b));

    [MethodImpl(Jit.Inline)]
    public Vector<byte> Either(Vector<byte> a, Vector<byte> b) =>
        sizeof(T) == 1 ? Vector.Min(a, b)
        : sizeof(T) == 2 ? Vector.AsVectorByte(Vector.Min(Vector.AsVectorUInt16(a), Vector.AsVectorUInt16(b)))
        : Vector.AsVectorByte(Vector.Min(Vector.AsVectorInt32(a), Vector.AsVectorInt32(b)));

    [MethodImpl(Jit.Inline)]
    public Vector<byte> Beats(Vector<byte> a, Vector<byte> b) =>
        sizeof(T) == 1 ? Vector.LessThan(a, b)
        : sizeof(T) == 2 ? Vector.AsVectorByte(Vector.LessThan(Vector.AsVectorUInt16(a), Vector.AsVectorUInt16(b)))
        : Vector.AsVectorByte(Vector.LessThan(Vector.AsVectorSingle(a), Vector.AsVectorSingle(b)));

    [MethodImpl(Jit.Inline)]
    public Vector<byte> Decide(long workspace, Vector<byte> zero, Vector<byte> one) => Beats(one, zero);

    [MethodImpl(Jit.Inline)]
    public Vector<byte> Parity(Vector<byte> a, Vector<byte> b) => a ^ b;

    [MethodImpl(Jit.Inline)]
    public Vector<byte> Pick(Vector<byte> bit, Vector<byte> ifOne, Vector<byte> ifZero) =>
        ifZero ^ (ifOne ^ ifZero) & bit;

    [MethodImpl(Jit.Inline)]
    public Vector<byte> LlrOfParity(Vector<byte> a, Vector<byte> b) =>
        sizeof(T) == 1 ? OfParity(Vector.AsVectorSByte(a), Vector.AsVectorSByte(b), new(-sbyte.MaxValue))
        : sizeof(T) == 2 ? OfParity(Vector.AsVectorInt16(a), Vector.AsVectorInt16(b), new(-short.MaxValue))
        : OfParity(Vector.AsVectorSingle(a), Vector.AsVectorSingle(b), new(float.MinValue));

    [MethodImpl(Jit.Inline)]
    public Vector<byte> LlrOfBoth(Vector<byte> flip, Vector<byte> a, Vector<byte> b) =>
        sizeof(T) == 1
            ? OfBoth(
                Vector.AsVectorSByte(flip),
                Vector.AsVectorSByte(a),
                Vector.AsVectorSByte(b),
                new(sbyte.MaxValue),
                new(sbyte.MinValue)
            )
        : sizeof(T) == 2
            ? OfBoth(
                Vector.AsVectorInt16(flip),
                Vector.AsVectorInt16(a),
                Vector.AsVectorInt16(b),
                new(short.MaxValue),
                new(short.MinValue)
            )
        : BothOutputs(a ^ flip & Vector.AsVectorByte(new Vector<int>(int.MinValue)), b);

    [MethodImpl(Jit.Inline)]
    public Vector<byte> IsNegative(Vector<byte> llr) =>
        sizeof(T) == 1 ? Vector.AsVectorByte(Vector.LessThan(Vector.AsVectorSByte(llr), Vector<sbyte>.Zero))
        : sizeof(T) == 2 ? Vector.AsVectorByte(Vector.LessThan(Vector.AsVectorInt16(llr), Vector<short>.Zero))
        : Beats(llr, Vector<byte>.Zero);

    [MethodImpl(Jit.Inline)]
    public bool Normalizes(int count) => MaxLog.Normalizes<T>(count);

    [MethodImpl(Jit.Inline)]
    public Vector<byte> Norm(long workspace, Vector<byte> total) => total;

    [MethodImpl(Jit.Inline)]
    public Vector<byte> Normalize(Vector<byte> entry, Vector<byte> norm) =>
        sizeof(T) == 1 ? entry - norm
        : sizeof(T) == 2 ? Vector.AsVectorByte(Vector.AsVectorUInt16(entry) - Vector.AsVectorUInt16(norm))
        : Vector.AsVectorByte(Vector.AsVectorSingle(entry) - Vector.AsVectorSingle(norm));

    /// <summary><paramref name="floor"/> is the least value that can be negated.</summary>
    [MethodImpl(Jit.Inline)]
    private static Vector<byte> OfParity<TSigned>(Vector<TSigned> a, Vector<TSigned> b, Vector<TSigned> floor)
        where TSigned : struct =>
        Vector.AsVectorByte(Vector.Max(Vector.Min(a, b), Vector<TSigned>.Zero - Vector.Max(Vector.Max(a, b), floor)));

    [MethodImpl(Jit.Inline)]
    private static Vector<byte> OfBoth<TSigned>(
        Vector<TSigned> flip,
        Vector<TSigned> a,
        Vector<TSigned> b,
        Vector<TSigned> most,
        Vector<TSigned> least
    )
        where TSigned : struct
    {
        Vector<TSigned> zero = Vector<TSigned>.Zero,
            turned = (Vector.Max(a, least - flip) ^ flip) - flip;
        return Vector.AsVectorByte(
            b + Vector.Max(Vector.Min(turned, most - Vector.Max(b, zero)), least - Vector.Min(b, zero))
        );
    }
}
#endif
