namespace MeraGen.Framing;

/// <summary>
/// Ends decoding once it is cancelled, or has done so much work. Work is counted and not timed, so that a result does
/// not depend on the machine; a unit is about a nanosecond on a desktop core.
/// </summary>
internal sealed class WorkLimit(long work, CancellationToken cancellation)
{
    public long Left { get; set; } = work;

    public bool IsReached => Left <= 0 || cancellation.IsCancellationRequested;

    /// <summary>Whether any work was left undone because of it.</summary>
    public bool HasRefused { get; private set; }

    public static WorkLimit Until(CancellationToken cancellation) => new(long.MaxValue, cancellation);

    /// <summary>Whether work may go on.</summary>
    public bool Allows()
    {
        HasRefused |= IsReached;
        return !IsReached;
    }

    /// <summary>The work of SC at one offset, with another in each lane. A shortened code needs a pass for each sign.</summary>
    public static long OfScan(CodeDefinition code) => (100 + PassOver(code) / 5) * (code.N == code.Size ? 1 : 2);

    public void NoteScan(CodeDefinition code, int offsets) => Left -= offsets * OfScan(code);

    /// <summary>Counts loading so many frames, and SC on each alone. A limit of work is not meant for lists.</summary>
    public void NoteFrames(CodeDefinition code, int count) => Left -= count * (3000 + 3 * PassOver(code));

    /// <summary>Counts reading, measuring or permuting so many samples.</summary>
    public void NoteSamples(long count) => Left -= 8 * count;

    private static long PassOver(CodeDefinition code) => (long)code.Size * Circuit.Layers(code.Size);
}
