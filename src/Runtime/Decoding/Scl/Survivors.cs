using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.Payloads;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Scl;

/// <summary>The paths that a list ends with, by their lanes.</summary>
internal unsafe interface ISurvivors
{
    double CostOf(int lane);

    /// <summary>Writes the message of a path, and says whether it passes the CRC.</summary>
    bool Extract(int lane, byte* message);
}

/// <summary>Reads the messages of the paths that a list ends with, and chooses among them by the CRC.</summary>
internal readonly unsafe struct Survivors<TProgram, T, TSlot, TCost> : ISurvivors
    where TProgram : struct, ICodeProgram
    where T : unmanaged
    where TSlot : unmanaged
    where TCost : unmanaged
{
    private readonly T* wires;
    private readonly TCost* costs;

    /// <summary>Packs each path's decided wires as bits within its own lane, in place.</summary>
    [MethodImpl(Jit.Inline)]
    public Survivors(long decided, TCost* costs)
    {
        int size = default(TProgram).Size;
        wires = (T*)decided;
        this.costs = costs;
        Widths<T, TSlot>.LoopOnLevel(new PackInLanes<T>(decided, size, decided), 1);
        if (UndoesAllPaths)
        {
            InverseCircuit<TProgram, TSlot>.Apply(decided, 8 * sizeof(T), Circuit.Layers(size));
        }
    }

    /// <summary>
    /// Bytes pack so densely that undoing the circuit for every lane costs no more than for the few paths that are
    /// tried.
    /// </summary>
    private static bool UndoesAllPaths
    {
        [MethodImpl(Jit.Inline)]
        get => Costs<T>.AreScaledBytes && sizeof(TSlot) >= sizeof(ulong);
    }

    [MethodImpl(Jit.Inline)]
    public double CostOf(int lane) => PathCost.Of(costs + lane);

    /// <summary>
    /// Returns the lane of a frame's cheapest path that passes, or −1. The message is that path's, or else that of the
    /// cheapest. Of equal costs, the lowest lane wins.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public int Choose(int first, int paths, byte* message)
    {
        int cheapest = first;
        for (int lane = first + 1; lane < first + paths; lane++)
        {
            cheapest = CostOf(lane) < CostOf(cheapest) ? lane : cheapest;
        }

        if (Extract(cheapest, message))
        {
            return cheapest;
        }

        // Without an order to go by, it tries each path that is cheaper than the best to pass so far.
        int best = -1;
        int written = cheapest;
        for (int lane = first; lane < first + paths; lane++)
        {
            if (lane != cheapest && (best < 0 || CostOf(lane) < CostOf(best)))
            {
                (best, written) = (Extract(lane, message) ? lane : best, lane);
            }
        }

        int chosen = best < 0 ? cheapest : best;
        if (written != chosen)
        {
            Extract(chosen, message);
        }

        return best;
    }

    [MethodImpl(Jit.Hot)]
    public bool Extract(int lane, byte* message)
    {
        int size = default(TProgram).Size;
        int count = Payload<TProgram>.CodewordWords;
        ulong* words = stackalloc ulong[count + 1];
        words[0] = 0;
        for (int index = 0; 8 * sizeof(T) * index < size; index++)
        {
            ((T*)words)[index] = *(T*)((TSlot*)(wires + lane) + index);
        }

        if (!UndoesAllPaths)
        {
            InverseCircuit<TProgram, ulong>.Apply((long)words, 64, Circuit.Layers(size));
        }

        return Payload<TProgram>.Extract(new(words, count), new(message, Payload<TProgram>.MessageBytes));
    }
}
