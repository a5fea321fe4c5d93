#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.Wasm;
using System.Runtime.Intrinsics.X86;

namespace MeraGen.Lanes;

/// <summary>
/// 128-bit lanes, of which <typeparamref name="TStride"/> bytes are in use. If the processor's vectors,
/// <typeparamref name="TBlock"/>, are wider than that, they serve rows of exactly that many bytes.
/// </summary>
internal readonly unsafe struct Lanes128<T, TSlot, TStride, TBlock> : IPathLanes<Vector128<T>>
    where T : unmanaged
    where TSlot : unmanaged
    where TStride : unmanaged
    where TBlock : unmanaged
{
    public long Slot => sizeof(TSlot);

    public long Stride => sizeof(TStride);

    public long ChildStride
    {
        [MethodImpl(Jit.Inline)]
        get => sizeof(TStride) < sizeof(TBlock) ? 2 * sizeof(TStride) : sizeof(TStride);
    }

    public int Reach => 16;

    [MethodImpl(Jit.Inline)]
    public long Row(int count) => sizeof(TStride) < sizeof(TBlock) ? sizeof(TStride) : (long)count * sizeof(TSlot);

    [MethodImpl(Jit.Inline)]
    public long OddChildren(long row, int entries) =>
        sizeof(TStride) < sizeof(TBlock) ? sizeof(TStride) : row * entries;

    [MethodImpl(Jit.Inline)]
    public Vector128<T> Load(long address) =>
        sizeof(TStride) == 2 ? Vector128.Create(*(ushort*)address).As<ushort, T>()
        : sizeof(TStride) == 4 ? Vector128.CreateScalarUnsafe(*(float*)address).As<float, T>()
        : sizeof(TStride) == 8 ? Vector128.Create(*(double*)address).As<double, T>()
        : Vector128.Load((T*)address);

    [MethodImpl(Jit.Inline)]
    public void Store(long address, Vector128<T> value)
    {
        if (sizeof(TStride) == 2)
        {
            *(ushort*)address = value.AsUInt16().ToScalar();
        }
        else if (sizeof(TStride) == 4)
        {
            *(float*)address = value.AsSingle().ToScalar();
        }
        else if (sizeof(TStride) == 8)
        {
            *(double*)address = value.AsDouble().ToScalar();
        }
        else
        {
            value.Store((T*)address);
        }
    }

    [MethodImpl(Jit.Inline)]
    public void StorePair(long address, long row, Vector128<T> even, Vector128<T> odd)
    {
        // One store, because a load that spans two recent stores stalls.
        if (sizeof(TStride) == 2 && Sse2.IsSupported)
        {
            *(float*)address = Sse2.UnpackLow(even.AsUInt16(), odd.AsUInt16()).AsSingle().ToScalar();
        }
        else if (sizeof(TStride) == 4 && Sse2.IsSupported)
        {
            *(double*)address = Sse.UnpackLow(even.AsSingle(), odd.AsSingle()).AsDouble().ToScalar();
        }
        else if (sizeof(TStride) == 8 && Sse2.IsSupported)
        {
            Sse2.UnpackLow(even.AsDouble(), odd.AsDouble()).Store((double*)address);
        }
        else if (sizeof(TStride) == 16 && sizeof(TBlock) > 16)
        {
            Vector256.Create(even, odd).Store((T*)address);
        }
        else
        {
            Store(address, even);
            Store(address + row, odd);
        }
    }

    [MethodImpl(Jit.Inline)]
    public Vector128<T> CostOfZero(Vector128<T> channel) =>
        sizeof(T) <= sizeof(ushort) ? CostOfOne(channel) - channel : CostOfOne(-channel);

    [MethodImpl(Jit.Inline)]
    public Vector128<T> CostOfOne(Vector128<T> channel) =>
        typeof(T) == typeof(byte) ? Vector128.Max(channel.AsSByte(), default).As<sbyte, T>()
        : typeof(T) == typeof(ushort) ? Vector128.Max(channel.AsInt16(), default).As<short, T>()
        : typeof(T) == typeof(float) ? Vector128.Max(channel.AsInt32(), default).As<int, T>()
        : Vector128.Max(channel.AsInt64(), default).As<long, T>();

    [MethodImpl(Jit.Inline)]
    public Vector128<T> Both(Vector128<T> a, Vector128<T> b) =>
        sizeof(T) <= sizeof(ushort) ? Vector128.AddSaturate(a, b) : a + b;

    [MethodImpl(Jit.Inline)]
    public Vector128<T> BothOutputs(Vector128<T> a, Vector128<T> b) => a + b;

    [MethodImpl(Jit.Inline)]
    public Vector128<T> Either(Vector128<T> a, Vector128<T> b) =>
        typeof(T) == typeof(float) ? Vector128.Min(a.AsInt32(), b.AsInt32()).As<int, T>() : Vector128.MinNative(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector128<T> Beats(Vector128<T> a, Vector128<T> b) => Vector128.LessThan(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector128<T> Decide(long workspace, Vector128<T> zero, Vector128<T> one) => Vector128.LessThan(one, zero);

    [MethodImpl(Jit.Inline)]
    public Vector128<T> Parity(Vector128<T> a, Vector128<T> b) => a ^ b;

    [MethodImpl(Jit.Inline)]
    public Vector128<T> Pick(Vector128<T> bit, Vector128<T> ifOne, Vector128<T> ifZero) =>
        Sse41.IsSupported && !Avx512F.IsSupported
            ? Sse41.BlendVariable(ifZero.AsByte(), ifOne.AsByte(), bit.AsByte()).As<byte, T>()
            : Vector128.ConditionalSelect(bit, ifOne, ifZero);

    [MethodImpl(Jit.Inline)]
    public Vector128<T> LlrOfParity(Vector128<T> a, Vector128<T> b) =>
        typeof(T) == typeof(byte)
            ? Vector128
                .Max(
                    Vector128.Min(a.AsSByte(), b.AsSByte()),
                    Vector128.SubtractSaturate(default, Vector128.Max(a.AsSByte(), b.AsSByte()))
                )
                .As<sbyte, T>()
        : typeof(T) == typeof(ushort)
            ? Vector128
                .Max(
                    Vector128.Min(a.AsInt16(), b.AsInt16()),
                    Vector128.SubtractSaturate(default, Vector128.Max(a.AsInt16(), b.AsInt16()))
                )
                .As<short, T>()
        : Vector128.MaxNative(Vector128.MinNative(a, b), -Vector128.MaxNative(a, b));

    [MethodImpl(Jit.Inline)]
    public Vector128<T> LlrOfBoth(Vector128<T> flip, Vector128<T> a, Vector128<T> b) =>
        typeof(T) == typeof(byte)
            ? Vector128
                .AddSaturate(Vector128.SubtractSaturate((a ^ flip).AsSByte(), flip.AsSByte()), b.AsSByte())
                .As<sbyte, T>()
        : typeof(T) == typeof(ushort)
            ? Vector128
                .AddSaturate(Vector128.SubtractSaturate((a ^ flip).AsInt16(), flip.AsInt16()), b.AsInt16())
                .As<short, T>()
        : (a ^ (flip & -Vector128<T>.Zero)) + b;

    [MethodImpl(Jit.Inline)]
    public Vector128<T> IsNegative(Vector128<T> llr) =>
        typeof(T) == typeof(byte) ? Vector128.LessThan(llr.AsSByte(), default).As<sbyte, T>()
        : typeof(T) == typeof(ushort) ? Vector128.LessThan(llr.AsInt16(), default).As<short, T>()
        : Vector128.LessThan(llr, default);

    [MethodImpl(Jit.Inline)]
    public bool Normalizes(int count) => MaxLog.Normalizes<T>(count);

    [MethodImpl(Jit.Inline)]
    public Vector128<T> Norm(long workspace, Vector128<T> total) => total;

    [MethodImpl(Jit.Inline)]
    public Vector128<T> Normalize(Vector128<T> entry, Vector128<T> norm) => entry - norm;

    [MethodImpl(Jit.Inline)]
    public Vector128<T> Splat(long bits) =>
        typeof(T) == typeof(byte) ? Vector128.Create((byte)bits).As<byte, T>()
        : typeof(T) == typeof(ushort) ? Vector128.Create((ushort)bits).As<ushort, T>()
        : typeof(T) == typeof(float) ? Vector128.Create((int)bits).As<int, T>()
        : Vector128.Create(bits).As<long, T>();

    [MethodImpl(Jit.Inline)]
    public Vector128<T> SelectBits(Vector128<T> mask, Vector128<T> ifOne, Vector128<T> ifZero) =>
        Vector128.ConditionalSelect(mask, ifOne, ifZero);

    [MethodImpl(Jit.Inline)]
    public Vector128<T> ShiftRight(Vector128<T> value, int bits) => (value.AsUInt64() >>> bits).As<ulong, T>();

    [MethodImpl(Jit.Inline)]
    public Vector128<T> ShiftLeft(Vector128<T> value, int bits) => (value.AsUInt64() << bits).As<ulong, T>();

    [MethodImpl(Jit.Inline)]
    public Vector128<T> And(Vector128<T> a, Vector128<T> b) => a & b;

    [MethodImpl(Jit.Inline)]
    public Vector128<T> Multiply(Vector128<T> a, Vector128<T> b) => a * b;

    [MethodImpl(Jit.Inline)]
    public Vector128<T> Divide(Vector128<T> a, Vector128<T> b) => a / b;

    [MethodImpl(Jit.Inline)]
    public Vector128<T> Max(Vector128<T> a, Vector128<T> b) =>
        typeof(T) == typeof(float) ? Vector128.Max(a.AsInt32(), b.AsInt32()).As<int, T>() : Vector128.MaxNative(a, b);

    [MethodImpl(Jit.Inline)]
    public Vector128<T> LoadBytes(long address) =>
        Vector128.WidenLower(PartialVector.Load((byte*)address, sizeof(TStride) / 2)).As<ushort, T>();

    [MethodImpl(Jit.Inline)]
    public void StoreBytes(long address, Vector128<T> value)
    {
        // In hot code, the WebAssembly runtime saturates where it should truncate.
        Vector128<ushort> low = PackedSimd.IsSupported
            ? value.AsUInt16() & Vector128.Create((ushort)byte.MaxValue)
            : value.AsUInt16();
        PartialVector.Store((byte*)address, sizeof(TStride) / 2, Vector128.Narrow(low, low));
    }

    [MethodImpl(Jit.Inline)]
    public Vector128<T> LoadSigned(long address)
    {
        Vector128<short> shorts = Vector128.WidenLower(PartialVector.Load((byte*)address, 16 / sizeof(T)).AsSByte());
        return sizeof(T) == sizeof(short)
            ? shorts.As<short, T>()
            : Vector128.ConvertToSingle(Vector128.WidenLower(shorts)).As<float, T>();
    }

    [MethodImpl(Jit.Inline)]
    public Vector128<T> Scale(Vector128<T> values, int factor)
    {
        Vector128<short> pairs = values.AsInt16();
        Vector128<short> factors = Vector128.Create((short)factor);
        Vector128<short> half = Vector128.Create((short)128);
        Vector128<short> even = (pairs << 8 >> 8) * factors + half;
        Vector128<short> odd = (pairs >> 8) * factors + half;
        return (even >>> 8 | odd & Vector128.Create((short)~0xFF)).As<short, T>();
    }

    [MethodImpl(Jit.Inline)]
    public Vector128<T> AddBytes(Vector128<T> sums, Vector128<T> values)
    {
        if (Sse2.IsSupported)
        {
            return (sums.AsUInt32() + Sse2.SumAbsoluteDifferences(values.AsByte(), default).AsUInt32()).As<uint, T>();
        }

        Vector128<uint> pairs = (
            (values.AsUInt16() & Vector128.Create((ushort)0xFF)) + (values.AsUInt16() >>> 8)
        ).AsUInt32();
        return (sums.AsUInt32() + (pairs & Vector128.Create(0xFFFFu)) + (pairs >>> 16)).As<uint, T>();
    }

    [MethodImpl(Jit.Inline)]
    public uint Total(Vector128<T> sums) => Vector128.Sum(sums.AsUInt32());

    [MethodImpl(Jit.Inline)]
    public Vector128<T> Magnitude(Vector128<T> values) => Vector128.Abs(values.AsSByte()).As<sbyte, T>();

    [MethodImpl(Jit.Inline)]
    public ulong SignBits(Vector128<T> value) => value.ExtractMostSignificantBits();

    [MethodImpl(Jit.Inline)]
    public Vector128<T> LoadParts(long address, long stride) => Vector128.Load((T*)address);

    [MethodImpl(Jit.Inline)]
    public Vector128<T> ZipLow(Vector128<T> a, Vector128<T> b) =>
        PackedSimd.IsSupported ? ZipByShuffling(a.AsByte(), b.AsByte(), 0)
        : typeof(T) == typeof(byte)
            ? (
                Sse2.IsSupported ? Sse2.UnpackLow(a.AsByte(), b.AsByte()) : AdvSimd.Arm64.ZipLow(a.AsByte(), b.AsByte())
            ).As<byte, T>()
        : typeof(T) == typeof(ushort)
            ? (
                Sse2.IsSupported
                    ? Sse2.UnpackLow(a.AsUInt16(), b.AsUInt16())
                    : AdvSimd.Arm64.ZipLow(a.AsUInt16(), b.AsUInt16())
            ).As<ushort, T>()
        : typeof(T) == typeof(float)
            ? (
                Sse2.IsSupported
                    ? Sse2.UnpackLow(a.AsInt32(), b.AsInt32())
                    : AdvSimd.Arm64.ZipLow(a.AsInt32(), b.AsInt32())
            ).As<int, T>()
        : (
            Sse2.IsSupported ? Sse2.UnpackLow(a.AsInt64(), b.AsInt64()) : AdvSimd.Arm64.ZipLow(a.AsInt64(), b.AsInt64())
        ).As<long, T>();

    [MethodImpl(Jit.Inline)]
    public Vector128<T> ZipHigh(Vector128<T> a, Vector128<T> b) =>
        PackedSimd.IsSupported ? ZipByShuffling(a.AsByte(), b.AsByte(), 8)
        : typeof(T) == typeof(byte)
            ? (
                Sse2.IsSupported
                    ? Sse2.UnpackHigh(a.AsByte(), b.AsByte())
                    : AdvSimd.Arm64.ZipHigh(a.AsByte(), b.AsByte())
            ).As<byte, T>()
        : typeof(T) == typeof(ushort)
            ? (
                Sse2.IsSupported
                    ? Sse2.UnpackHigh(a.AsUInt16(), b.AsUInt16())
                    : AdvSimd.Arm64.ZipHigh(a.AsUInt16(), b.AsUInt16())
            ).As<ushort, T>()
        : typeof(T) == typeof(float)
            ? (
                Sse2.IsSupported
                    ? Sse2.UnpackHigh(a.AsInt32(), b.AsInt32())
                    : AdvSimd.Arm64.ZipHigh(a.AsInt32(), b.AsInt32())
            ).As<int, T>()
        : (
            Sse2.IsSupported
                ? Sse2.UnpackHigh(a.AsInt64(), b.AsInt64())
                : AdvSimd.Arm64.ZipHigh(a.AsInt64(), b.AsInt64())
        ).As<long, T>();

    [MethodImpl(Jit.Inline)]
    public Vector128<T> LaneNumbers() =>
        sizeof(T) == sizeof(ushort) ? Vector128<ushort>.Indices.As<ushort, T>() : Vector128<int>.Indices.As<int, T>();

    [MethodImpl(Jit.Inline)]
    public Vector128<T> Same(Vector128<T> a, Vector128<T> b) =>
        sizeof(T) == sizeof(ushort) ? Vector128.Equals(a, b) : Vector128.Equals(a.AsInt32(), b.AsInt32()).As<int, T>();

    [MethodImpl(Jit.Inline)]
    public bool Any(Vector128<T> bits) =>
        (bits.AsByte().ExtractMostSignificantBits() & (1 << sizeof(TStride)) - 1) != 0;

    [MethodImpl(Jit.Inline)]
    public Vector128<T> Exchange(Vector128<T> value, int offsets) =>
        Vector128
            .ShuffleNative(value.AsByte(), Vector128<byte>.Indices ^ Vector128.Create((byte)offsets))
            .As<byte, T>();

    [MethodImpl(Jit.Inline)]
    public Vector128<T> Join<TParts>(TParts parts, int start)
        where TParts : struct, IParts => parts.At(start).As<byte, T>();

    [MethodImpl(Jit.Inline)]
    public Vector128<T> LoadSource(long address) => Load(address);

    // x86 gives zero for an index with its top bit set, and Arm for any above 15.
    [MethodImpl(Jit.Inline)]
    public Vector128<T> Selector(Vector128<T> offsets, int first) =>
        Vector128
            .AddSaturate(
                offsets.AsByte() ^ Vector128.Create((byte)first),
                Vector128.Create((byte)(Ssse3.IsSupported ? 0x70 : 0))
            )
            .As<byte, T>();

    // Before .NET 10, the portable shuffle is a loop unless its indices are constants.
    [MethodImpl(Jit.Inline)]
    public Vector128<T> Take(Vector128<T> source, Vector128<T> selector) =>
        (
            Ssse3.IsSupported ? Ssse3.Shuffle(source.AsByte(), selector.AsByte())
            : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.VectorTableLookup(source.AsByte(), selector.AsByte())
            : Vector128.Shuffle(source.AsByte(), selector.AsByte())
        ).As<byte, T>();

    /// <summary>.NET has no shuffle of two WebAssembly vectors. An index above 15 gives zero.</summary>
    [MethodImpl(Jit.Inline)]
    private static Vector128<T> ZipByShuffling(Vector128<byte> a, Vector128<byte> b, byte start)
    {
        Vector128<byte> offsets = Vector128<byte>.Indices;
        Vector128<byte> withinValue = Vector128.Create((byte)(sizeof(T) - 1));
        Vector128<byte> sources =
            (offsets & withinValue | Vector128.AndNot(offsets >>> 1, withinValue)) + Vector128.Create(start);
        Vector128<byte> takesA = Vector128.Equals(offsets & Vector128.Create((byte)sizeof(T)), default);
        return (PackedSimd.Swizzle(a, sources | ~takesA) | PackedSimd.Swizzle(b, sources | takesA)).As<byte, T>();
    }
}
#endif
