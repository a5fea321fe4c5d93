using System.Runtime.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Scl;

/// <summary>
/// Extends each path by a 0 and by a 1, and keeps the cheapest half. A path's better extension stays in its lane. Then
/// the best extension that was passed over takes the lane of the worst that was kept, for as long as that is a gain.
/// The lowest lane wins a tie.
/// </summary>
internal static unsafe class ScalarFork<T, TSlot>
    where T : unmanaged
    where TSlot : unmanaged
{
    private static int LaneCount
    {
        [MethodImpl(Jit.Inline)]
        get => sizeof(TSlot) / sizeof(T);
    }

    private static ScalarLanes<T, TSlot> Lane => default;

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public static void Run(long workspace, T* zeros, T* ones, T* bits)
    {
        ListState* state = ListState.Of(workspace);
        T* kept = (T*)ListState.Costs(workspace);
        T* others = ones;
        for (int lane = 0; lane < LaneCount; lane++)
        {
            long zero = Get(zeros + lane);
            long one = Get(ones + lane);
            long bit = Lane.Beats(one, zero);
            Set(bits + lane, bit);
            Set(kept + lane, Lane.Pick(bit, one, zero));
            Set(others + lane, Lane.Pick(bit, zero, one));
        }

        byte* move = null;
        for (int first = 0, paths = state->Paths; first < LaneCount; first += paths)
        {
            int from;
            int to;
            while (Beats(others + (from = Cheapest(others, first, paths)), kept + (to = Dearest(kept, first, paths))))
            {
                move = move != null ? move : Unmoved(state->History.AddMove<byte>(LaneCount));
                move[to] = (byte)from;
                Set(bits + to, ~Get(bits + from));
                (kept[to], others[from]) = (others[from], kept[to]);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static int Cheapest(T* costs, int first, int paths)
    {
        int found = first;
        for (int lane = first + 1; lane < first + paths; lane++)
        {
            found = Beats(costs + lane, costs + found) ? lane : found;
        }

        return found;
    }

    [MethodImpl(Jit.Inline)]
    private static int Dearest(T* costs, int first, int paths)
    {
        int found = first;
        for (int lane = first + 1; lane < first + paths; lane++)
        {
            found = Beats(costs + found, costs + lane) ? lane : found;
        }

        return found;
    }

    private static byte* Unmoved(byte* move)
    {
        for (int lane = 0; lane < LaneCount; lane++)
        {
            move[lane] = (byte)lane;
        }

        return move;
    }

    [MethodImpl(Jit.Inline)]
    private static bool Beats(T* a, T* b) => Lane.Beats(Get(a), Get(b)) != 0;

    [MethodImpl(Jit.Inline)]
    private static long Get(T* value) => Lane.Load((long)value);

    [MethodImpl(Jit.Inline)]
    private static void Set(T* place, long value) => Lane.Store((long)place, value);
}
