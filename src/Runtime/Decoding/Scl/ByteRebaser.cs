using System.Runtime.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Scl;

/// <summary>
/// Takes the least entry off each table of bytes, and keeps a level's sum of those for each path, in 16 bits:
/// <typeparamref name="TCosts"/> is twice <typeparamref name="TSlot"/>.
/// </summary>
internal static unsafe class ByteRebaser<TSlot, TCosts>
    where TSlot : unmanaged
    where TCosts : unmanaged
{
    /// <summary>
    /// The sums, and then the least entries of one level. Any list's workspace has room, since it is made for wider
    /// values than bytes.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static int ScratchBytes(int size) => CostRange.ByteLevels * sizeof(TCosts) + size / 4 * sizeof(TSlot);

    /// <summary>Returns how many levels have sums, up to this one.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Run(long tables, int count, int entries, long sums)
    {
        int level = CostRange.ByteLevelAt(BitCount.TrailingZeros((uint)count));
        long least = sums + CostRange.ByteLevels * sizeof(TCosts);
        Widths<byte, TSlot>.LoopOnLevel(new TakingLeast(tables, count, entries, least), count);
        Widths<ushort, TCosts>.LoopOnLevel(new Summing(least, count, sums + level * sizeof(TCosts)), 1);
        return level + 1;
    }

    private readonly struct TakingLeast(long tables, int count, int entries, long results) : IVectorJob
    {
        [MethodImpl(Jit.Inline)]
        void IVectorJob.Run<TL, TV>()
        {
            TL lanes = default;
            long step = lanes.Stride;
            long table = tables;
            long end = results + (long)count * sizeof(TSlot);
            for (long result = results; result < end; result += step, table += entries * step)
            {
                if (entries == 8)
                {
                    lanes.Store(result, OfEight<TL, TV>(table));
                    continue;
                }

                TV least = lanes.Load(table);
                for (int entry = 1; entry < entries; entry++)
                {
                    least = lanes.Either(least, lanes.Load(table + entry * step));
                }

                for (int entry = 0; entry < entries; entry++)
                {
                    lanes.Store(table + entry * step, lanes.Normalize(lanes.Load(table + entry * step), least));
                }

                lanes.Store(result, least);
            }
        }

        /// <summary>Nearly every MERA table has eight entries, which stay in registers.</summary>
        [MethodImpl(Jit.Inline)]
        private static TV OfEight<TL, TV>(long table)
            where TL : struct, IArithmetic<TV>
            where TV : struct
        {
            TL o = default;
            long step = o.Stride;
            TV a = o.Load(table);
            TV b = o.Load(table + step);
            TV c = o.Load(table + 2 * step);
            TV d = o.Load(table + 3 * step);
            TV e = o.Load(table + 4 * step);
            TV f = o.Load(table + 5 * step);
            TV g = o.Load(table + 6 * step);
            TV h = o.Load(table + 7 * step);
            TV least = o.Either(o.Either(o.Either(a, b), o.Either(c, d)), o.Either(o.Either(e, f), o.Either(g, h)));
            o.Store(table, o.Normalize(a, least));
            o.Store(table + step, o.Normalize(b, least));
            o.Store(table + 2 * step, o.Normalize(c, least));
            o.Store(table + 3 * step, o.Normalize(d, least));
            o.Store(table + 4 * step, o.Normalize(e, least));
            o.Store(table + 5 * step, o.Normalize(f, least));
            o.Store(table + 6 * step, o.Normalize(g, least));
            o.Store(table + 7 * step, o.Normalize(h, least));
            return least;
        }
    }

    private readonly struct Summing(long values, int count, long sums) : IVectorJob
    {
        [MethodImpl(Jit.Inline)]
        void IVectorJob.Run<TL, TV>()
        {
            TL lanes = default;
            for (long i = 0; i < sizeof(TCosts); i += lanes.Stride)
            {
                TV sum = default;
                long first = values + i / 2;
                long end = first + (long)count * sizeof(TSlot);
                for (long address = first; address < end; address += 2 * sizeof(TSlot))
                {
                    TV pair = lanes.BothOutputs(lanes.LoadBytes(address), lanes.LoadBytes(address + sizeof(TSlot)));
                    sum = lanes.Both(sum, pair);
                }

                lanes.Store(sums + i, sum);
            }
        }
    }
}
