using MeraGen.Framing;
using MeraGen.Samples;

namespace MeraGen.Packets;

/// <summary>Counts of frames, and what they showed of the link.</summary>
internal sealed class Tally
{
    public long Frames { get; set; }

    public long Damaged { get; set; }

    public long Surplus { get; set; }

    public long Reordered { get; set; }

    public long Repaired { get; set; }

    public Quality Quality { get; set; }

    /// <summary>Adds these counts to a total, and returns them, starting again from zero.</summary>
    public Tally MoveTo(Tally total)
    {
        Tally moved = (Tally)MemberwiseClone();
        total.Frames += Frames;
        total.Damaged += Damaged;
        total.Surplus += Surplus;
        total.Reordered += Reordered;
        total.Repaired += Repaired;
        total.Quality += Quality;
        (Frames, Damaged, Surplus, Reordered, Repaired, Quality) = (0, 0, 0, 0, 0, default);
        return moved;
    }
}
