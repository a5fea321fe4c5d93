using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;

namespace MeraGen.Decoding;

/// <summary>
/// The paths of a list decoder, with costs of <typeparamref name="T"/>. A path stays in its lane until a better one takes it over.
/// Nothing is copied then: the move is noted, and a buffer catches up with all moves when it is next read.
/// </summary>
internal readonly unsafe struct PathList<T, TSlot> : IPathList
    where T : unmanaged
    where TSlot : unmanaged
{
    private const int MaxPaths = 32;
    private const long Unused = long.MaxValue;

    private static int Paths { [MethodImpl(Jit.Inline)] get => sizeof(TSlot) / sizeof(T); }

    public static void Start(long workspace, long history, int forks)
    {
        State* state = StateOf(workspace);
        state->MovesBefore = (int*)history;
        state->Sources = (byte*)(history + forks * sizeof(int));
        (state->Forks, state->Moves, state->Active) = (0, 0, 1);
    }

    /// <summary>Removes the cheapest path and returns its lane, or −1 if none is left.</summary>
    [MethodImpl(Jit.Hot)]
    public static int TakeCheapest(long workspace)
    {
        State* state = StateOf(workspace);
        int best = 0;
        for (int path = 1; path < state->Active; path++)
        {
            best = state->Costs[path] < state->Costs[best] ? path : best;
        }

        long cost = state->Costs[best];
        state->Costs[best] = Unused;
        return cost == Unused ? -1 : best;
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public void Fork(long workspace, int costsOfZero, int costsOfOne, int bits)
    {
        State* state = StateOf(workspace);
        T* zeros = At(workspace, costsOfZero), ones = At(workspace, costsOfOne), taken = At(workspace, bits);
        long* others = stackalloc long[MaxPaths];
        long worstKept = long.MinValue, bestOther = Unused;
        for (int path = 0; path < Paths; path++)
        {
            long zero = Rank(zeros + path), one = Rank(ones + path);
            long bit = one < zero ? -1 : 0;
            long swap = (zero ^ one) & bit;
            SetBit(taken + path, bit);
            worstKept = Larger(worstKept, state->Costs[path] = zero ^ swap);
            bestOther = Smaller(bestOther, others[path] = one ^ swap);
        }

        state->MovesBefore[state->Forks++] = state->Moves;
        if (bestOther < worstKept || state->Active < Paths)
        {
            Replace(state, others, taken);
        }
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public void Settle(long workspace, int costs)
    {
        for (int path = 0; path < Paths; path++)
        {
            StateOf(workspace)->Costs[path] = Rank(At(workspace, costs) + path);
        }
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public void Follow(long workspace, int buffer, int count, int entries, int forksAgo)
    {
        State* state = StateOf(workspace);
        int first = state->MovesBefore[state->Forks - forksAgo];
        if (first < state->Moves)
        {
            LaneMover<T, TSlot>.Move((long)At(workspace, buffer), count, entries, state->Sources + first * Paths, state->Moves - first);
        }
    }

    /// <summary>Gives the lane of the worst path to the best extension that was passed over, for as long as that is a gain.</summary>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private static void Replace(State* state, long* others, T* taken)
    {
        byte* sources = state->Sources + state->Moves++ * Paths;
        for (int path = 0; path < Paths; path++)
        {
            sources[path] = (byte)path;
            if (path >= state->Active)
            {
                state->Costs[path] = others[path] = Unused;
            }
        }

        state->Active = Math.Min(2 * state->Active, Paths);
        while (true)
        {
            int worst = 0, best = 0;
            long worstCost = state->Costs[0], bestCost = others[0];
            for (int path = 1; path < Paths; path++)
            {
                int isWorse = state->Costs[path] > worstCost ? -1 : 0, isBetter = others[path] < bestCost ? -1 : 0;
                (worst, worstCost) = (worst ^ (worst ^ path) & isWorse, Larger(worstCost, state->Costs[path]));
                (best, bestCost) = (best ^ (best ^ path) & isBetter, Smaller(bestCost, others[path]));
            }

            if (bestCost >= worstCost)
            {
                return;
            }

            sources[worst] = (byte)best;
            SetBit(taken + worst, ~*(sbyte*)(taken + best));
            state->Costs[worst] = bestCost;
            others[worst] = others[best] = Unused;
        }
    }

    /// <summary>An integer that orders like the cost. Only the exact metric has negative costs.</summary>
    [MethodImpl(Jit.Inline)]
    private static long Rank(T* cost) => sizeof(T) == sizeof(int) ? *(int*)cost : *(long*)cost ^ (long)((ulong)(*(long*)cost >> 63) >> 1);

    [MethodImpl(Jit.Inline)]
    private static void SetBit(T* target, long bit) => *target = *(T*)&bit;

    // The JIT emits no conditional moves in loops, and these branches would be unpredictable.
    [MethodImpl(Jit.Inline)]
    private static long Smaller(long a, long b) => a ^ (a ^ b) & -(b < a ? 1L : 0);

    [MethodImpl(Jit.Inline)]
    private static long Larger(long a, long b) => a ^ (a ^ b) & -(b > a ? 1L : 0);

    [MethodImpl(Jit.Inline)]
    private static T* At(long workspace, int slot) => (T*)(workspace + (long)slot * sizeof(TSlot));

    [MethodImpl(Jit.Inline)]
    private static State* StateOf(long workspace) => (State*)(workspace - WorkspaceLayout.HeaderBytes);

    private struct State
    {
        public fixed long Costs[MaxPaths];

        /// <summary>For each fork so far, the number of moves before it.</summary>
        public int* MovesBefore;

        /// <summary>For each move, the lane that each lane's path came from.</summary>
        public byte* Sources;

        public int Forks;
        public int Moves;
        public int Active;
    }
}
