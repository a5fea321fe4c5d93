namespace MeraGen.Decoding.Stages;

/// <summary>Where a list forks.</summary>
internal interface IForking
{
    bool IsPruned { get; }
}

/// <summary>At every unfrozen position, on tables of whole costs.</summary>
internal readonly struct Full : IForking
{
    public bool IsPruned => false;
}

/// <summary>
/// Only in the critical set, on tables of bytes. Those cannot hold a path's whole cost, so some levels take the least
/// entry off each table, and keep their sum for each path. A fork adds the sums back, in 16 bits.
/// </summary>
internal readonly struct Pruned : IForking
{
    public bool IsPruned => true;
}
