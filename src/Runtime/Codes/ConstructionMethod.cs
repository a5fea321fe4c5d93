namespace MeraGen;

/// <summary>How positions are scored when the frozen set is constructed.</summary>
public enum ConstructionMethod
{
    /// <summary>By their exact erasure probability on the erasure channel.</summary>
    Erasure,

    /// <summary>By their LLR when a frame of equal LLRs is decoded, as in the paper.</summary>
    DryRun,
}
