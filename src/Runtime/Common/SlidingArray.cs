using System.Runtime.CompilerServices;

namespace MeraGen;

/// <summary>Values that are added at the end and dropped at the start, and always lie side by side.</summary>
internal sealed unsafe class SlidingArray<T>
    where T : unmanaged
{
    private T[] values = [];
    private T* borrowed;
    private int first;

    public int Count { get; private set; }

    public ReadOnlySpan<T> Values
    {
        [MethodImpl(Jit.Inline)]
        get => borrowed == null ? values.AsSpan(first, Count) : new(borrowed + first, Count);
    }

    /// <summary>Returns the place for the new values.</summary>
    [MethodImpl(Jit.Inline)]
    public Span<T> Extend(int added)
    {
        if (first + Count + added > values.Length)
        {
            MakeRoom(Count + added);
        }

        Count += added;
        return values.AsSpan(first + Count - added, added);
    }

    public void Drop(int count)
    {
        Count -= count;
        first = Count == 0 ? 0 : first + count;
    }

    /// <summary>
    /// While it is empty: takes pinned values where they lie. Until <see cref="GiveBack"/>, it cannot grow.
    /// </summary>
    public void Borrow(T* pinned, int count)
    {
        borrowed = pinned;
        Count = count;
    }

    /// <summary>Copies those of the borrowed values that were not dropped.</summary>
    public void GiveBack()
    {
        if (borrowed != null)
        {
            ReadOnlySpan<T> rest = Values;
            borrowed = null;
            Drop(Count);
            rest.CopyTo(Extend(rest.Length));
        }
    }

    private void MakeRoom(int needed)
    {
        // Room for the held values once more keeps the copying in proportion to what is appended.
        T[] target = needed + Count / 4 > values.Length ? new T[needed + Count] : values;
        Array.Copy(values, first, target, 0, Count);
        (values, first) = (target, 0);
    }
}
