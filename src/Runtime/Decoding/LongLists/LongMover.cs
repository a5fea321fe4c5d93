using System.Runtime.CompilerServices;
using MeraGen.Decoding.Scl;
using MeraGen.Lanes;
#if NET
using System.Numerics;
using System.Runtime.Intrinsics;
#endif

namespace MeraGen.Decoding.LongLists;

/// <summary>
/// Applies a move of a long list to every slot of a buffer. A table keeps its entries side by side, vector by vector.
/// </summary>
internal static unsafe class LongMover<T, TSlot>
    where T : unmanaged
    where TSlot : unmanaged
{
    /// <summary>So many slots share each shuffle, with their sums in registers.</summary>
    private const int MostRows = 8;

    [MethodImpl(Jit.Inline)]
    public static void Run(long workspace, ushort* move, long buffer, int count, int entries)
    {
#if NET
        if (Simd.VectorBytes >= 32)
        {
            Shuffle<Lanes256<byte, B32, B32>, Vector256<byte>>(workspace, move, buffer, count, entries);
            return;
        }

        if (Simd.VectorBytes == 16)
        {
            Shuffle<Lanes128<byte, B16, B16, B16>, Vector128<byte>>(workspace, move, buffer, count, entries);
            return;
        }
#endif
        MoveOneByOne(move, (T*)buffer, count, entries, (T*)LongRows.Of(workspace)->Plan.Copy);
    }

    [MethodImpl(Jit.Hot)]
    private static void MoveOneByOne(ushort* move, T* table, int count, int entries, T* before)
    {
        int paths = sizeof(TSlot) / sizeof(T);
        for (int index = 0; index < count; index++, table += entries * paths)
        {
            Buffer.MemoryCopy(table, before, entries * sizeof(TSlot), entries * sizeof(TSlot));
            for (int lane = 0; lane < paths; lane++)
            {
                for (int entry = 0; entry < entries; entry++)
                {
                    table[lane * entries + entry] = before[move[lane] * entries + entry];
                }
            }
        }
    }

#if NET
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private static void Shuffle<TL, TV>(long workspace, ushort* move, long buffer, int count, int entries)
        where TL : struct, IPathLanes<TV>
        where TV : struct
    {
        MovePlan* plan = &LongRows.Of(workspace)->Plan;
        if (plan->Renew(move, ListState.Of(workspace)->History.Moves, sizeof(T)))
        {
            Prepare<TL, TV>(plan, move);
        }

        // The rows are the entries of one table, or neighbouring slots that hold single values.
        long apart = entries == 1 ? sizeof(TSlot) : Simd.VectorBytes;
        for (int left = count * entries; left > 0; )
        {
            int rows = entries == 1 ? Math.Min(MostRows, 1 << BitOperations.Log2((uint)left)) : entries;
            switch (rows)
            {
                case 8:
                    MoveRows<TL, TV, ulong>(plan, buffer, apart, entries);
                    break;
                case 4:
                    MoveRows<TL, TV, uint>(plan, buffer, apart, entries);
                    break;
                case 2:
                    MoveRows<TL, TV, ushort>(plan, buffer, apart, entries);
                    break;
                default:
                    MoveRows<TL, TV, byte>(plan, buffer, apart, entries);
                    break;
            }

            buffer += rows * sizeof(TSlot);
            left -= rows;
        }
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private static void Prepare<TL, TV>(MovePlan* plan, ushort* move)
        where TL : struct, IPathLanes<TV>
        where TV : struct
    {
        TL lanes = default;
        int perVector = (int)lanes.Stride / sizeof(T);
        int perRun = MovePlan.RunBytes / sizeof(T);
        TV ones = lanes.Splat(-1);
        long selectors = plan->Selectors;
        ushort* runs = plan->Runs;
        nint pieces = 0;
        for (int vector = 0; vector < sizeof(TSlot) / lanes.Stride; vector++, move += perVector)
        {
            for (int first = move[0] & -perRun, last = move[perVector - 1]; first <= last; first += perRun)
            {
                TV selector = lanes.Selector(lanes.Join(new OffsetsInRun(move, first), 0), 0);
                lanes.Store(selectors + pieces * lanes.Stride, selector);
                runs[pieces] = (ushort)(first * sizeof(T));
                pieces += lanes.Any(lanes.Take(ones, selector)) ? 1 : 0;
            }

            plan->Ends[vector] = (ushort)pieces;
        }
    }

    /// <summary>Moves as many rows as <typeparamref name="TRows"/> has bytes. They are first copied aside.</summary>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private static void MoveRows<TL, TV, TRows>(MovePlan* plan, long buffer, long apart, int entries)
        where TL : struct, IPathLanes<TV>
        where TV : struct
        where TRows : unmanaged
    {
        TL lanes = default;
        long copy = plan->Copy;
        for (long offset = 0; offset < sizeof(TSlot); offset += lanes.Stride)
        {
            long from = buffer + PlaceOf(offset, entries);
            for (int row = 0; row < sizeof(TRows); row++, from += apart)
            {
                lanes.Store(copy + row * sizeof(TSlot) + offset, lanes.Load(from));
            }
        }

        long selectors = plan->Selectors;
        ushort* runs = plan->Runs;
        ushort* ends = plan->Ends;
        nint piece = 0;
        for (long offset = 0; offset < sizeof(TSlot); offset += lanes.Stride)
        {
            TV a = default;
            TV b = default;
            TV c = default;
            TV d = default;
            TV e = default;
            TV f = default;
            TV g = default;
            TV h = default;
            for (nint end = *ends++; piece < end; piece++)
            {
                TV selector = lanes.Load(selectors + piece * lanes.Stride);
                long run = copy + runs[piece];
                a = Add<TL, TV, TRows>(a, run, 0, selector);
                b = Add<TL, TV, TRows>(b, run, 1, selector);
                c = Add<TL, TV, TRows>(c, run, 2, selector);
                d = Add<TL, TV, TRows>(d, run, 3, selector);
                e = Add<TL, TV, TRows>(e, run, 4, selector);
                f = Add<TL, TV, TRows>(f, run, 5, selector);
                g = Add<TL, TV, TRows>(g, run, 6, selector);
                h = Add<TL, TV, TRows>(h, run, 7, selector);
            }

            long to = buffer + PlaceOf(offset, entries);
            Put<TL, TV, TRows>(a, to, 0, apart);
            Put<TL, TV, TRows>(b, to, 1, apart);
            Put<TL, TV, TRows>(c, to, 2, apart);
            Put<TL, TV, TRows>(d, to, 3, apart);
            Put<TL, TV, TRows>(e, to, 4, apart);
            Put<TL, TV, TRows>(f, to, 5, apart);
            Put<TL, TV, TRows>(g, to, 6, apart);
            Put<TL, TV, TRows>(h, to, 7, apart);
        }
    }

    /// <summary>Where a byte of a slot lies in a table's first entry.</summary>
    [MethodImpl(Jit.Inline)]
    private static long PlaceOf(long offset, int entries) =>
        (offset & -Simd.VectorBytes) * entries + (offset & Simd.VectorBytes - 1);

    [MethodImpl(Jit.Inline)]
    private static TV Add<TL, TV, TRows>(TV sum, long run, int row, TV selector)
        where TL : struct, IPathLanes<TV>
        where TV : struct
        where TRows : unmanaged =>
        row < sizeof(TRows)
            ? default(TL).Parity(sum, default(TL).Take(default(TL).LoadSource(run + row * sizeof(TSlot)), selector))
            : sum;

    [MethodImpl(Jit.Inline)]
    private static void Put<TL, TV, TRows>(TV sum, long first, int row, long apart)
        where TL : struct, IPathLanes<TV>
        where TV : struct
        where TRows : unmanaged
    {
        if (row < sizeof(TRows))
        {
            default(TL).Store(first + row * apart, sum);
        }
    }

    /// <summary>
    /// For each byte of a vector, the offset of its source in the run from a first lane on, or 16 and more for a source
    /// outside that.
    /// </summary>
    private readonly struct OffsetsInRun(ushort* move, int first) : IParts
    {
        [MethodImpl(Jit.Inline)]
        public Vector128<byte> At(int offset)
        {
            ushort* sources = move + offset / sizeof(T);
            Vector128<ushort> low = Offsets(sources);
            Vector128<byte> ofLanes = Vector128.Narrow(low, sizeof(T) == 1 ? Offsets(sources + 8) : low);
            if (sizeof(T) == 1)
            {
                return ofLanes;
            }

            Vector128<byte> laneOfByte = Vector128<byte>.Indices >>> BitOperations.Log2((uint)sizeof(T));
            return Vector128.ShuffleNative(ofLanes, laneOfByte)
                | Vector128<byte>.Indices & Vector128.Create((byte)(sizeof(T) - 1));
        }

        [MethodImpl(Jit.Inline)]
        private Vector128<ushort> Offsets(ushort* sources) =>
            Vector128.Min(
                Vector128.Load(sources) - Vector128.Create((ushort)first) << BitOperations.Log2((uint)sizeof(T)),
                Vector128.Create((ushort)MovePlan.RunBytes)
            );
    }
#endif
}
