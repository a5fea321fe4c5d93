using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Payloads;
using MeraGen.Decoding.Scl;

namespace MeraGen.Decoding.Confidence;

/// <summary>Weighs a list's result against the paths that were dropped, and the others that pass the CRC.</summary>
internal unsafe struct ListConfidence<TProgram>
    where TProgram : struct, ICodeProgram
{
    private DroppedOdds ahead;
    private LocalOdds* local;

    /// <summary>Has a list of floats or doubles add to the local odds, or if those are null, to the odds ahead.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Attach<TCost>(ListConfidence<TProgram>* weigher, DroppedPaths* dropped, LocalOdds* local)
        where TCost : unmanaged
    {
        weigher->local = local;
        if (local == null)
        {
            DroppedOdds.Attach<TCost>(&weigher->ahead, dropped, default(TProgram).Crc);
        }
        else
        {
            LocalOdds.Attach<TCost>(local, dropped);
        }
    }

    /// <summary>Hands over the paths of a frame that is alone, whose result is in the given lane.</summary>
    [MethodImpl(Jit.Hot)]
    public readonly void HandOver<TSurvivors>(Candidates* to, TSurvivors survivors, int paths, int distinct, int result)
        where TSurvivors : struct, ISurvivors =>
        to->Collect(
            survivors,
            distinct,
            Payload<TProgram>.MessageBytes,
            ahead.Against(0, paths, survivors.CostOf(result))
        );

    /// <summary>Takes a frame's lanes, how many of those differ, and the lane of its result.</summary>
    [MethodImpl(Jit.Hot)]
    public readonly double Of<TSurvivors>(TSurvivors survivors, int first, int paths, int distinct, int result)
        where TSurvivors : struct, ISurvivors
    {
        byte* message = stackalloc byte[Payload<TProgram>.MessageBytes];
        double ofAll = 0;
        double odds = local == null ? ahead.Against(first, paths, survivors.CostOf(result)) : 0;
        for (int lane = first; lane < first + distinct; lane++)
        {
            // A cheaper path has failed the CRC already.
            float behind = (float)(survivors.CostOf(lane) - survivors.CostOf(result)) * PowerOfTwo.BitsPerNat;
            bool counts = lane != result && behind is >= 0 and < SCOdds<TProgram>.NegligibleBits;
            if (counts && (default(TProgram).Crc == CrcKind.None || survivors.Extract(lane, message)))
            {
                odds += PowerOfTwo.Of(-behind);
            }

            ofAll += local == null ? 0 : PowerOfTwo.Of(-behind);
        }

        return 1 / (1 + odds + (local == null ? 0 : local->Against(ofAll)));
    }
}
