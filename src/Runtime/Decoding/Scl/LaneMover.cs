using System.Runtime.CompilerServices;
using MeraGen.Lanes;
#if NET
using System.Numerics;
using System.Runtime.Intrinsics;
#endif

namespace MeraGen.Decoding.Scl;

/// <summary>
/// Applies a move of paths to every slot of a buffer. A table keeps its entries side by side, vector by vector.
/// </summary>
internal readonly unsafe struct LaneMover<T, TSlot>(long buffer, int count, int entries, byte* move, int paths)
    : IPathJob
    where T : unmanaged
    where TSlot : unmanaged
{
    private static int LaneCount
    {
        [MethodImpl(Jit.Inline)]
        get => sizeof(TSlot) / sizeof(T);
    }

    private int FrameBytes
    {
        [MethodImpl(Jit.Inline)]
        get => paths * sizeof(T);
    }

    private long End
    {
        [MethodImpl(Jit.Inline)]
        get => buffer + (long)count * entries * sizeof(TSlot);
    }

    [MethodImpl(Jit.Hot)]
    void IPathJob.RunScalar()
    {
        T* before = stackalloc T[LaneCount];
        for (T* table = (T*)buffer; table < (T*)End; table += entries * LaneCount)
        {
            for (T* entry = table; entry < table + entries; entry++)
            {
                for (int lane = 0; lane < LaneCount; lane++)
                {
                    before[lane] = entry[lane * entries];
                }

                for (int lane = 0; lane < LaneCount; lane++)
                {
                    entry[lane * entries] = before[move[lane]];
                }
            }
        }
    }

#if NET
    [MethodImpl(Jit.Inline)]
    void IPathJob.Run<TL, TV>()
    {
        TL lanes = default;
        if (sizeof(TSlot) <= lanes.Reach || (sizeof(TSlot) <= lanes.Stride && FrameBytes <= lanes.Reach))
        {
            TV offsets = lanes.Join(new SourceOffsets(move, lanes.Reach - 1), 0);
            TV selector = lanes.Selector(offsets, 0);
            ForEachVector<TL, TV, WithinReach<TL, TV>>(new(selector));
        }
        else if (sizeof(TSlot) <= lanes.Stride)
        {
            TV offsets = lanes.Join(new SourceOffsets(move, 2 * lanes.Reach - 1, relative: lanes.Reach), 0);
            ForEachVector<TL, TV, AcrossHalves<TL, TV>>(
                new(lanes.Selector(offsets, 0), lanes.Selector(offsets, lanes.Reach))
            );
        }
        else if (sizeof(TSlot) == 2 * lanes.Stride)
        {
            MoveInRegisters<TL, TV>(buffer, End, entries, move);
        }
        else
        {
            MoveThroughMemory<TL, TV>(buffer, End, entries, move);
        }
    }

    [MethodImpl(Jit.Inline)]
    private void ForEachVector<TL, TV, TMove>(TMove moving)
        where TL : struct, IPathLanes<TV>
        where TV : struct
        where TMove : struct, IVectorMove
    {
        long stride = default(TL).Stride;
        long address = buffer;
        long end = End;
        for (; address + 4 * stride <= end; address += 4 * stride)
        {
            moving.At(address);
            moving.At(address + stride);
            moving.At(address + 2 * stride);
            moving.At(address + 3 * stride);
        }

        for (; address < end; address += stride)
        {
            moving.At(address);
        }
    }

    /// <summary>For slots of two vectors, which are two or four sources.</summary>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private static void MoveInRegisters<TL, TV>(long buffer, long end, int entries, byte* move)
        where TL : struct, IPathLanes<TV>
        where TV : struct
    {
        TL lanes = default;
        int reach = lanes.Reach;
        bool hasFour = reach < lanes.Stride;
        TV low = lanes.Join(new SourceOffsets(move, byte.MaxValue), 0);
        TV high = lanes.Join(new SourceOffsets(move, byte.MaxValue), (int)lanes.Stride);
        TV lowA = lanes.Selector(low, 0);
        TV lowB = lanes.Selector(low, reach);
        TV lowC = lanes.Selector(low, 2 * reach);
        TV lowD = lanes.Selector(low, 3 * reach);
        TV highA = lanes.Selector(high, 0);
        TV highB = lanes.Selector(high, reach);
        TV highC = lanes.Selector(high, 2 * reach);
        TV highD = lanes.Selector(high, 3 * reach);
        long apart = entries * lanes.Stride;
        for (long table = buffer; table < end; table += entries * sizeof(TSlot))
        {
            for (long entry = table; entry < table + apart; entry += lanes.Stride)
            {
                TV a = lanes.LoadSource(entry);
                TV b = lanes.LoadSource(entry + (hasFour ? reach : apart));
                TV first = lanes.Parity(lanes.Take(a, lowA), lanes.Take(b, lowB));
                TV second = lanes.Parity(lanes.Take(a, highA), lanes.Take(b, highB));
                if (hasFour)
                {
                    TV c = lanes.LoadSource(entry + apart);
                    TV d = lanes.LoadSource(entry + apart + reach);
                    first = lanes.Parity(first, lanes.Parity(lanes.Take(c, lowC), lanes.Take(d, lowD)));
                    second = lanes.Parity(second, lanes.Parity(lanes.Take(c, highC), lanes.Take(d, highD)));
                }

                lanes.Store(entry, first);
                lanes.Store(entry + apart, second);
            }
        }
    }

    /// <summary>For slots of four vectors or more, which are made four at a time.</summary>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private static void MoveThroughMemory<TL, TV>(long buffer, long end, int entries, byte* move)
        where TL : struct, IPathLanes<TV>
        where TV : struct
    {
        TL lanes = default;
        long stride = lanes.Stride;
        long apart = entries * stride;
        int sources = sizeof(TSlot) / lanes.Reach;
        byte* scratch = stackalloc byte[(sources + 2) * sizeof(TSlot)];
        long before = (long)scratch + stride - 1 & -stride;
        long selectors = before + sizeof(TSlot);

        // For each part of the slot that a shuffle can reach, which of its bytes go where.
        for (int start = 0; start < sizeof(TSlot); start += (int)stride)
        {
            TV offsets = lanes.Join(new SourceOffsets(move, byte.MaxValue), start);
            for (int source = 0; source < sources; source++)
            {
                lanes.Store(selectors + source * sizeof(TSlot) + start, lanes.Selector(offsets, source * lanes.Reach));
            }
        }

        for (long table = buffer; table < end; table += entries * sizeof(TSlot))
        {
            for (long entry = table; entry < table + apart; entry += stride)
            {
                // The entry is moved in place, so it is first copied aside.
                for (long start = 0, from = entry; start < sizeof(TSlot); start += stride, from += apart)
                {
                    lanes.Store(before + start, lanes.Load(from));
                }

                for (long start = 0, to = entry; start < sizeof(TSlot); start += 4 * stride, to += 4 * apart)
                {
                    TV a = default;
                    TV b = default;
                    TV c = default;
                    TV d = default;
                    long selector = selectors + start;
                    for (long from = before; from < selectors; from += lanes.Reach, selector += sizeof(TSlot))
                    {
                        TV source = lanes.LoadSource(from);
                        a = lanes.Parity(a, lanes.Take(source, lanes.Load(selector)));
                        b = lanes.Parity(b, lanes.Take(source, lanes.Load(selector + stride)));
                        c = lanes.Parity(c, lanes.Take(source, lanes.Load(selector + 2 * stride)));
                        d = lanes.Parity(d, lanes.Take(source, lanes.Load(selector + 3 * stride)));
                    }

                    lanes.Store(to, a);
                    lanes.Store(to + apart, b);
                    lanes.Store(to + 2 * apart, c);
                    lanes.Store(to + 3 * apart, d);
                }
            }
        }
    }

    private interface IVectorMove
    {
        void At(long address);
    }

    private readonly struct WithinReach<TL, TV>(TV selector) : IVectorMove
        where TL : struct, IPathLanes<TV>
        where TV : struct
    {
        [MethodImpl(Jit.Inline)]
        public void At(long address) =>
            default(TL).Store(address, default(TL).Take(default(TL).Load(address), selector));
    }

    /// <summary>Each half of a slot takes from itself and from the other.</summary>
    private readonly struct AcrossHalves<TL, TV>(TV near, TV far) : IVectorMove
        where TL : struct, IPathLanes<TV>
        where TV : struct
    {
        [MethodImpl(Jit.Inline)]
        public void At(long address)
        {
            TL lanes = default;
            TV values = lanes.Load(address);
            lanes.Store(
                address,
                lanes.Parity(lanes.Take(values, near), lanes.Take(lanes.Exchange(values, lanes.Reach), far))
            );
        }
    }

    /// <summary>
    /// For each byte of a run of slots, the offset of the byte that moves to it, under a mask. A relative bit is set
    /// where the two differ.
    /// </summary>
    private readonly struct SourceOffsets(byte* move, int mask, int relative = 0) : IParts
    {
        [MethodImpl(Jit.Inline)]
        public Vector128<byte> At(int offset)
        {
            int firstLane = (offset & sizeof(TSlot) - 1) / sizeof(T) & ~15;
            int shift = BitOperations.Log2((uint)sizeof(T));
            Vector128<byte> own = Vector128<byte>.Indices + Vector128.Create((byte)offset);
            Vector128<byte> laneBits = Vector128.Create((byte)(sizeof(TSlot) - sizeof(T)));
            Vector128<byte> lane = ((own & laneBits).AsUInt16() >>> shift).AsByte() & Vector128.Create((byte)15);
            Vector128<byte> source = Vector128.ShuffleNative(PartialVector.Load(move + firstLane, LaneCount), lane);
            Vector128<byte> offsets = (source.AsUInt16() << shift).AsByte() | Vector128.AndNot(own, laneBits);
            return (offsets ^ Vector128.Create((byte)(offset & relative))) & Vector128.Create((byte)mask);
        }
    }
#endif
}
