namespace MeraGen;

/// <summary>The bits of a datagram's payload and CRC over those of its body. A lower rate gets through more noise.</summary>
public enum CodeRate
{
    /// <summary>1/4.</summary>
    Quarter,

    /// <summary>1/3.</summary>
    Third,

    /// <summary>1/2.</summary>
    Half,

    /// <summary>2/3.</summary>
    TwoThirds,

    /// <summary>3/4.</summary>
    ThreeQuarters,

    /// <summary>7/8.</summary>
    SevenEighths,
}
