namespace MeraGen;

/// <summary>The encoding circuit.</summary>
public enum CodeFamily
{
    /// <summary>Ferris and Poulin's branching MERA circuit.</summary>
    Mera,

    /// <summary>Arıkan's polar circuit, in the bit order of 5G NR and AFF3CT.</summary>
    Polar,
}
