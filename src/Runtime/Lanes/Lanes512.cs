#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MeraGen.Lanes;

/// <summary>512-bit lanes of <typeparamref name="T"/>, for slots of <typeparamref name="TSlot"/> bytes.</summary>
internal readonly unsafe struct Lanes512<T, TSlot> : IShuffles<Vector512<T>>
    where T : unmanaged
    where TSlot : unmanaged
{
    public long Slot => sizeof(TSlot);

    public long Stride => 64;

    public long ChildStride => 64;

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
        typeof(T) == typeof(byte) ? CostOfOne(channel) - channel : CostOfOne(-channel);

    [MethodImpl(Jit.Inline)]
    public Vector512<T> CostOfOne(Vector512<T> channel) =>
        typeof(T) == typeof(byte) ? Vector512.Max(channel.AsSByte(), default).As<sbyte, T>() :
        typeof(T) == typeof(float) ? Vector512.Max(channel.AsInt32(), default).As<int, T>() :
        Vector512.Max(channel.AsInt64(), default).As<long, T>();

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Both(Vector512<T> a, Vector512<T> b) => typeof(T) == typeof(byte) ? Vector512.AddSaturate(a, b) : a + b;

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
    public Vector512<T> Pick(Vector512<T> bit, Vector512<T> ifOne, Vector512<T> ifZero) => Vector512.ConditionalSelect(bit, ifOne, ifZero);

    [MethodImpl(Jit.Inline)]
    public Vector512<T> LlrOfParity(Vector512<T> a, Vector512<T> b) => typeof(T) == typeof(byte)
        ? Vector512.Max(Vector512.Min(a.AsSByte(), b.AsSByte()), Vector512.SubtractSaturate(default, Vector512.Max(a.AsSByte(), b.AsSByte()))).As<sbyte, T>()
        : Vector512.MaxNative(Vector512.MinNative(a, b), -Vector512.MaxNative(a, b));

    [MethodImpl(Jit.Inline)]
    public Vector512<T> LlrOfBoth(Vector512<T> flip, Vector512<T> a, Vector512<T> b) => typeof(T) == typeof(byte)
        ? Vector512.AddSaturate(Vector512.SubtractSaturate((a ^ flip).AsSByte(), flip.AsSByte()), b.AsSByte()).As<sbyte, T>()
        : (a ^ (flip & -Vector512<T>.Zero)) + b;

    [MethodImpl(Jit.Inline)]
    public Vector512<T> IsNegative(Vector512<T> llr) =>
        typeof(T) == typeof(byte) ? Vector512.LessThan(llr.AsSByte(), default).As<sbyte, T>() : Vector512.LessThan(llr, default);

    [MethodImpl(Jit.Inline)]
    public bool Normalizes(int count) => MaxLog.Normalizes<T>(count);

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Norm(long workspace, Vector512<T> total) => total;

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Normalize(Vector512<T> entry, Vector512<T> norm) => entry - norm;

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Splat(long bits) =>
        typeof(T) == typeof(byte) ? Vector512.Create((byte)bits).As<byte, T>() :
        typeof(T) == typeof(float) ? Vector512.Create((int)bits).As<int, T>() :
        Vector512.Create(bits).As<long, T>();

    [MethodImpl(Jit.Inline)]
    public Vector512<T> SelectBits(Vector512<T> mask, Vector512<T> ifOne, Vector512<T> ifZero) => Vector512.ConditionalSelect(mask, ifOne, ifZero);

    [MethodImpl(Jit.Inline)]
    public Vector512<T> ShiftRight(Vector512<T> value, int bits) => (value.AsUInt64() >> bits).As<ulong, T>();

    [MethodImpl(Jit.Inline)]
    public Vector512<T> ShiftLeft(Vector512<T> value, int bits) => (value.AsUInt64() << bits).As<ulong, T>();

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Multiply(Vector512<T> a, Vector512<T> b) => a * b;

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Divide(Vector512<T> a, Vector512<T> b) => a / b;

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Max(Vector512<T> a, Vector512<T> b) => Vector512.MaxNative(a, b);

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
        typeof(T) == typeof(byte) ? Avx512BW.UnpackLow(a.AsByte(), b.AsByte()).As<byte, T>() :
        typeof(T) == typeof(float) ? Avx512F.UnpackLow(a.AsInt32(), b.AsInt32()).As<int, T>() :
        Avx512F.UnpackLow(a.AsInt64(), b.AsInt64()).As<long, T>();

    [MethodImpl(Jit.Inline)]
    public Vector512<T> ZipHigh(Vector512<T> a, Vector512<T> b) =>
        typeof(T) == typeof(byte) ? Avx512BW.UnpackHigh(a.AsByte(), b.AsByte()).As<byte, T>() :
        typeof(T) == typeof(float) ? Avx512F.UnpackHigh(a.AsInt32(), b.AsInt32()).As<int, T>() :
        Avx512F.UnpackHigh(a.AsInt64(), b.AsInt64()).As<long, T>();

    [MethodImpl(Jit.Inline)]
    public Vector512<T> Permute(Vector512<T> words, Vector512<T> indices) => Vector512.Shuffle(words.AsInt32(), indices.AsInt32()).As<int, T>();
}
#endif
