using System.Runtime.CompilerServices;

namespace MeraGen.Lanes;

/// <summary>
/// One lane, as its bit pattern, sign-extended for floats. It gives the results of the vector lanes on any runtime.
/// </summary>
internal readonly unsafe struct ScalarLanes<T, TSlot> : IArithmetic<long>
    where T : unmanaged
    where TSlot : unmanaged
{
    public long Slot => sizeof(TSlot);

    public long Stride => sizeof(T);

    public long ChildStride => sizeof(T);

    private static long LargestLlr
    {
        [MethodImpl(Jit.Inline)]
        get => sizeof(T) == 1 ? sbyte.MaxValue : short.MaxValue;
    }

    [MethodImpl(Jit.Inline)]
    public long Row(int count) => (long)count * sizeof(TSlot);

    [MethodImpl(Jit.Inline)]
    public long OddChildren(long row, int entries) => row * entries;

    [MethodImpl(Jit.Inline)]
    public long Load(long address) =>
        sizeof(T) == 1 ? *(byte*)address
        : sizeof(T) == 2 ? *(ushort*)address
        : sizeof(T) == 4 ? *(int*)address
        : *(long*)address;

    [MethodImpl(Jit.Inline)]
    public void Store(long address, long value)
    {
        if (sizeof(T) == 1)
        {
            *(byte*)address = (byte)value;
        }
        else if (sizeof(T) == 2)
        {
            *(ushort*)address = (ushort)value;
        }
        else if (sizeof(T) == 4)
        {
            *(int*)address = (int)value;
        }
        else
        {
            *(long*)address = value;
        }
    }

    [MethodImpl(Jit.Inline)]
    public void StorePair(long address, long row, long even, long odd)
    {
        Store(address, even);
        Store(address + row, odd);
    }

    [MethodImpl(Jit.Inline)]
    public long CostOfZero(long channel) =>
        sizeof(T) <= 2
            ? Positive(-Signed(channel))
            : Positive(channel ^ (sizeof(T) == 4 ? int.MinValue : long.MinValue));

    [MethodImpl(Jit.Inline)]
    public long CostOfOne(long channel) => Positive(Signed(channel));

    [MethodImpl(Jit.Inline)]
    public long Both(long a, long b) =>
        sizeof(T) == 1 ? Either(a + b, byte.MaxValue)
        : sizeof(T) == 2 ? Either(a + b, ushort.MaxValue)
        : sizeof(T) == 4 ? BitsOf(Single(a) + Single(b))
        : BitsOf(Double(a) + Double(b));

    [MethodImpl(Jit.Inline)]
    public long BothOutputs(long a, long b) =>
        sizeof(T) == 1 ? (byte)(a + b)
        : sizeof(T) == 2 ? a + b
        : Both(a, b);

    [MethodImpl(Jit.Inline)]
    public long Either(long a, long b) => sizeof(T) == 8 ? Pick(Beats(a, b), a, b) : a - Positive(a - b);

    [MethodImpl(Jit.Inline)]
    public long Beats(long a, long b) => sizeof(T) == 8 ? (Double(a) < Double(b) ? -1 : 0) : (a - b) >> 63;

    [MethodImpl(Jit.Inline)]
    public long Decide(long workspace, long zero, long one) => Beats(one, zero);

    [MethodImpl(Jit.Inline)]
    public long Parity(long a, long b) => a ^ b;

    [MethodImpl(Jit.Inline)]
    public long Pick(long bit, long ifOne, long ifZero) => ifZero ^ (ifOne ^ ifZero) & bit;

    [MethodImpl(Jit.Inline)]
    public long LlrOfParity(long a, long b)
    {
        if (sizeof(T) == 4)
        {
            return Either(a & int.MaxValue, b & int.MaxValue) | (a ^ b) & int.MinValue;
        }

        long least = Either(Signed(a), Signed(b));
        long negatedMost = Either(least - Signed(a) - Signed(b), LargestLlr);
        return least + Positive(negatedMost - least);
    }

    [MethodImpl(Jit.Inline)]
    public long LlrOfBoth(long flip, long a, long b)
    {
        if (sizeof(T) == 4)
        {
            return Both(a ^ flip & int.MinValue, b);
        }

        long sum = Either((Signed(a) ^ Signed(flip)) - Signed(flip), LargestLlr) + Signed(b);
        return Either(Positive(sum - ~LargestLlr) + ~LargestLlr, LargestLlr);
    }

    [MethodImpl(Jit.Inline)]
    public long IsNegative(long llr) => sizeof(T) == 4 ? (llr & -(llr & int.MaxValue)) >> 63 : Signed(llr) >> 63;

    [MethodImpl(Jit.Inline)]
    public bool Normalizes(int count) => MaxLog.Normalizes<T>(count);

    [MethodImpl(Jit.Inline)]
    public long Norm(long workspace, long total) => total;

    [MethodImpl(Jit.Inline)]
    public long Normalize(long entry, long norm) =>
        sizeof(T) <= 2 ? entry - norm
        : sizeof(T) == 4 ? BitsOf(Single(entry) - Single(norm))
        : BitsOf(Double(entry) - Double(norm));

    [MethodImpl(Jit.Inline)]
    public long Splat(long bits) => bits;

    [MethodImpl(Jit.Inline)]
    public long SelectBits(long mask, long ifOne, long ifZero) => Pick(mask, ifOne, ifZero);

    [MethodImpl(Jit.Inline)]
    public long ShiftRight(long value, int bits) => (long)((ulong)value >> bits);

    [MethodImpl(Jit.Inline)]
    public long ShiftLeft(long value, int bits) => value << bits;

    [MethodImpl(Jit.Inline)]
    public long And(long a, long b) => a & b;

    [MethodImpl(Jit.Inline)]
    public long Multiply(long a, long b) => BitsOf(Double(a) * Double(b));

    [MethodImpl(Jit.Inline)]
    public long Divide(long a, long b) => BitsOf(Double(a) / Double(b));

    [MethodImpl(Jit.Inline)]
    public long Max(long a, long b) => Pick(Beats(a, b), b, a);

    [MethodImpl(Jit.Inline)]
    public long LaneNumbers() => 0;

    [MethodImpl(Jit.Inline)]
    public long Same(long a, long b) => a == b ? -1 : 0;

    [MethodImpl(Jit.Inline)]
    public long Exchange(long value, int offsets) => value;

    [MethodImpl(Jit.Inline)]
    public long LoadBytes(long address) => *(byte*)address;

    [MethodImpl(Jit.Inline)]
    public void StoreBytes(long address, long value) => *(byte*)address = (byte)value;

    [MethodImpl(Jit.Inline)]
    public long LoadSigned(long address) =>
        sizeof(T) == sizeof(short) ? (ushort)*(sbyte*)address : BitsOf((float)*(sbyte*)address);

    [MethodImpl(Jit.Inline)]
    public long Scale(long values, int factor) => (byte)((sbyte)values * factor + 128 >> 8);

    [MethodImpl(Jit.Inline)]
    public long AddBytes(long sums, long values) => sums + values;

    [MethodImpl(Jit.Inline)]
    public uint Total(long sums) => (uint)sums;

    [MethodImpl(Jit.Inline)]
    public long Magnitude(long values) => Positive((sbyte)values) + Positive(-(sbyte)values);

    [MethodImpl(Jit.Inline)]
    public ulong SignBits(long value) => (ulong)value >> (8 * sizeof(T) - 1) & 1;

    [MethodImpl(Jit.Inline)]
    private static long Signed(long channel) =>
        sizeof(T) == 1 ? (sbyte)channel
        : sizeof(T) == 2 ? (short)channel
        : channel;

    [MethodImpl(Jit.Inline)]
    private static long Positive(long value) => value & ~(value >> 63);

    [MethodImpl(Jit.Inline)]
    private static double Double(long bits) => BitConverter.Int64BitsToDouble(bits);

    [MethodImpl(Jit.Inline)]
    private static long BitsOf(double value) => BitConverter.DoubleToInt64Bits(value);

#if NET
    [MethodImpl(Jit.Inline)]
    private static float Single(long bits) => BitConverter.Int32BitsToSingle((int)bits);

    [MethodImpl(Jit.Inline)]
    private static long BitsOf(float value) => BitConverter.SingleToInt32Bits(value);
#else
    [MethodImpl(Jit.Inline)]
    private static float Single(long bits)
    {
        int low = (int)bits;
        return *(float*)&low;
    }

    [MethodImpl(Jit.Inline)]
    private static long BitsOf(float value) => *(int*)&value;
#endif
}
