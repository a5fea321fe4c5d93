using System.Diagnostics;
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
internal unsafe struct MoveHistory(long memory, int mostForks)
{
    /// <summary>For each fork, the number of moves before it.</summary>
    private readonly ushort* movesBefore = (ushort*)memory;

    /// <summary>For each move, the first one that is not joined to it yet.</summary>
    private readonly ushort* next = (ushort*)memory + mostForks;

    private readonly void* sources = (ushort*)memory + 2 * mostForks;
    private ushort forks;
    private ushort moves;

    public readonly int Moves => moves;

    [MethodImpl(Jit.Inline)]
    public void NoteFork()
    {
        Debug.Assert(movesBefore + forks < next, "A list has more forks than wires.");
        movesBefore[forks++] = moves;
    }

    /// <summary>Returns the place to write the latest fork's move.</summary>
    [MethodImpl(Jit.Inline)]
    public TLane* AddMove<TLane>(int lanes)
        where TLane : unmanaged
    {
        int move = moves++;
        next[move] = (ushort)(move + 1);
        return (TLane*)sources + move * lanes;
    }

    /// <summary>The moves of the latest forks as one, or null if there was none.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly TLane* Since<TLane>(int forksAgo, int lanes)
        where TLane : unmanaged
    {
        int first = movesBefore[forks - forksAgo];
        if (first == moves)
        {
            return null;
        }

        TLane* joined = (TLane*)sources + first * lanes;
        for (int move = next[first]; move < moves; move = next[move])
        {
            TLane* later = (TLane*)sources + move * lanes;
            if (sizeof(TLane) == sizeof(byte))
            {
                Join((byte*)joined, (byte*)later, lanes);
            }
            else
            {
                JoinOneByOne(joined, later, lanes);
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
            FromHalves(low, high, Vector128.Load(later)).Store(earlier);
            FromHalves(low, high, Vector128.Load(later + 16)).Store(earlier + 16);
            return;
        }
#endif
        JoinOneByOne(earlier, later, lanes);
    }

#if NET
    [MethodImpl(Jit.Inline)]
    private static Vector128<byte> FromHalves(Vector128<byte> low, Vector128<byte> high, Vector128<byte> indices)
    {
        Lanes128<byte, B16, B16, B16> lanes = default;
        return lanes.Take(low, lanes.Selector(indices, 0)) | lanes.Take(high, lanes.Selector(indices, 16));
    }
#endif

    [MethodImpl(Jit.Hot)]
    private static void JoinOneByOne<TLane>(TLane* earlier, TLane* later, int lanes)
        where TLane : unmanaged
    {
        TLane* before =
            stackalloc TLane[sizeof(TLane) == sizeof(byte) ? WorkspaceLayout.MostPaths : CodeRules.MaxListSize];
        Buffer.MemoryCopy(earlier, before, lanes * sizeof(TLane), lanes * sizeof(TLane));
        for (nint lane = 0; lane < lanes; lane++)
        {
            earlier[lane] = before[sizeof(TLane) == sizeof(byte) ? ((byte*)later)[lane] : ((ushort*)later)[lane]];
        }
    }
}
