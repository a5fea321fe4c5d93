using System.Runtime.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Scl;

/// <summary>
/// Takes each frame's least cost off a sub-circuit's table of 16-bit costs. Paths compare as before, and only poor ones
/// saturate.
/// </summary>
internal readonly unsafe struct Rebaser<TSlot>(long tables, int count, int entries, int paths) : IPathJob
    where TSlot : unmanaged
{
    private long End
    {
        [MethodImpl(Jit.Inline)]
        get => tables + (long)count * entries * sizeof(TSlot);
    }

    [MethodImpl(Jit.Hot)]
    void IPathJob.RunScalar()
    {
        int length = paths * entries;
        for (ushort* costs = (ushort*)tables; costs < (ushort*)End; costs += length)
        {
            ushort least = ushort.MaxValue;
            for (int i = 0; i < length; i++)
            {
                least = Math.Min(least, costs[i]);
            }

            for (int i = 0; i < length; i++)
            {
                costs[i] -= least;
            }
        }
    }

#if NET
    [MethodImpl(Jit.Hot)]
    void IPathJob.Run<TL, TV>()
    {
        TL lanes = default;
        long length = entries * Math.Max(lanes.Stride, sizeof(TSlot));
        for (long start = tables, end = End; start < end; start += length)
        {
            TV least = lanes.Load(start);
            for (long address = start + lanes.Stride; address < start + length; address += lanes.Stride)
            {
                least = lanes.Either(least, lanes.Load(address));
            }

            least = new AcrossPaths<ushort, TL, TV>(paths).Least(least);
            for (long address = start; address < start + length; address += lanes.Stride)
            {
                lanes.Store(address, lanes.Normalize(lanes.Load(address), least));
            }
        }
    }
#endif
}
