namespace MeraGen.Framing;

/// <summary>How much a reader may spend on a frame.</summary>
/// <param name="MostPaths">The longest list, whatever was declared.</param>
/// <param name="Limit">Once it is reached, no frame gets another try.</param>
internal sealed record Diligence(int MostPaths, WorkLimit Limit)
{
    /// <summary>Whether a frame gets floats where it needs them. They take several times as long.</summary>
    public bool UsesFloats { get; init; } = true;
}
