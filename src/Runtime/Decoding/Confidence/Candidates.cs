using System.Runtime.CompilerServices;
using MeraGen.Decoding.Scl;

namespace MeraGen.Decoding.Confidence;

/// <summary>The messages of all the paths that end the list of one frame and pass the CRC, in no order.</summary>
internal unsafe struct Candidates(byte* messages)
{
    public int Count { get; private set; }

    /// <summary>The odds of the dropped paths against the best candidate.</summary>
    public double DroppedOdds { get; private set; }

    [MethodImpl(Jit.Hot)]
    public void Collect<TSurvivors>(TSurvivors survivors, int distinct, int messageBytes, double droppedOdds)
        where TSurvivors : struct, ISurvivors
    {
        DroppedOdds = droppedOdds;
        for (int lane = 0; lane < distinct; lane++)
        {
            Count += survivors.Extract(lane, messages + Count * messageBytes) ? 1 : 0;
        }
    }
}
