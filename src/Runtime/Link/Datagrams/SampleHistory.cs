namespace MeraGen.Datagrams;

/// <summary>The latest samples of a signal. Offsets count from its first.</summary>
internal sealed class SampleHistory
{
    private readonly SlidingArray<float> samples = new();

    public long Start { get; private set; }

    public long End => Start + samples.Count;

    public ReadOnlySpan<float> From(long offset) => samples.Values.Slice((int)(offset - Start));

    public void Add(ReadOnlySpan<float> added)
    {
        Span<float> place = samples.Extend(added.Length);
        for (int index = 0; index < added.Length; index++)
        {
            place[index] = HeaderSearch.Bounded(added[index]);
        }
    }

    public void DropBefore(long offset)
    {
        samples.Drop((int)(offset - Start));
        Start = offset;
    }
}
