namespace MeraGen.Decoding.Stages;

/// <summary>
/// One pass of a list decoder over a frame: how many came before it, its paths, and whether it forks only at critical
/// positions.
/// </summary>
internal readonly struct Stage(int number, int paths, bool isPruned)
{
    public int Number => number;

    public int Paths => paths;

    public bool IsPruned => isPruned;

    public Stage Next(int listSize) => new(number + 1, ListStages.After(paths, listSize), isPruned);
}
