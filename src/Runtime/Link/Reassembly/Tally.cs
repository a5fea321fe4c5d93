using MeraGen.Framing;

namespace MeraGen.Reassembly;

/// <summary>Counts of frames, and what they showed of the link.</summary>
internal sealed class Tally
{
    public long Frames { get; set; }

    public long Damaged { get; set; }

    public long Surplus { get; set; }

    public long Reordered { get; set; }

    public long Repaired { get; set; }

    public Quality Quality { get; set; }

    public void Add(Tally other)
    {
        Frames += other.Frames;
        Damaged += other.Damaged;
        Surplus += other.Surplus;
        Reordered += other.Reordered;
        Repaired += other.Repaired;
        Quality += other.Quality;
    }

    /// <summary>Adds these counts to others, and starts again from zero.</summary>
    public void MoveTo(Tally other)
    {
        other.Add(this);
        Frames = Damaged = Surplus = Reordered = Repaired = 0;
        Quality = default;
    }
}
