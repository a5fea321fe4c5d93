namespace MeraGen;

/// <summary>How a decision accounts for the inputs that follow it.</summary>
public enum DecodingMetric
{
    /// <summary>By their best case. The scale of the LLRs does not matter.</summary>
    MaxLog,

    /// <summary>By the sum over all cases. The LLRs must have their true scale.</summary>
    Exact,
}
