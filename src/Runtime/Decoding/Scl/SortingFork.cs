using System.Runtime.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Scl;

/// <summary>
/// The fork of a list of bytes. Paths change places at nearly every critical position, so it sorts, with no branch on a
/// cost. A key is a cost above the frame's least sum in 10 bits, a lane in 5, and a bit. No two are equal, so every
/// width gives the same order. The better and the worse extensions are sorted apart; the cheapest half is then the
/// lesser of each pair from opposite ends.
/// </summary>
internal readonly unsafe struct SortingFork<TCosts>(long workspace, long zeros, long ones, long bits, byte* move)
    : IVectorJob
    where TCosts : unmanaged
{
    private const int TagBits = 6;
    private const int Dearest = ushort.MaxValue >> TagBits;

    /// <summary>What the levels have taken off the tables of the paths at an offset in a slot of costs.</summary>
    [MethodImpl(Jit.Inline)]
    public static TV SumOfLevels<TL, TV>(ListState* state, long offset)
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        TV sum = default;
        for (int level = 0; level < state->Levels; level++)
        {
            sum = default(TL).Both(sum, default(TL).Load(state->Sums + level * sizeof(TCosts) + offset));
        }

        return sum;
    }

    [MethodImpl(Jit.Inline)]
    void IVectorJob.Run<TL, TV>()
    {
        if (sizeof(TCosts) == default(TL).Stride)
        {
            InOneVector<TL, TV>(workspace, zeros, ones, bits, move);
            return;
        }

        // A group is one vector of frames, or the vectors of one frame.
        int frameBytes = ListState.Of(workspace)->Paths * sizeof(ushort);
        int groupBytes = Math.Max(frameBytes, (int)default(TL).Stride);
        for (int start = 0; start < sizeof(TCosts); start += groupBytes)
        {
            StoreKeys<TL, TV>(workspace, zeros, ones, start, start + groupBytes);
            if (frameBytes > default(TL).Stride)
            {
                SortAcrossVectors<TL, TV>(workspace, start, start + groupBytes);
            }

            Choose<TL, TV>(workspace, bits, move, start, start + groupBytes);
        }
    }

    /// <summary>The keys of the better extensions. Those of the worse follow.</summary>
    [MethodImpl(Jit.Inline)]
    private static long KeysOf(long workspace) => ListState.DroppedCosts<TCosts>(workspace) + sizeof(TCosts);

    /// <summary>Every later step waits for a fork, so where they fit, the keys stay in registers.</summary>
    [MethodImpl(Jit.Loop)]
    private static void InOneVector<TL, TV>(long workspace, long zeros, long ones, long bits, byte* move)
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        TL lanes = default;
        ListState* state = ListState.Of(workspace);
        TV sum = SumOfLevels<TL, TV>(state, 0);
        TV least = new AcrossPaths<ushort, TL, TV>(state->Paths).Least(sum);
        MakeKeys<TL, TV>(state, lanes.Normalize(sum, least), zeros, ones, 0, out TV better, out TV worse);
        worse = lanes.Exchange(worse, (state->Paths - 1) * sizeof(ushort));
        Keep<TL, TV>(workspace, bits, move, 0, least, better, worse);
    }

    /// <summary>Also leaves each frame's least sum in the costs of its paths.</summary>
    [MethodImpl(Jit.Hot)]
    private static void StoreKeys<TL, TV>(long workspace, long zeros, long ones, int start, int end)
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        TL lanes = default;
        ListState* state = ListState.Of(workspace);
        TV least = lanes.Splat(ushort.MaxValue);
        for (long i = start; i < end; i += lanes.Stride)
        {
            least = lanes.Either(least, SumOfLevels<TL, TV>(state, i));
        }

        least = new AcrossPaths<ushort, TL, TV>(state->Paths).Least(least);
        for (long i = start; i < end; i += lanes.Stride)
        {
            MakeKeys<TL, TV>(
                state,
                lanes.Normalize(SumOfLevels<TL, TV>(state, i), least),
                zeros,
                ones,
                i,
                out TV better,
                out TV worse
            );
            lanes.Store(ListState.Costs(workspace) + i, least);
            lanes.Store(KeysOf(workspace) + i, better);
            lanes.Store(KeysOf(workspace) + sizeof(TCosts) + i, worse);
        }
    }

    /// <summary>The keys of the vector at an offset, sorted as far as that goes within it.</summary>
    [MethodImpl(Jit.Inline)]
    private static void MakeKeys<TL, TV>(
        ListState* state,
        TV sum,
        long zeros,
        long ones,
        long offset,
        out TV better,
        out TV worse
    )
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        // A lane's tag is its offset.
        TL lanes = default;
        TV offsets = Offsets<TL, TV>(offset);
        TV floor = lanes.Either(sum, lanes.Splat(Dearest - byte.MaxValue));
        TV zero = lanes.Parity(
            lanes.ShiftLeft(lanes.Both(floor, lanes.LoadBytes(zeros + (offset >> 1))), TagBits),
            offsets
        );
        TV one = lanes.Parity(
            lanes.ShiftLeft(lanes.Both(floor, lanes.LoadBytes(ones + (offset >> 1))), TagBits),
            lanes.Parity(offsets, lanes.Splat(1))
        );
        if (state->Distinct < state->Paths)
        {
            // The lanes still hold copies, so all extensions fit. Sorting would mix the copies up.
            better = lanes.Pick(Has<TL, TV>(offsets, state->Distinct * sizeof(ushort)), one, zero);
            worse = lanes.Splat(ushort.MaxValue);
            return;
        }

        better = lanes.Either(zero, one);
        worse = lanes.Max(zero, one);
        int sortedBytes = Math.Min(state->Paths * sizeof(ushort), (int)lanes.Stride);
        for (int half = sizeof(ushort); half < sortedBytes; half *= 2)
        {
            for (int top = half, partner = 2 * half - sizeof(ushort); top >= sizeof(ushort); top >>= 1, partner = top)
            {
                TV isUpper = Has<TL, TV>(offsets, top);
                better = Ordered<TL, TV>(isUpper, better, lanes.Exchange(better, partner));
                worse = Ordered<TL, TV>(isUpper, worse, lanes.Exchange(worse, partner));
            }
        }
    }

    /// <summary>
    /// The rest of the bitonic network: it merges sorted runs of <c>half</c> bytes, first against the other's mirror
    /// image.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void SortAcrossVectors<TL, TV>(long workspace, int start, int end)
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        TL lanes = default;
        ListState* state = ListState.Of(workspace);
        int stride = (int)lanes.Stride;
        for (int half = stride; half < end - start && state->Distinct == state->Paths; half *= 2)
        {
            for (long keys = KeysOf(workspace); keys <= KeysOf(workspace) + sizeof(TCosts); keys += sizeof(TCosts))
            {
                for (int top = half, partner = 2 * half - sizeof(ushort); top >= stride; top >>= 1, partner = top)
                {
                    for (int i = start; i < end; i = (i + stride & top) == 0 ? i + stride : i + stride + top)
                    {
                        long upper = keys + (i ^ partner & -stride);
                        TV a = lanes.Load(keys + i);
                        TV b = lanes.Exchange(lanes.Load(upper), partner & stride - 1);
                        lanes.Store(keys + i, lanes.Either(a, b));
                        lanes.Store(upper, lanes.Exchange(lanes.Max(a, b), partner & stride - 1));
                    }
                }

                for (int i = start; i < end; i += stride)
                {
                    TV sorted = lanes.Load(keys + i);
                    for (int top = stride / 2; top >= sizeof(ushort); top >>= 1)
                    {
                        sorted = Ordered<TL, TV>(
                            Has<TL, TV>(Offsets<TL, TV>(0), top),
                            sorted,
                            lanes.Exchange(sorted, top)
                        );
                    }

                    lanes.Store(keys + i, sorted);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Choose<TL, TV>(long workspace, long bits, byte* move, int start, int end)
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        TL lanes = default;
        ListState* state = ListState.Of(workspace);
        int stride = (int)lanes.Stride;
        int mirror = (state->Paths - 1) * sizeof(ushort);
        for (int i = start; i < end; i += stride)
        {
            TV better = lanes.Load(KeysOf(workspace) + i);
            TV worse = lanes.Exchange(
                lanes.Load(KeysOf(workspace) + sizeof(TCosts) + (i ^ mirror & -stride)),
                mirror & stride - 1
            );
            Keep<TL, TV>(workspace, bits, move, i, lanes.Load(ListState.Costs(workspace) + i), better, worse);
        }
    }

    /// <summary>Keeps the lesser key of each pair, whose costs are above <paramref name="least"/>.</summary>
    [MethodImpl(Jit.Inline)]
    private static void Keep<TL, TV>(long workspace, long bits, byte* move, int offset, TV least, TV better, TV worse)
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        TL lanes = default;
        TV kept = lanes.Either(better, worse);
        lanes.StoreBytes(bits + (offset >> 1), Has<TL, TV>(kept, 1));
        lanes.StoreBytes((long)move + (offset >> 1), Field<TL, TV>(kept, 1, WorkspaceLayout.MostPaths - 1));
        lanes.Store(ListState.Costs(workspace) + offset, lanes.Both(least, Field<TL, TV>(kept, TagBits, Dearest)));
        TV dropped = Field<TL, TV>(lanes.Max(better, worse), TagBits, Dearest);
        lanes.Store(ListState.DroppedCosts<TCosts>(workspace) + offset, lanes.Both(least, dropped));
    }

    [MethodImpl(Jit.Inline)]
    private static TV Offsets<TL, TV>(long first)
        where TL : struct, IArithmetic<TV>
        where TV : struct =>
        default(TL).Parity(default(TL).ShiftLeft(default(TL).LaneNumbers(), 1), default(TL).Splat(first));

    [MethodImpl(Jit.Inline)]
    private static TV Field<TL, TV>(TV keys, int shift, int mask)
        where TL : struct, IArithmetic<TV>
        where TV : struct => default(TL).And(default(TL).ShiftRight(keys, shift), default(TL).Splat(mask));

    [MethodImpl(Jit.Inline)]
    private static TV Has<TL, TV>(TV values, int bit)
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        TV mask = default(TL).Splat(bit);
        return default(TL).Same(default(TL).And(values, mask), mask);
    }

    [MethodImpl(Jit.Inline)]
    private static TV Ordered<TL, TV>(TV isUpper, TV own, TV partner)
        where TL : struct, IArithmetic<TV>
        where TV : struct => default(TL).Pick(isUpper, default(TL).Max(own, partner), default(TL).Either(own, partner));
}
