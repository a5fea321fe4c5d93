using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
using MeraGen.Lanes;
#endif

namespace MeraGen.Decoding.Scl;

/// <summary>
/// The moves of paths between lanes. A move says for each lane which lane its path came from, in a byte or 16 bits. A
/// move that is asked for is joined with all later ones and kept so, which leaves little to join for the next buffer of
/// that age or older.
/// </summary>
internal unsafe struct MoveHistory<TLane>(long memory, int mostForks)
    where TLane : unmanaged
{
    /// <summary>For each fork, the number of moves before it.</summary>
    private readonly ushort* movesBefore = (ushort*)memory;

    /// <summary>For each move, the first one that is not joined to it yet.</summary>
    private readonly ushort* next = (ushort*)memory + mostForks;

    private readonly TLane* sources = (TLane*)((ushort*)memory + 2 * mostForks);
    private ushort forks;
    private ushort moves;

    public readonly int Moves => moves;

    [MethodImpl(Jit.Inline)]
    public void NoteFork() => movesBefore[forks++] = moves;

    /// <summary>Returns the place to write the latest fork's move.</summary>
    [MethodImpl(Jit.Inline)]
    public TLane* AddMove(int lanes)
    {
        int move = moves++;
        next[move] = (ushort)(move + 1);
        return sources + move * lanes;
    }

    /// <summary>The moves of the latest forks as one, or null if there was none.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly TLane* Since(int forksAgo, int lanes)
    {
        int first = movesBefore[forks - forksAgo];
        if (first == moves)
        {
            return null;
        }

        TLane* joined = sources + first * lanes;
        for (int move = next[first]; move < moves; move = next[move])
        {
            if (typeof(TLane) == typeof(byte))
            {
                Join((byte*)joined, (byte*)(sources + move * lanes), lanes);
            }
            else
            {
                JoinLong((ushort*)joined, (ushort*)(sources + move * lanes), lanes);
            }
        }

        next[first] = moves;
        return joined;
    }

    [MethodImpl(Jit.Inline)]
    private static void Join(byte* earlier, byte* later, int lanes)
    {
#if NET
        if (Simd.VectorBytes != 0 && lanes <= 16)
        {
            PartialVector.Store(
                earlier,
                lanes,
                Vector128.ShuffleNative(PartialVector.Load(earlier, lanes), PartialVector.Load(later, lanes))
            );
            return;
        }

        if (Simd.VectorBytes != 0)
        {
            Vector128<byte> low = Vector128.Load(earlier);
            Vector128<byte> high = Vector128.Load(earlier + 16);
            Vector128<byte> half = Vector128.Create((byte)16);
            Vector128<byte> first = Vector128.Load(later);
            Vector128<byte> second = Vector128.Load(later + 16);
            (Vector128.Shuffle(low, first) | Vector128.Shuffle(high, first ^ half)).Store(earlier);
            (Vector128.Shuffle(low, second) | Vector128.Shuffle(high, second ^ half)).Store(earlier + 16);
            return;
        }
#endif
        JoinByBytes(earlier, later, lanes);
    }

    [MethodImpl(Jit.Hot)]
    private static void JoinLong(ushort* earlier, ushort* later, int lanes)
    {
        ushort* before = stackalloc ushort[CodeRules.MaxListSize];
        Buffer.MemoryCopy(earlier, before, lanes * sizeof(ushort), lanes * sizeof(ushort));
        for (nint lane = 0; lane < lanes; lane += 4)
        {
            earlier[lane] = before[later[lane]];
            earlier[lane + 1] = before[later[lane + 1]];
            earlier[lane + 2] = before[later[lane + 2]];
            earlier[lane + 3] = before[later[lane + 3]];
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void JoinByBytes(byte* earlier, byte* later, int lanes)
    {
        byte* before = stackalloc byte[WorkspaceLayout.MostPaths];
        Buffer.MemoryCopy(earlier, before, lanes, lanes);
        for (int lane = 0; lane < lanes; lane++)
        {
            earlier[lane] = before[later[lane]];
        }
    }
}
