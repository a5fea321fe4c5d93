#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MeraGen.Lanes;

/// <summary>
/// 256-bit lanes. If the processor's vectors, <typeparamref name="TBlock"/>, are wider, they serve rows of exactly 32
/// bytes.
/// </summary>
internal readonly unsafe struct Lanes256<T, TSlot, TBlock> : IPathLanes<Vector256<T>>
    where T : unmanaged
    where TSlot : unmanaged
    where TBlock : unmanaged
{
    public long Slot => sizeof(TSlot);

    public long Stride => 32;

    public long ChildStride
    {
        [MethodImpl(Jit.Inline)]
        get => 32 < sizeof(TBlock) ? 2 * 32 : 32;
    }

    public int Reach => 16;

    [MethodImpl(Jit.Inline)]
    public long Row(int count) => 32 < sizeof(TBlock) ? 32 : (long)count * sizeof(TSlot);

    [MethodImpl(Jit.Inline)]
    public long OddChildren(long row, int entries) => 32 < sizeof(TBlock) ? 32 : row * entries;

    [MethodImpl(Jit.Inline)]
    public Vector256<T> Load(long address) => Vector256.Load((T*)address);

    [MethodImpl(Jit.Inline)]
    public void Store(long address, Vector256<T> value) => value.Store((T*)address);

    [MethodImpl(Jit.Inline)]
    public void StorePair(long address, long row, Vector256<T> even, Vector256<T> odd)
    {
        if (sizeof(TBlock) > 32)
        {
            Vector512.Create(even, odd).Store((T*)address);
        }
        else
        {
            Store(address, even);
            Store(address + row, odd);
        }
    }

    [MethodImpl(Jit.Inline)]
    public Vector256<T> CostOfZero(Vector256<T> channel) =>
        sizeof(T) <= sizeof(ushort) ? CostOfOne(channel) - channel : CostOfOne(-channel);

    [MethodImpl(Jit.Inline)]
    public Vector256<T> CostOfOne(Vector256<T> channel) =>
        typeof(T) == typeof(byte) ? Vector256.Max(channel.AsSByte(), default).As<sbyte, T>()
        : typeof(T) == typeof(ushort) ? Vector256.Max(channel.AsInt16(), default).As<short, T>()
        : typeof(T) == typeof(float) ? Vector256.Max(channel.AsInt32(), default).As<int, T>()
        : Vector256.Max(channel.AsInt64(), default).As<long, T>();

    [MethodImpl(Jit.Inline)]
    public Vector256<T> Both(Vector256<T> a, Vector256<T> b) =>
        sizeof(T) <= sizeof(ushort) ? Vector256.AddSaturate(a, b) : a + b;

    [MethodImpl(Jit.Inline)]
    public Vector256<T> BothOutputs(Vector256<T> a, Vector256<T> b) => a + b;

    [MethodImpl(Jit.Inline)]
    public Vector256<T> Either(Vector256<T> a, Vector256<T> b) =>
        typeof(T) == typeof(float) ? Vector256.Min(a.AsInt32(), b.AsInt32()).As<int, T>() : Vector256.MinNative(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector256<T> Beats(Vector256<T> a, Vector256<T> b) => Vector256.LessThan(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector256<T> Decide(long workspace, Vector256<T> zero, Vector256<T> one) => Vector256.LessThan(one, zero);

    [MethodImpl(Jit.Inline)]
    public Vector256<T> Parity(Vector256<T> a, Vector256<T> b) => a ^ b;

    [MethodImpl(Jit.Inline)]
    public Vector256<T> Pick(Vector256<T> bit, Vector256<T> ifOne, Vector256<T> ifZero) =>
        Avx2.IsSupported && !Avx512F.IsSupported
            ? Avx2.BlendVariable(ifZero.AsByte(), ifOne.AsByte(), bit.AsByte()).As<byte, T>()
            : Vector256.ConditionalSelect(bit, ifOne, ifZero);

    [MethodImpl(Jit.Inline)]
    public Vector256<T> LlrOfParity(Vector256<T> a, Vector256<T> b) =>
        typeof(T) == typeof(byte)
            ? Vector256
                .Max(
                    Vector256.Min(a.AsSByte(), b.AsSByte()),
                    Vector256.SubtractSaturate(default, Vector256.Max(a.AsSByte(), b.AsSByte()))
                )
                .As<sbyte, T>()
        : typeof(T) == typeof(ushort)
            ? Vector256
                .Max(
                    Vector256.Min(a.AsInt16(), b.AsInt16()),
                    Vector256.SubtractSaturate(default, Vector256.Max(a.AsInt16(), b.AsInt16()))
                )
                .As<short, T>()
        : Vector256.MaxNative(Vector256.MinNative(a, b), -Vector256.MaxNative(a, b));

    [MethodImpl(Jit.Inline)]
    public Vector256<T> LlrOfBoth(Vector256<T> flip, Vector256<T> a, Vector256<T> b) =>
        typeof(T) == typeof(byte)
            ? Vector256
                .AddSaturate(Vector256.SubtractSaturate((a ^ flip).AsSByte(), flip.AsSByte()), b.AsSByte())
                .As<sbyte, T>()
        : typeof(T) == typeof(ushort)
            ? Vector256
                .AddSaturate(Vector256.SubtractSaturate((a ^ flip).AsInt16(), flip.AsInt16()), b.AsInt16())
                .As<short, T>()
        : (a ^ (flip & -Vector256<T>.Zero)) + b;

    [MethodImpl(Jit.Inline)]
    public Vector256<T> IsNegative(Vector256<T> llr) =>
        typeof(T) == typeof(byte) ? Vector256.LessThan(llr.AsSByte(), default).As<sbyte, T>()
        : typeof(T) == typeof(ushort) ? Vector256.LessThan(llr.AsInt16(), default).As<short, T>()
        : Vector256.LessThan(llr, default);

    [MethodImpl(Jit.Inline)]
    public bool Normalizes(int count) => MaxLog.Normalizes<T>(count);

    [MethodImpl(Jit.Inline)]
    public Vector256<T> Norm(long workspace, Vector256<T> total) => total;

    [MethodImpl(Jit.Inline)]
    public Vector256<T> Normalize(Vector256<T> entry, Vector256<T> norm) => entry - norm;

    [MethodImpl(Jit.Inline)]
    public Vector256<T> Splat(long bits) =>
        typeof(T) == typeof(byte) ? Vector256.Create((byte)bits).As<byte, T>()
        : typeof(T) == typeof(ushort) ? Vector256.Create((ushort)bits).As<ushort, T>()
        : typeof(T) == typeof(float) ? Vector256.Create((int)bits).As<int, T>()
        : Vector256.Create(bits).As<long, T>();

    [MethodImpl(Jit.Inline)]
    public Vector256<T> SelectBits(Vector256<T> mask, Vector256<T> ifOne, Vector256<T> ifZero) =>
        Vector256.ConditionalSelect(mask, ifOne, ifZero);

    [MethodImpl(Jit.Inline)]
    public Vector256<T> ShiftRight(Vector256<T> value, int bits) => (value.AsUInt64() >>> bits).As<ulong, T>();

    [MethodImpl(Jit.Inline)]
    public Vector256<T> ShiftLeft(Vector256<T> value, int bits) => (value.AsUInt64() << bits).As<ulong, T>();

    [MethodImpl(Jit.Inline)]
    public Vector256<T> And(Vector256<T> a, Vector256<T> b) => a & b;

    [MethodImpl(Jit.Inline)]
    public Vector256<T> Multiply(Vector256<T> a, Vector256<T> b) => a * b;

    [MethodImpl(Jit.Inline)]
    public Vector256<T> Divide(Vector256<T> a, Vector256<T> b) => a / b;

    [MethodImpl(Jit.Inline)]
    public Vector256<T> Max(Vector256<T> a, Vector256<T> b) =>
        typeof(T) == typeof(float) ? Vector256.Max(a.AsInt32(), b.AsInt32()).As<int, T>() : Vector256.MaxNative(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector256<T> LoadBytes(long address) => Avx2.ConvertToVector256Int16((byte*)address).As<short, T>();

    [MethodImpl(Jit.Inline)]
    public void StoreBytes(long address, Vector256<T> value) =>
        Vector128.Narrow(value.AsUInt16().GetLower(), value.AsUInt16().GetUpper()).Store((byte*)address);

    [MethodImpl(Jit.Inline)]
    public Vector256<T> LoadSigned(long address) =>
        sizeof(T) == sizeof(short)
            ? Avx2.ConvertToVector256Int16((sbyte*)address).As<short, T>()
            : Vector256.ConvertToSingle(Avx2.ConvertToVector256Int32((sbyte*)address)).As<float, T>();

    [MethodImpl(Jit.Inline)]
    public Vector256<T> Scale(Vector256<T> values, int factor)
    {
        Vector256<short> half = Vector256.Create((short)128);
        Vector256<short> even =
            Avx2.MultiplyAddAdjacent(Vector256.Create((short)factor).AsByte(), values.AsSByte()) + half;
        Vector256<short> odd =
            Avx2.MultiplyAddAdjacent(Vector256.Create((short)(factor << 8)).AsByte(), values.AsSByte()) + half;
        return (even >>> 8 | odd & Vector256.Create((short)~0xFF)).As<short, T>();
    }

    [MethodImpl(Jit.Inline)]
    public Vector256<T> AddBytes(Vector256<T> sums, Vector256<T> values) =>
        (sums.AsUInt32() + Avx2.SumAbsoluteDifferences(values.AsByte(), default).AsUInt32()).As<uint, T>();

    [MethodImpl(Jit.Inline)]
    public uint Total(Vector256<T> sums) => Vector256.Sum(sums.AsUInt32());

    [MethodImpl(Jit.Inline)]
    public Vector256<T> Magnitude(Vector256<T> values) => Vector256.Abs(values.AsSByte()).As<sbyte, T>();

    [MethodImpl(Jit.Inline)]
    public ulong SignBits(Vector256<T> value) => value.ExtractMostSignificantBits();

    [MethodImpl(Jit.Inline)]
    public Vector256<T> LoadParts(long address, long stride) =>
        Vector256.Create(Vector128.Load((T*)address), Vector128.Load((T*)(address + stride)));

    [MethodImpl(Jit.Inline)]
    public Vector256<T> ZipLow(Vector256<T> a, Vector256<T> b) =>
        typeof(T) == typeof(byte) ? Avx2.UnpackLow(a.AsByte(), b.AsByte()).As<byte, T>()
        : typeof(T) == typeof(ushort) ? Avx2.UnpackLow(a.AsUInt16(), b.AsUInt16()).As<ushort, T>()
        : typeof(T) == typeof(float) ? Avx2.UnpackLow(a.AsInt32(), b.AsInt32()).As<int, T>()
        : Avx2.UnpackLow(a.AsInt64(), b.AsInt64()).As<long, T>();

    [MethodImpl(Jit.Inline)]
    public Vector256<T> ZipHigh(Vector256<T> a, Vector256<T> b) =>
        typeof(T) == typeof(byte) ? Avx2.UnpackHigh(a.AsByte(), b.AsByte()).As<byte, T>()
        : typeof(T) == typeof(ushort) ? Avx2.UnpackHigh(a.AsUInt16(), b.AsUInt16()).As<ushort, T>()
        : typeof(T) == typeof(float) ? Avx2.UnpackHigh(a.AsInt32(), b.AsInt32()).As<int, T>()
        : Avx2.UnpackHigh(a.AsInt64(), b.AsInt64()).As<long, T>();

    [MethodImpl(Jit.Inline)]
    public Vector256<T> LaneNumbers() =>
        sizeof(T) == sizeof(ushort) ? Vector256<ushort>.Indices.As<ushort, T>() : Vector256<int>.Indices.As<int, T>();

    [MethodImpl(Jit.Inline)]
    public Vector256<T> Same(Vector256<T> a, Vector256<T> b) =>
        sizeof(T) == sizeof(ushort) ? Vector256.Equals(a, b) : Vector256.Equals(a.AsInt32(), b.AsInt32()).As<int, T>();

    [MethodImpl(Jit.Inline)]
    public bool Any(Vector256<T> bits) => bits.AsByte().ExtractMostSignificantBits() != 0;

    [MethodImpl(Jit.Inline)]
    public Vector256<T> Exchange(Vector256<T> value, int offsets)
    {
        Vector256<byte> bytes = offsets >= 16 ? Avx2.Permute2x128(value.AsByte(), value.AsByte(), 1) : value.AsByte();
        return (
            offsets == 16 ? bytes : Avx2.Shuffle(bytes, Vector256<byte>.Indices ^ Vector256.Create((byte)offsets))
        ).As<byte, T>();
    }

    [MethodImpl(Jit.Inline)]
    public Vector256<T> Join<TParts>(TParts parts, int start)
        where TParts : struct, IParts => Vector256.Create(parts.At(start), parts.At(start + 16)).As<byte, T>();

    [MethodImpl(Jit.Inline)]
    public Vector256<T> LoadSource(long address) => Avx2.BroadcastVector128ToVector256((byte*)address).As<byte, T>();

    [MethodImpl(Jit.Inline)]
    public Vector256<T> Selector(Vector256<T> offsets, int first) =>
        Vector256
            .AddSaturate(offsets.AsByte() ^ Vector256.Create((byte)first), Vector256.Create((byte)0x70))
            .As<byte, T>();

    [MethodImpl(Jit.Inline)]
    public Vector256<T> Take(Vector256<T> source, Vector256<T> selector) =>
        Avx2.Shuffle(source.AsByte(), selector.AsByte()).As<byte, T>();
}
#endif
