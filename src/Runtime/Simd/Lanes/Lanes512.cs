#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MeraGen.Lanes;

/// <summary>512-bit lanes of <typeparamref name="T"/>, for slots of <typeparamref name="TSlot"/> bytes.</summary>
internal readonly unsafe struct Lanes512<T, TSlot> : IPathLanes<Vector512<T>>
    where T : unmanaged
    where TSlot : unmanaged
{
    public long Slot => sizeof(TSlot);

    public long Stride => 64;

    public long ChildStride => 64;

    public int Reach => sizeof(T) == 1 ? 16 : 64;

    [MethodImpl(Jit.Inline)]
    public long Row(int count) => (long)count * sizeof(TSlot);

    [MethodImpl(Jit.Inline)]
    public long OddChildren(long row, int entries) => row * entries;

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Load(long address) => Vector512.Load((T*)address);

    [MethodImpl(Jit.Inline)]
    public void Store(long address, Vector512<T> value) => value.Store((T*)address);

    [MethodImpl(Jit.Inline)]
    public void StorePair(long address, long row, Vector512<T> even, Vector512<T> odd)
    {
        Store(address, even);
        Store(address + row, odd);
    }

    [MethodImpl(Jit.Inline)]
    public Vector512<T> CostOfZero(Vector512<T> channel) =>
        sizeof(T) <= sizeof(ushort) ? CostOfOne(channel) - channel : CostOfOne(-channel);

    [MethodImpl(Jit.Inline)]
    public Vector512<T> CostOfOne(Vector512<T> channel) =>
        typeof(T) == typeof(byte) ? Vector512.Max(channel.AsSByte(), default).As<sbyte, T>()
        : typeof(T) == typeof(ushort) ? Vector512.Max(channel.AsInt16(), default).As<short, T>()
        : typeof(T) == typeof(float) ? Vector512.Max(channel.AsInt32(), default).As<int, T>()
        : Vector512.Max(channel.AsInt64(), default).As<long, T>();

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Both(Vector512<T> a, Vector512<T> b) =>
        sizeof(T) <= sizeof(ushort) ? Vector512.AddSaturate(a, b) : a + b;

    [MethodImpl(Jit.Inline)]
    public Vector512<T> BothOutputs(Vector512<T> a, Vector512<T> b) => a + b;

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Either(Vector512<T> a, Vector512<T> b) =>
        typeof(T) == typeof(float) ? Vector512.Min(a.AsInt32(), b.AsInt32()).As<int, T>() : Vector512.MinNative(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Beats(Vector512<T> a, Vector512<T> b) => Vector512.LessThan(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Decide(long workspace, Vector512<T> zero, Vector512<T> one) => Vector512.LessThan(one, zero);

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Parity(Vector512<T> a, Vector512<T> b) => a ^ b;

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Pick(Vector512<T> bit, Vector512<T> ifOne, Vector512<T> ifZero) =>
        Vector512.ConditionalSelect(bit, ifOne, ifZero);

    [MethodImpl(Jit.Inline)]
    public Vector512<T> LlrOfParity(Vector512<T> a, Vector512<T> b) =>
        typeof(T) == typeof(byte)
            ? Vector512
                .Max(
                    Vector512.Min(a.AsSByte(), b.AsSByte()),
                    Vector512.SubtractSaturate(default, Vector512.Max(a.AsSByte(), b.AsSByte()))
                )
                .As<sbyte, T>()
        : typeof(T) == typeof(ushort)
            ? Vector512
                .Max(
                    Vector512.Min(a.AsInt16(), b.AsInt16()),
                    Vector512.SubtractSaturate(default, Vector512.Max(a.AsInt16(), b.AsInt16()))
                )
                .As<short, T>()
        : Vector512.MaxNative(Vector512.MinNative(a, b), -Vector512.MaxNative(a, b));

    [MethodImpl(Jit.Inline)]
    public Vector512<T> LlrOfBoth(Vector512<T> flip, Vector512<T> a, Vector512<T> b) =>
        typeof(T) == typeof(byte)
            ? Vector512
                .AddSaturate(Vector512.SubtractSaturate((a ^ flip).AsSByte(), flip.AsSByte()), b.AsSByte())
                .As<sbyte, T>()
        : typeof(T) == typeof(ushort)
            ? Vector512
                .AddSaturate(Vector512.SubtractSaturate((a ^ flip).AsInt16(), flip.AsInt16()), b.AsInt16())
                .As<short, T>()
        : (a ^ (flip & -Vector512<T>.Zero)) + b;

    [MethodImpl(Jit.Inline)]
    public Vector512<T> IsNegative(Vector512<T> llr) =>
        typeof(T) == typeof(byte) ? Vector512.LessThan(llr.AsSByte(), default).As<sbyte, T>()
        : typeof(T) == typeof(ushort) ? Vector512.LessThan(llr.AsInt16(), default).As<short, T>()
        : Vector512.LessThan(llr, default);

    [MethodImpl(Jit.Inline)]
    public bool Normalizes(int count) => MaxLog.Normalizes<T>(count);

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Norm(long workspace, Vector512<T> total) => total;

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Normalize(Vector512<T> entry, Vector512<T> norm) => entry - norm;

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Splat(long bits) =>
        typeof(T) == typeof(byte) ? Vector512.Create((byte)bits).As<byte, T>()
        : typeof(T) == typeof(ushort) ? Vector512.Create((ushort)bits).As<ushort, T>()
        : typeof(T) == typeof(float) ? Vector512.Create((int)bits).As<int, T>()
        : Vector512.Create(bits).As<long, T>();

    [MethodImpl(Jit.Inline)]
    public Vector512<T> SelectBits(Vector512<T> mask, Vector512<T> ifOne, Vector512<T> ifZero) =>
        Vector512.ConditionalSelect(mask, ifOne, ifZero);

    [MethodImpl(Jit.Inline)]
    public Vector512<T> ShiftRight(Vector512<T> value, int bits) => (value.AsUInt64() >>> bits).As<ulong, T>();

    [MethodImpl(Jit.Inline)]
    public Vector512<T> ShiftLeft(Vector512<T> value, int bits) => (value.AsUInt64() << bits).As<ulong, T>();

    [MethodImpl(Jit.Inline)]
    public Vector512<T> And(Vector512<T> a, Vector512<T> b) => a & b;

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Multiply(Vector512<T> a, Vector512<T> b) => a * b;

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Divide(Vector512<T> a, Vector512<T> b) => a / b;

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Max(Vector512<T> a, Vector512<T> b) =>
        typeof(T) == typeof(float) ? Vector512.Max(a.AsInt32(), b.AsInt32()).As<int, T>() : Vector512.MaxNative(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector512<T> LoadBytes(long address) =>
        Avx512BW.ConvertToVector512UInt16(Vector256.Load((byte*)address)).As<ushort, T>();

    [MethodImpl(Jit.Inline)]
    public void StoreBytes(long address, Vector512<T> value) =>
        Avx512BW.ConvertToVector256Byte(value.AsUInt16()).Store((byte*)address);

    [MethodImpl(Jit.Inline)]
    public Vector512<T> LoadSigned(long address) =>
        sizeof(T) == sizeof(short)
            ? Avx512BW.ConvertToVector512Int16(Vector256.Load((sbyte*)address)).As<short, T>()
            : Vector512
                .ConvertToSingle(Avx512F.ConvertToVector512Int32(Vector128.Load((sbyte*)address)))
                .As<float, T>();

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Scale(Vector512<T> values, int factor)
    {
        Vector512<short> half = Vector512.Create((short)128);
        Vector512<short> even =
            Avx512BW.MultiplyAddAdjacent(Vector512.Create((short)factor).AsByte(), values.AsSByte()) + half;
        Vector512<short> odd =
            Avx512BW.MultiplyAddAdjacent(Vector512.Create((short)(factor << 8)).AsByte(), values.AsSByte()) + half;
        return (even >>> 8 | odd & Vector512.Create((short)~0xFF)).As<short, T>();
    }

    [MethodImpl(Jit.Inline)]
    public Vector512<T> AddBytes(Vector512<T> sums, Vector512<T> values) =>
        (sums.AsUInt32() + Avx512BW.SumAbsoluteDifferences(values.AsByte(), default).AsUInt32()).As<uint, T>();

    [MethodImpl(Jit.Inline)]
    public uint Total(Vector512<T> sums) => Vector512.Sum(sums.AsUInt32());

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Magnitude(Vector512<T> values) => Vector512.Abs(values.AsSByte()).As<sbyte, T>();

    [MethodImpl(Jit.Inline)]
    public ulong SignBits(Vector512<T> value) => value.ExtractMostSignificantBits();

    [MethodImpl(Jit.Inline)]
    public Vector512<T> LoadParts(long address, long stride)
    {
        Vector512<int> parts = Vector128.Load((int*)address).ToVector256Unsafe().ToVector512Unsafe();
        parts = Avx512F.InsertVector128(parts, Vector128.Load((int*)(address + stride)), 1);
        parts = Avx512F.InsertVector128(parts, Vector128.Load((int*)(address + 2 * stride)), 2);
        return Avx512F.InsertVector128(parts, Vector128.Load((int*)(address + 3 * stride)), 3).As<int, T>();
    }

    [MethodImpl(Jit.Inline)]
    public Vector512<T> ZipLow(Vector512<T> a, Vector512<T> b) =>
        typeof(T) == typeof(byte) ? Avx512BW.UnpackLow(a.AsByte(), b.AsByte()).As<byte, T>()
        : typeof(T) == typeof(ushort) ? Avx512BW.UnpackLow(a.AsUInt16(), b.AsUInt16()).As<ushort, T>()
        : typeof(T) == typeof(float) ? Avx512F.UnpackLow(a.AsInt32(), b.AsInt32()).As<int, T>()
        : Avx512F.UnpackLow(a.AsInt64(), b.AsInt64()).As<long, T>();

    [MethodImpl(Jit.Inline)]
    public Vector512<T> ZipHigh(Vector512<T> a, Vector512<T> b) =>
        typeof(T) == typeof(byte) ? Avx512BW.UnpackHigh(a.AsByte(), b.AsByte()).As<byte, T>()
        : typeof(T) == typeof(ushort) ? Avx512BW.UnpackHigh(a.AsUInt16(), b.AsUInt16()).As<ushort, T>()
        : typeof(T) == typeof(float) ? Avx512F.UnpackHigh(a.AsInt32(), b.AsInt32()).As<int, T>()
        : Avx512F.UnpackHigh(a.AsInt64(), b.AsInt64()).As<long, T>();

    [MethodImpl(Jit.Inline)]
    public Vector512<T> LaneNumbers() =>
        sizeof(T) == sizeof(ushort) ? Vector512<ushort>.Indices.As<ushort, T>() : Vector512<int>.Indices.As<int, T>();

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Same(Vector512<T> a, Vector512<T> b) =>
        sizeof(T) == sizeof(ushort) ? Vector512.Equals(a, b) : Vector512.Equals(a.AsInt32(), b.AsInt32()).As<int, T>();

    [MethodImpl(Jit.Inline)]
    public bool Any(Vector512<T> bits) => bits.ExtractMostSignificantBits() != 0;

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Exchange(Vector512<T> value, int offsets) =>
        Vector512
            .ShuffleNative(value.AsUInt16(), Vector512<ushort>.Indices ^ Vector512.Create((ushort)(offsets / 2)))
            .As<ushort, T>();

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Join<TParts>(TParts parts, int start)
        where TParts : struct, IParts =>
        Vector512
            .Create(
                Vector256.Create(parts.At(start), parts.At(start + 16)),
                Vector256.Create(parts.At(start + 32), parts.At(start + 48))
            )
            .As<byte, T>();

    [MethodImpl(Jit.Inline)]
    public Vector512<T> LoadSource(long address) => Load(address);

    // Wider values than bytes move as 16-bit words, whose number is in the offset of their upper byte.
    [MethodImpl(Jit.Inline)]
    public Vector512<T> Selector(Vector512<T> offsets, int first) =>
        sizeof(T) == 1
            ? Vector512
                .AddSaturate(offsets.AsByte() ^ Vector512.Create((byte)first), Vector512.Create((byte)0x70))
                .As<byte, T>()
            : ((offsets.AsUInt16() >>> 9) ^ Vector512.Create((ushort)(first / 2))).As<ushort, T>();

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Take(Vector512<T> source, Vector512<T> selector) =>
        sizeof(T) == 1
            ? Avx512BW.Shuffle(source.AsByte(), selector.AsByte()).As<byte, T>()
            : (
                Avx512BW.PermuteVar32x16(source.AsUInt16(), selector.AsUInt16())
                & Vector512.LessThan(selector.AsUInt16(), Vector512.Create((ushort)Vector512<ushort>.Count))
            ).As<ushort, T>();
}
#endif
