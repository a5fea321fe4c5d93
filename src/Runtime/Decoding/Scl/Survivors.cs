using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Payloads;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Scl;

/// <summary>Reads the messages of the paths that a list ends with, and chooses among them by the CRC.</summary>
internal static unsafe class Survivors<TProgram, T, TSlot, TCost>
    where TProgram : struct, ICodeProgram
    where T : unmanaged
    where TSlot : unmanaged
    where TCost : unmanaged
{
    /// <summary>
    /// Bytes pack so densely that undoing the circuit for every lane costs no more than for the few paths that are
    /// tried.
    /// </summary>
    private static bool UndoesAllPaths
    {
        [MethodImpl(Jit.Inline)]
        get => typeof(T) == typeof(byte) && sizeof(TSlot) >= sizeof(ulong);
    }

    /// <summary>Packs each path's wires as bits within its own lane, in place.</summary>
    [MethodImpl(Jit.Inline)]
    public static void PackWires(long wires)
    {
        int size = default(TProgram).Size;
        Widths<T, TSlot>.LoopOnLevel(new PackInLanes<T>(wires, size, wires), 1);
        if (UndoesAllPaths)
        {
            InverseCircuit<TProgram, TSlot>.Apply(wires, 8 * sizeof(T), Circuit.Layers(size));
        }
    }

    /// <summary>Tries a frame's paths from the cheapest up, and returns the one that passed, or −1.</summary>
    [MethodImpl(Jit.Hot)]
    public static int Choose(T* wires, TCost* costs, int paths, byte* message)
    {
        if (sizeof(TSlot) / sizeof(T) > ListStages.LongestShort)
        {
            return ChooseAmongMany(wires, costs, paths, message);
        }

        uint tried = 0;
        int best = Cheapest(costs, paths, tried);
        for (int path = best; path >= 0; path = Cheapest(costs, paths, tried))
        {
            if (Extract(wires + path, message))
            {
                return path;
            }

            tried |= 1u << path;
        }

        // None passed, so the cheapest one's message is written again.
        if (paths > 1)
        {
            Extract(wires + best, message);
        }

        return -1;
    }

    /// <summary>The cheapest path whose bit is not set in <paramref name="tried"/>, or −1.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Cheapest(TCost* costs, int paths, uint tried)
    {
        int found = -1;
        double least = double.PositiveInfinity;
        for (int path = 0; path < paths; path++)
        {
            if ((tried >> path & 1) == 0 && (found < 0 || PathCost.Of(costs + path) < least))
            {
                found = path;
                least = PathCost.Of(costs + path);
            }
        }

        return found;
    }

    /// <summary>Writes the message of the path whose packed wires are in one lane.</summary>
    [MethodImpl(Jit.Hot)]
    public static bool Extract(T* wires, byte* message)
    {
        int size = default(TProgram).Size;
        int count = Payload<TProgram>.CodewordWords;
        ulong* words = stackalloc ulong[count + 1];
        words[0] = 0;
        for (int index = 0; 8 * sizeof(T) * index < size; index++)
        {
            ((T*)words)[index] = *(T*)((TSlot*)wires + index);
        }

        if (!UndoesAllPaths)
        {
            InverseCircuit<TProgram, ulong>.Apply((long)words, 64, Circuit.Layers(size));
        }

        return Payload<TProgram>.Extract(new(words, count), new(message, Payload<TProgram>.MessageBytes));
    }

    /// <summary>Without an order to go by, it tries each path that is cheaper than the best to pass so far.</summary>
    [MethodImpl(Jit.Hot)]
    private static int ChooseAmongMany(T* wires, TCost* costs, int paths, byte* message)
    {
        int cheapest = Cheapest(costs, paths, tried: 0);
        if (Extract(wires + cheapest, message))
        {
            return cheapest;
        }

        int best = -1;
        for (int path = 0; path < paths; path++)
        {
            if ((best < 0 || PathCost.Of(costs + path) < PathCost.Of(costs + best)) && Extract(wires + path, message))
            {
                best = path;
            }
        }

        Extract(wires + (best < 0 ? cheapest : best), message);
        return best;
    }
}
