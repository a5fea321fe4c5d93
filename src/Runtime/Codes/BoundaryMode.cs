namespace MeraGen;

/// <summary>What becomes of the MERA gates that reach past the last wire. Polar circuits have none.</summary>
public enum BoundaryMode
{
    /// <summary>They are left out.</summary>
    Open,

    /// <summary>They wrap around to the first wires.</summary>
    Periodic,
}
