using System.Runtime.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Scl;

/// <summary>
/// Takes each frame's least cost off a sub-circuit's table of 16-bit costs. Paths compare as before, and only poor ones
/// saturate. Unless <c>amounts</c> is null, it adds up there what each lane has lost.
/// </summary>
internal readonly unsafe struct Rebaser<TSlot>(long tables, int count, int entries, int paths, int* amounts) : IPathJob
    where TSlot : unmanaged
{
    private static int LaneCount
    {
        [MethodImpl(Jit.Inline)]
        get => sizeof(TSlot) / sizeof(ushort);
    }

    private long End
    {
        [MethodImpl(Jit.Inline)]
        get => tables + (long)count * entries * sizeof(TSlot);
    }

    /// <summary>Unless <paramref name="dropped"/> is null, it also tells that the amounts.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Run(long tables, int count, int entries, int paths, DroppedPaths* dropped)
    {
        int* amounts = stackalloc int[LaneCount];
        new Span<int>(amounts, LaneCount).Clear();
        Widths<ushort, TSlot>.RunOnLevel(
            new Rebaser<TSlot>(tables, count, entries, paths, dropped == null ? null : amounts),
            count
        );
        if (dropped != null)
        {
            dropped->NoteRebase(count, new(amounts, Math.Min(LaneCount, WorkspaceLayout.MostPaths)));
        }
    }

    [MethodImpl(Jit.Hot)]
    void IPathJob.RunScalar()
    {
        int length = paths * entries;
        int lane = 0;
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

            for (int path = 0; amounts != null && path < paths; path++)
            {
                amounts[lane++ % LaneCount] += least;
            }
        }
    }

#if NET
    [MethodImpl(Jit.Hot)]
    void IPathJob.Run<TL, TV>()
    {
        TL lanes = default;
        long length = entries * Math.Max(lanes.Stride, sizeof(TSlot));
        ushort* taken = stackalloc ushort[WorkspaceLayout.MostPaths];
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

            // A vector may hold several sub-circuits, or a part of one frame's paths.
            lanes.Store((long)taken, least);
            int perVector = (int)lanes.Stride / sizeof(ushort);
            for (int lane = 0; amounts != null && lane < Math.Max(perVector, LaneCount); lane++)
            {
                amounts[lane % LaneCount] += taken[lane % perVector];
            }
        }
    }
#endif
}
