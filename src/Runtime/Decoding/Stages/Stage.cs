namespace MeraGen.Decoding.Stages;

/// <summary>
/// One pass of a list decoder over a frame: how many came before it, its paths, and whether it forks only at critical
/// positions.
/// </summary>
internal readonly record struct Stage(int Number, int Paths, bool IsPruned)
{
    public Stage Next(int listSize) => new(Number + 1, ListStages.After(Paths, listSize), IsPruned);
}

/// <summary>A bit for each frame of a group: whether it passed its CRC, and whether it needs no longer list.</summary>
internal readonly record struct Verdicts(uint Valid, uint Done);
