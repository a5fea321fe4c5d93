using static System.FormattableString;

namespace MeraGen.Reassembly;

/// <summary>
/// Spells an option as its reader would type it, in code or on the command line: its name alone if the value is null.
/// </summary>
internal delegate string OptionSpeller(string option, object? value = null);

/// <summary>A column of a repair group that lost more packets than it got repair packets.</summary>
internal sealed record RepairShortfall(int Lost, int Repairs, double MeanLostInColumns, int Columns)
{
    /// <summary>Whether it lost more than chance explains: five standard deviations above the group's mean.</summary>
    public bool IsPeriodic => Lost >= MeanLostInColumns + 5 * Math.Sqrt(MeanLostInColumns) + 3;
}

/// <summary>What a receiver knows of why a message is not whole, with the remedies.</summary>
internal sealed class LossCauses
{
    public RepairShortfall? Shortfall { get; private set; }

    /// <summary>Whether packets were given up for want of room to hold them.</summary>
    public bool RanOutOfRoom { get; set; }

    /// <summary>The first byte that came, but lay too far on to fill the gap before it with zeros.</summary>
    public long? TooFarFrom { get; set; }

    public bool ChecksumFailed { get; set; }

    /// <summary>Keeps the first shortfall, unless a later one shows a pattern.</summary>
    public void Note(RepairShortfall? shortfall)
    {
        if (Shortfall is null || (shortfall is { IsPeriodic: true } && !Shortfall.IsPeriodic))
        {
            Shortfall = shortfall;
        }
    }

    public IEnumerable<string> Describe(OptionSpeller spell)
    {
        if (ChecksumFailed)
        {
            yield return "the message's checksum failed, so the frames come from different messages";
        }

        if (TooFarFrom is { } offset)
        {
            yield return Invariant($"what came from byte {offset} on lay past too long a gap to fill with zeros");
        }

        if (Shortfall is { IsPeriodic: true } pattern)
        {
            yield return Invariant($"the losses are periodic, and keep hitting the same one of {pattern.Columns} ")
                + $"repair columns, so raise {spell("Interleave")} to 16 or more at both ends";
        }
        else if (Shortfall is { } shortfall)
        {
            yield return Invariant($"a repair column lost {shortfall.Lost} packets and got {shortfall.Repairs} ")
                + $"repair packets, so raise {spell("Repair")} or send the message again";
        }

        if (RanOutOfRoom)
        {
            yield return $"more had to wait than {spell("HoldBytes")} allows";
        }
    }
}
