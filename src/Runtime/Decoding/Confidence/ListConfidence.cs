using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Payloads;
using MeraGen.Decoding.Scl;

namespace MeraGen.Decoding.Confidence;

/// <summary>Weighs a list's result against the paths that were dropped, and the others that pass the CRC.</summary>
internal static unsafe class ListConfidence<TProgram, T, TSlot, TCost>
    where TProgram : struct, ICodeProgram
    where T : unmanaged
    where TSlot : unmanaged
    where TCost : unmanaged
{
    [MethodImpl(Jit.Hot)]
    public static double Of(T* wires, ReadOnlySpan<TCost> costs, int result, double oddsOfDropped)
    {
        byte* message = stackalloc byte[Payload<TProgram>.MessageBytes];
        TCost ofResult = costs[result];
        double odds = oddsOfDropped;
        for (int path = 0; path < costs.Length; path++)
        {
            // A cheaper path has failed the CRC already.
            TCost cost = costs[path];
            float behind = (float)(PathCost.Of(&cost) - PathCost.Of(&ofResult)) * PowerOfTwo.BitsPerNat;
            bool counts = path != result && behind is >= 0 and < SCOdds<TProgram>.NegligibleBits;
            if (counts && (default(TProgram).Crc == CrcKind.None || Passes(wires + path, message)))
            {
                odds += PowerOfTwo.Of(-behind);
            }
        }

        return 1 / (1 + odds);
    }

    [MethodImpl(Jit.Inline)]
    private static bool Passes(T* wires, byte* message) => Survivors<TProgram, T, TSlot, TCost>.Extract(wires, message);
}
